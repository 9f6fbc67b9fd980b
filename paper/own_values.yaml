# Each notebook's own parameters when it was first published, for which its prose was written.
# At other values, a finding that does not hold gives way to a neutral line, and fails no build.
# To make new values the paper's, delete the notebook's entry: a later full build writes it again.
00_summary: []
01_method:
- sizes = [30, 30, 30]
- rho = 0.3
- omega = 0.2
- points = 60
02_simulations:
- rho, sizes, omega = (0.1, [20, 30, 30], 0.21)
03_temperature:
- bandwidth = 5
- regions = None
- seasons = None
04_nox:
- hours = (0, 23)
- download = True
05_growth:
- ages = (1, 18)
06_verdict:
- strict_limit = 2
07_departures: []
08_theorems: []
09_calibration: []
10_own_data: []
11_level:
- data, sizes = ('rain', [5, 5, 5])
12_rivals: []
13_recipes:
- rho, sizes, omega = (0.5, [30, 40, 50], 0.15)
14_sizes:
- yours = [35, 35, 35]
15_efficiency:
- rho, width, draws = (0.1, 1 / 8, 2000)
16_power:
- effects = [1.15, 1.3, 1.45, 1.6]
- no_effect = 1
- smallest_ratio = 1.5
- target = 0.8
17_discussion: []
