# yaml-language-server: $schema=../../schemas/experiment.schema.json
# Does a longer window help eAFH when the host may send one map a second?
sources:
  - scenario: fast-dynamics
  - scenario: ../scenarios/office.yaml
policies:
  - noafh
  - eafh
  - {id: eafh, label: eafh-long, settings: {short_window: 20, base_exclusion: 4s}}
link: {interval: 20ms, min_update_spacing: 1s}
seeds: 20
