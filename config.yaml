# The defaults are the paper's. Change them here, with --config KEY=VALUE, or with
# --configfile mine.yaml. Other settings build under their own results/NAME/, and leave the
# committed notebooks, figures and tables alone. docs/settings.md has examples.

name: null # the folder under results/; null derives one from the settings
seed: 2016 # every random number follows from this and from its own cell's settings
alpha: 0.05 # the level of the tests
recipe: as_run # as_run gives the published numbers; printed follows the paper's text

# Simulations
replications: 10000 # data sets for each cell
resamples: 500 # permutations or bootstrap draws for each data set
q: 21 # basis functions in model (3.1); odd. With --config, write basis_functions=21
points: 180 # grid points
fitted_sizes: [35, 30, 40] # as_run puts these for 30 40 50 in Tables 1 and 2; inferred by fitting

# The cells of Tables 1-3 stand in workflow/paper.yaml. With --config or --configfile, `tables` adds
# to them, changes them, or leaves one out if it is null. Set here, it takes their place.
#   scheme: shift moves the second basis function; bump adds a bump near t = 0 to the first
#   scores: gaussian or t4
#   cells:  rho is the decay of the variance components (near 0: highly correlated curves),
#           sizes has a number for each group, and omega lists the differences between the
#           covariances, of which 0 is the null hypothesis
# tables:
#   mine:
#     scheme: shift
#     scores: gaussian
#     cells:
#       - {rho: 0.3, sizes: [25, 25], omega: [0, 0.5, 1]}

# Real data, the paper's or yours
real_resamples: 10000 # resamples for each p-value

# The further studies, and the recipe that the run does not follow
study_replications: 2000 # never more than `replications`
study_points: 60 # grid points
theorem_sizes: [25, 100, 400, 1600] # curves in each of three groups

# How the work is done; these change no number
job_size: 150000 # the most replications in one job, rounded to whole chunks of 10,000
download: true # whether to fetch the NOx data when poblenou.rda is not at hand

# Your own curves: with `data` set, only that file is analysed. The settings for reading and testing
# it may stand here too, and docs/your-data.md lists them.
data: null # a CSV, TSV or Excel file, or a list with one for each group
