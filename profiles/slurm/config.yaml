# ./run snakemake --profile profiles/slurm --config replications=1e6 job_size=1e6
executor: slurm
jobs: 200
local-cores: 2
latency-wait: 60
retries: 1
nolock: true
rerun-incomplete: true
show-failed-logs: true
scheduler: greedy
quiet: [host, reason]
# Jobs declare their threads, memory and time. If your cluster asks for more, add it here:
# default-resources:
#   slurm_account: my-account
#   slurm_partition: my-partition
