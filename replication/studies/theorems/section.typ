#import "/paper/journal.typ": *
#let picture = picture.with(notebook: "08_theorems")
#let captioned = captioned.with(notebook: "08_theorems")

= The theorems <theorems>

We draw three Gaussian groups, with $gamma$ from model (3.1) at $rho = 0.3$ and $q = 7$. They have
$n$ curves each or, when unequal, $0.4 n$, $0.6 n$ and $2 n$. #r.theory_scale Figures after ± are
Monte Carlo standard errors, and error bars span two each way. We call a theorem _supported_ when
each gap that it says will close either falls by more than three standard errors, or is measured to
within 0.02 and ends within three of what chance would leave. Theorem 4 needs a power within
0.01 and three standard errors of one, at the strongest signal and the largest $n$.

_Theorem 1_ says that under the null hypothesis $T_max$ tends in law to

#numbered("2.15", $ T_0 = sup_(s, t) sum_(i=1)^(k-1) w_i^2 (s, t) , $)

where the $w_i$ are independent Gaussian surfaces with mean zero and the covariance

#numbered("2.13", $ pi.alt [(s_1, t_1), (s_2, t_2)] = gamma(s_1, s_2) gamma(t_1, t_2) + gamma(s_1, t_2) gamma(s_2, t_1) . $)

We measure the distance between two laws by the widest gap between their distribution functions
(@null-laws, @null-gaps, @unequal). #r.theorems.at(0)

_Theorem 2_ says that the bootstrap's law tends to the same limit, and its critical value
$C_alpha^*$ to the limit's. #r.theorems.at(1)

#picture("theorems_1_2", width: 76%)[
  The law of $T_max$ and its bootstrap law against the limit, for equal groups. The upper right
  panel pools the resamples of 20 data sets, and so hides how they differ; the lower panels measure
  each data set on its own. Dotted lines show the gap that chance alone would leave.
] <null-laws>
#captioned(plain-table(r.null_gaps))[
  Gaps to the limit for equal groups: distances for laws, and relative errors for critical values.
  In brackets is what chance alone would leave.
] <null-gaps>

_Theorem 3_ is about differences $d_i (s, t)$ that shrink as the groups grow:

#numbered("2.16, 2.17", $ "if" quad gamma_i = gamma + d_i slash sqrt(m_i), quad "then" quad
  T_max -> sup_(s, t) sum_(i=1)^(k-1) [w_i (s, t) + zeta_i (s, t)]^2 $)

in law. The $zeta_i$ are orthonormal contrasts of the $d_i$, orthogonal to the vector $bold(b)$ of
the $sqrt(m_i)$. We take constant surfaces $d = (-1 slash 2, -1 slash 2, 1) delta$, and call
$delta_1^2 = 3 delta^2 slash 2$ the _signal_. Equal groups keep all of it in the $zeta_i$, and our
unequal ones lose about a tenth (@local, @unequal). #r.theorems.at(2)

#picture("theorem_3", width: 84%)[
  Power under local alternatives against that of the limit, for equal groups.
] <local>
#captioned(plain-table(r.unequal_gaps))[
  Gaps to the limits for unequal groups, at $delta_1^2 = 12$ for Theorem 3. In brackets is what
  chance alone would leave.
] <unequal>

_Theorem 4_ says that the bootstrap test's power tends to one as $n$ and the signal grow.
If $sqrt(n)$ is the right rate, the curves of @consistency should also fall together on the right.
#r.theorems.at(3)

#picture("theorem_4", width: 84%)[
  Power of the bootstrap test, against the raw difference and against the root of the signal.
] <consistency>

_Illustrations._ The proofs write SSB as a quadratic form in the vector $bold(u)$ of the
$sqrt(m_i) (hat(gamma)_i - gamma)$, and use $T_n <= T_max$ to bound the power from below:

#numbered("2.8, 2.19", $ "SSB" = bold(u)^top (bold(I) - bold(b) bold(b)^top slash m) bold(u), quad
  P(T_max >= C_alpha^*) >= P(T_n >= C_alpha^*) . $)

A mean cannot exceed a maximum, so no simulation could contradict (2.18) or (2.19), and @identities
only illustrates them. #r.identity_findings The bound is therefore loose, and as the paper notes, it
does not say which test is the more powerful.

#picture("identities", width: 88%)[
  Illustrations of identity (2.8), and of inequalities (2.18) and (2.19) at $delta_1^2 = 12$.
] <identities>
