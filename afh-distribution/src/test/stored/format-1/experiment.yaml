format_version: 1
sources: [{scenario: scenario.yaml}, {trace: trace.csv}]
policies: [eafh]
sweep: {eafh.short_window: [2, 15]}
seeds: 2
duration: 1s
