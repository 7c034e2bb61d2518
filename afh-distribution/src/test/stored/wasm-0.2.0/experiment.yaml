sources: [constant-wifi]
policies:
  - strikes
  - {id: strikes, settings: {preset: strict, rest_time: 5s}}
duration: 30s
seeds: 2
