# yaml-language-server: $schema=../../schemas/scenario.schema.json
# An invented office, to show each kind of interferer.
description: A 40 MHz access point, a roaming hotspot, a Zigbee hub and a headset
duration: 10m
interferers:
  - {type: wifi, channel: 1, width_mhz: 40, loss: 0.25}
  - {type: wifi, hop_every: 2m, hop_channels: [6, 11], on_for: 40s, off_for: 80s, loss: 0.6}
  - {type: band, center_mhz: 2475, half_width_mhz: 1, loss: 0.4}
  - {type: ble, loss: 0.01, from: 3m, until: 7m}
  - {type: all_channels, loss: 1, on_for: 100ms, off_for: 30s}
