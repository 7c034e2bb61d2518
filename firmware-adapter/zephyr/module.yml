# SPDX-License-Identifier: Apache-2.0

name: afh
build:
  cmake: zephyr
  kconfig: zephyr/Kconfig
