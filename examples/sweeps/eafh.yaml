# yaml-language-server: $schema=../../schemas/experiment.schema.json
# Which settings suit eAFH when Wi-Fi moves about, and what does a higher floor cost?
sources:
  - scenario: slow-dynamics
  - scenario: fast-dynamics
policies: [eafh, pdr-exclusion]
sweep:
  eafh.short_window: [10, 15, 20, 30]
  eafh.alpha: {from: 0, to: 2, step: 1}
  eafh.base_exclusion: {from: 1s, to: 5s, step: 2s}
  link.min_channels: [6, 15]
seeds: 10
