# These override a profile of your own, so cores are not set here: all are used by default.
# The workflow holds a lock of its own, which a killed run cannot leave behind.
nolock: true
rerun-incomplete: true
show-failed-logs: true
scheduler: greedy
quiet: [host, reason]
