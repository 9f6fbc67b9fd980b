# The paper's settings, by which a run knows whether it rebuilds the committed outputs.
# To change one, edit config.yaml and not this file.
name: null
seed: 2016
alpha: 0.05
recipe: as_run
replications: 10000
resamples: 500
q: 21
points: 180
fitted_sizes: [35, 30, 40]
tables:
  table1:
    scheme: shift
    scores: gaussian
    cells:
      - {rho: 0.1, sizes: [20, 30, 30], omega: [0, 1, 2, 3, 6]}
      - {rho: 0.1, sizes: [30, 40, 50], omega: [0, 1.2, 1.6, 2.2, 2.8]}
      - {rho: 0.1, sizes: [80, 70, 100], omega: [0, 1, 1.2, 1.5, 2]}
      - {rho: 0.3, sizes: [20, 30, 30], omega: [0, 0.8, 1.2, 1.8, 2.5]}
      - {rho: 0.3, sizes: [30, 40, 50], omega: [0, 0.6, 0.9, 1.2, 1.4]}
      - {rho: 0.3, sizes: [80, 70, 100], omega: [0, 0.3, 0.5, 0.8, 1]}
      - {rho: 0.5, sizes: [20, 30, 30], omega: [0, 0.5, 0.8, 1, 2]}
      - {rho: 0.5, sizes: [30, 40, 50], omega: [0, 0.4, 0.6, 0.9, 1.2]}
      - {rho: 0.5, sizes: [80, 70, 100], omega: [0, 0.3, 0.4, 0.45, 0.7]}
  table2:
    scheme: shift
    scores: t4
    cells:
      - {rho: 0.1, sizes: [20, 30, 30], omega: [0, 1.5, 3, 6, 12]}
      - {rho: 0.1, sizes: [30, 40, 50], omega: [0, 1.5, 2.2, 3.5, 6]}
      - {rho: 0.1, sizes: [80, 70, 100], omega: [0, 1, 1.5, 2, 3]}
      - {rho: 0.3, sizes: [20, 30, 30], omega: [0, 1, 2, 5, 8]}
      - {rho: 0.3, sizes: [30, 40, 50], omega: [0, 0.5, 1.2, 2, 5]}
      - {rho: 0.3, sizes: [80, 70, 100], omega: [0, 0.5, 0.8, 1, 2]}
      - {rho: 0.5, sizes: [20, 30, 30], omega: [0, 0.8, 1.5, 2, 6]}
      - {rho: 0.5, sizes: [30, 40, 50], omega: [0, 0.5, 0.9, 1.7, 4]}
      - {rho: 0.5, sizes: [80, 70, 100], omega: [0, 0.4, 0.6, 1, 1.5]}
  table3:
    scheme: bump
    scores: gaussian
    cells:
      - {rho: 0.1, sizes: [20, 30, 30], omega: [0, 0.07, 0.15, 0.21, 0.42]}
      - {rho: 0.1, sizes: [30, 40, 50], omega: [0, 0.05, 0.1, 0.15, 0.2]}
      - {rho: 0.1, sizes: [80, 70, 100], omega: [0, 0.03, 0.05, 0.07, 0.1]}
      - {rho: 0.3, sizes: [20, 30, 30], omega: [0, 0.09, 0.17, 0.24, 0.44]}
      - {rho: 0.3, sizes: [30, 40, 50], omega: [0, 0.07, 0.11, 0.18, 0.21]}
      - {rho: 0.3, sizes: [80, 70, 100], omega: [0, 0.05, 0.07, 0.09, 0.11]}
      - {rho: 0.5, sizes: [20, 30, 30], omega: [0, 0.1, 0.2, 0.3, 0.5]}
      - {rho: 0.5, sizes: [30, 40, 50], omega: [0, 0.1, 0.15, 0.22, 0.29]}
      - {rho: 0.5, sizes: [80, 70, 100], omega: [0, 0.05, 0.08, 0.1, 0.15]}
real_resamples: 10000
study_replications: 2000
study_points: 60
theorem_sizes: [25, 100, 400, 1600]
job_size: 150000
download: true
data: null
method: null
standardize: false
weights: null
between: null
axis_names: []
group: null
subject: null
layout: null
header: true
skip: []
columns: null
curve: null
time: null
value: null
ignore: []
exclude: []
sheet: null
encoding: null
decimal: null
dayfirst: null
missing: null
reconstruct: false
bandwidth: null
