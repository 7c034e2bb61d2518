# yaml-language-server: $schema=../../schemas/experiment.schema.json
# The paper's study of the window size, with re-inclusion off. A channel never returns, so min_channels
# in the results is the number that a run ends on. Each threshold makes its window exclude on the second loss.
sources:
  - scenario: one-off-wifi
  - scenario: ble-coexistence
policies:
  - noafh
  - {id: eafh, label: window 2, settings: {inclusion: never, short_window: 2, exclusion_threshold: 0.5}}
  - {id: eafh, label: window 5, settings: {inclusion: never, short_window: 5, exclusion_threshold: 0.8}}
  - {id: eafh, label: window 10, settings: {inclusion: never, short_window: 10, exclusion_threshold: 0.9}}
  - {id: eafh, label: window 15, settings: {inclusion: never, short_window: 15, exclusion_threshold: 0.93}}
  - {id: eafh, label: window 20, settings: {inclusion: never, short_window: 20, exclusion_threshold: 0.95}}
  # With the 90% that the paper states, for every window.
  - {id: eafh, label: window 2 at 90%, settings: {inclusion: never, short_window: 2}}
  - {id: eafh, label: window 20 at 90%, settings: {inclusion: never, short_window: 20}}
link: {min_channels: 2}
seeds: 100
