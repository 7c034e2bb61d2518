# yaml-language-server: $schema=../../schemas/experiment.schema.json
# Does one map serve a gateway's twenty sensors? Each sends a reading every second.
# Three lie beside an access point, and one is so far away that it is weak on every channel.
sources:
  - scenario: slow-dynamics
link:
  interval: 200ms
  sender: peripheral
  payload_bytes: 27
  send_every: 1s
  supervision_timeout: 6s
  min_update_spacing: 1s
peripherals:
  - {name: sensor, count: 16}
  - name: kitchen
    count: 3
    interferers: [{type: wifi, channel: 11, loss: 0.4}]
  - name: shed
    interferers: [{type: all_channels, loss: 0.15}]
seeds: 10
