# yaml-language-server: $schema=../../schemas/experiment.schema.json
# How much longer U_near keeps jammed channels excluded. With --out, see the chart "Length of an exclusion".
sources:
  - scenario: heavy-wifi
  - scenario: constant-wifi
policies:
  - {id: eafh, label: U_stale only, settings: {alpha: 0}}
  - eafh
duration: 5m
seeds: 100
