#import "/paper/journal.typ": *

= Method

Group $i$ of $k$ has $n_i$ curves, $n$ in all, and a sample covariance $hat(gamma)_i$. With
$hat(gamma)$ the pooled covariance, the groups' disagreement at a pair of times is

#math.equation(block: true, numbering: _ => "(2.6)",
  $ "SSB"(s, t) = sum_(i=1)^k (n_i - 1) [hat(gamma)_i (s, t) - hat(gamma)(s, t)]^2 . $)

The proposed statistic $T_max$ is the largest value of this surface on the grid. Its rival $T_n$
is the mean, which is the integral over a domain scaled to length one.

Both are calibrated from the residual curves, each less its own group's mean. A _permutation_
deals them into groups anew, and the _bootstrap_ draws them with replacement. Either way the
p-value is $(1 + c) slash (1 + N)$, where $c$ of $N$ resampled statistics are at least as large as
the observed one. For $T_n$ the permutation test is written $L^2_"rp"$, and the naive and
bias-reduced tests $L^2_"nv"$ and $L^2_"br"$ fit a scaled $chi^2$ law under a Gaussian assumption.

The paper's text alone does not lead to its numbers. We therefore keep two recipes: _as printed_,
which follows the text, and _as run_, which differs from it in the four places of @departures and
was inferred from the published numbers. This report was made under the #r.recipe recipe.
