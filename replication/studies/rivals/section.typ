#import "/paper/journal.typ": *
#let captioned = captioned.with(notebook: "12_rivals")

= Other statistics <rivals>

The robust calibration serves any statistic, so $T_max$ can meet other rivals on equal terms.
$F_max$ is the largest ratio of SSB to the products' own scatter within the groups,

$ F_max = max_(s, t) ("SSB"(s, t) slash (k - 1)) / (sum_(i, j) [v_(i j)(s) v_(i j)(t) - hat(gamma)_i (s, t)]^2 slash m) . $

The authors' later work has a statistic of this kind @guo2019, but we have not checked ours against
it. The _square-root_ distance of Pigoli and others~@pigoli2014 is the Frobenius norm of
$hat(gamma)_i^(1 slash 2) - hat(gamma)_j^(1 slash 2)$, and their _Procrustes_ distance is the same
after rotating one root to match the other best. We sum the squared distances over the pairs of
groups, with weights $m_i m_j slash m$.

@rival-rates has groups of 20, 30 and 30 curves from model (3.1), with $q = 7$ on 14 points and the
narrow bump. In its last row the first three points have a tenth of their usual spread, and the
third group has twice as much there as the others. #r.rivals_findings #r.rivals_scale The two
distances give weight to weak directions of variation, which these curves have free of noise, so the
ranking may not carry over to curves measured with error.

#captioned(plain-table(r.rivals, size: 8.5pt))[
  Rejections in per cent for five statistics on the same data sets. The last column names the most
  powerful, with any that trails it by at most two standard errors of their difference.
] <rival-rates>

@rival-data has the examples. #r.rivals_data_findings

#captioned(plain-table(r.rivals_on_data))[
  Robust p-values of five statistics, for the whole year, the whole day and all ages.
] <rival-data>
