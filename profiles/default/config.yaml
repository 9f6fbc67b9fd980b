cores: all
# The workflow holds a lock of its own, which a killed run cannot leave behind.
nolock: true
rerun-incomplete: true
show-failed-logs: true
scheduler: greedy
quiet: [host, reason]
