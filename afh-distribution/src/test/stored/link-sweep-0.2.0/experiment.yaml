format_version: 1
sources: [{trace: trace.csv}]
policies: [noafh]
link: {send_every: 0s}
sweep: {link.payload_bytes: [27, 251]}
seeds: 2
