# SPDX-License-Identifier: Apache-2.0

zephyr_library_named(afh_controller_reports)
zephyr_library_sources(reports.c)

set(controller ${ZEPHYR_BASE}/subsys/bluetooth/controller)
zephyr_library_include_directories(
  ${controller}
  ${controller}/ll_sw
  ${controller}/ll_sw/nordic
  ${controller}/ll_sw/nordic/lll
)

foreach(function
  hci_cmd_handle
  ll_rx_get
  lll_chan_set
  lll_conn_isr_tx
  lll_isr_cleanup
  radio_is_done
  ull_conn_done
)
  zephyr_link_libraries(-Wl,--wrap=${function})
endforeach()
