format_version: 1
sources: [constant-wifi]
policies: [noafh]
link: {interval: 30ms}
peripherals:
  - {name: mouse, link: {sender: peripheral, payload_bytes: 10}}
  - {name: tag, count: 2, interferers: [{type: wifi, channel: 11, loss: 0.4}]}
sweep: {mouse.interval: [7.5ms, 20ms]}
seeds: 2
duration: 2s
