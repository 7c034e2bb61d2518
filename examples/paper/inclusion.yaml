# yaml-language-server: $schema=../../schemas/experiment.schema.json
# The paper's four inclusion techniques, against continuous jamming and against two bursts.
sources:
  - scenario: heavy-wifi
  - scenario: two-bursts
policies:
  - noafh
  - {id: eafh, label: timeout 2 s, settings: {inclusion: timeout, timeout: 2s}}
  - {id: eafh, label: timeout 30 s, settings: {inclusion: timeout, timeout: 30s}}
  - {id: eafh, label: U_stale only, settings: {alpha: 0}}
  - eafh
seeds: 100
