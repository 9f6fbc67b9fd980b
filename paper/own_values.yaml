# Each notebook's own parameters when it was first published, for which its prose was written.
# At other values, a finding that does not hold gives way to a neutral line, and fails no build.
# To make new values the paper's, delete the notebook's entry: a later full build writes it again.
00_summary: {}
01_method:
  omega: '0.2'
  points: '60'
  rho: '0.3'
  sizes: '[30, 30, 30]'
02_simulations:
  omega: '0.21'
  rho: '0.1'
  sizes: '[20, 30, 30]'
03_temperature:
  bandwidth: '5'
  regions: None
  seasons: None
04_nox:
  download: 'True'
  hours: (0, 23)
05_growth:
  ages: (1, 18)
06_verdict:
  strict_limit: '2'
07_departures: {}
08_theorems: {}
09_calibration: {}
10_own_data: {}
11_level:
  data: '''rain'''
  sizes: '[5, 5, 5]'
12_rivals: {}
13_recipes:
  omega: '0.15'
  rho: '0.5'
  sizes: '[30, 40, 50]'
14_sizes:
  yours: '[35, 35, 35]'
15_efficiency:
  draws: '2000'
  rho: '0.1'
  width: '0.125'
16_power:
  effect_of_interest: '1.5'
  effects: '[1.15, 1.3, 1.7]'
  group_size: None
  no_effect: '1'
  target: '0.8'
17_discussion: {}
