# yaml-language-server: $schema=../../schemas/experiment.schema.json
# The paper's comparison in four environments.
sources:
  - scenario: constant-wifi
  - scenario: slow-dynamics
  - scenario: fast-dynamics
  - scenario: residential
policies: [noafh, pdr-exclusion, eafh]
seeds: 100
