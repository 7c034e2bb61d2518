# yaml-language-server: $schema=../../schemas/live.schema.json
# A run on the board that 'afh emulate' serves. For a real one, change the port and the peer.
port: tcp:127.0.0.1:5284
peers: ["C0:00:00:00:00:01"]
policy: {id: eafh, settings: {preset: firmware}}
link: {interval: 20ms, blocked_wifi_channels: [11]}
duration: 1m
