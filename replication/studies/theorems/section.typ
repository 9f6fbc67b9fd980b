#import "/paper/journal.typ": *

= The theorems

We draw three Gaussian groups of $n$ curves each, with $gamma$ from model (3.1) at $rho = 0.3$
and $q = 7$. #r.theory_scale Figures after ± are Monte Carlo standard errors, and error bars span two each way.

_Theorems 1 and 2_ say that under the null hypothesis $T_max$ and its bootstrap copy both tend in
law to $sup sum_(i < k) w_i^2 (s, t)$ (2.15), where the $w_i$ are independent Gaussian surfaces
(@null-laws, @null-gaps). #r.null_findings

#picture("theorems_1_2", width: 80%)[
  The law of $T_max$ and its bootstrap law against the limit. Dotted lines show the gap that
  chance alone would leave.
] <null-laws>
#captioned(plain-table(r.null_gaps))[
  Gaps to the limit: Kolmogorov distances for laws, and relative errors for critical values.
  In brackets is what chance alone would leave.
] <null-gaps>

_Theorem 3_ gives the limit (2.17) under local alternatives
$gamma_i = gamma + d_i slash sqrt(n_i - 1)$. We take constant surfaces
$d = (-1 slash 2, -1 slash 2, 1) delta$, whose whole signal is $delta_1^2 = 3 delta^2 slash 2$
(@local). #r.local_findings

#picture("theorem_3", width: 88%)[Power under local alternatives, against that of the limit.] <local>

_Theorem 4_ says that the bootstrap test's power tends to one with the signal (@consistency,
@signals). #r.consistency_findings

#picture("theorem_4", width: 88%)[
  Power of the bootstrap test, on the raw and on the root-$n$ scale.
] <consistency>
#captioned(plain-table(r.power_by_signal))[Power of the bootstrap test by signal.] <signals>

_The identity and the inequalities._ The proofs write SSB as a quadratic form (2.8), and use
$T_n <= T_max$ (2.18) to bound the power from below (2.19); see @identities. #r.identity_findings

#picture("identities", width: 92%)[Identity (2.8), and inequalities (2.18) and (2.19).] <identities>
