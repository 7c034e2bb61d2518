# SPDX-License-Identifier: Apache-2.0

add_subdirectory_ifdef(CONFIG_AFH_CONTROLLER_REPORTS controller)

if(CONFIG_AFH)
  set(export ${ZEPHYR_CURRENT_MODULE_DIR})
  if(NOT EXISTS ${export}/afh_config.h)
    message(FATAL_ERROR "CONFIG_AFH needs a policy, and ${export} has none; "
                        "use a folder that 'afh export' has written as the module")
  endif()
  file(GLOB portable ${export}/*.c)

  zephyr_include_directories(include)
  zephyr_library_named(afh)
  zephyr_library_include_directories(${export} src)
  zephyr_library_sources(${portable} src/commands.c src/control.c src/links.c src/thread.c)
  zephyr_library_sources_ifdef(CONFIG_AFH_SHELL src/shell.c)
  zephyr_library_sources_ifdef(CONFIG_AFH_EVENT_LOG src/event_log.c)
  zephyr_library_compile_definitions(AFH_PORT_HEADER="afh_port.h")
  # A fused multiply-add rounds once where afh rounds twice, which could change a map.
  zephyr_library_compile_options(-ffp-contract=off)

  # Zephyr has one callback for vendor events, which this shares with the application.
  if(NOT CONFIG_LTO)
    zephyr_link_libraries(-Wl,--wrap=bt_hci_register_vnd_evt_cb)
  endif()

  # Nordic's SDK takes these changes in the middle of a Zephyr version, so its number cannot tell.
  set(headers ${ZEPHYR_BASE}/include/zephyr/bluetooth)
  file(STRINGS ${headers}/hci.h has_alloc REGEX "bt_hci_cmd_alloc\\(k_timeout_t")
  file(STRINGS ${headers}/conn.h has_micros REGEX "uint32_t interval_us")
  if(has_alloc)
    zephyr_library_compile_definitions(AFH_HAS_COMMAND_ALLOC)
  endif()
  if(has_micros)
    zephyr_library_compile_definitions(AFH_HAS_INTERVAL_US)
  endif()
endif()
