# yaml-language-server: $schema=../../schemas/experiment.schema.json
# Which policy suits a dongle with a mouse, a keyboard and a headset?
# The headset is across the room, beside an access point that the others do not hear.
sources:
  - scenario: wifi-traffic
link:
  phy: 2M
  sender: peripheral
  min_update_spacing: 1s
peripherals:
  - name: mouse
    link: {interval: 7.5ms, payload_bytes: 14}
  - name: keyboard
    link: {interval: 15ms, payload_bytes: 15, send_every: 100ms, peripheral_latency: 15}
  - name: headset
    link: {interval: 15ms, sender: central, payload_bytes: 100, send_every: 7.5ms, reserved_length: 2ms}
    interferers:
      - {type: wifi, channel: 11, duty: 0.3, burst: 300us}
duration: 3m
seeds: 10
