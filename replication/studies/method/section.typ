#import "/paper/journal.typ": *

= Method

== The test

Group $i$ of $k$ has $n_i$ curves $y_(i j)(t)$ on $[0, 1]$, with the covariance function
$gamma_i (s, t)$. The null hypothesis is that all the $gamma_i$ equal one $gamma$. A _residual_
$v_(i j)$ is a curve less its group's mean. With $m_i = n_i - 1$ and $m = sum_i m_i$, the groups'
sample covariances and the pooled one are

#numbered("2.3, 2.5", $ hat(gamma)_i (s, t) = 1 / m_i sum_(j=1)^(n_i) v_(i j)(s) thin v_(i j)(t), quad
  hat(gamma) = 1 / m sum_(i=1)^k m_i hat(gamma)_i . $)

The groups' disagreement at a pair of times is the sum of squares between groups,

#numbered("2.6", $ "SSB"(s, t) = sum_(i=1)^k m_i [hat(gamma)_i (s, t) - hat(gamma)(s, t)]^2 . $)

The proposed statistic is the highest point of this surface, and the $L^2$ statistic is its integral.
On a grid they are its maximum and its mean:

#numbered("2.7, 2.18", $ T_max = sup_(s, t) "SSB"(s, t), quad
  T_n = integral.double "SSB"(s, t) dif s dif t <= T_max . $)

To _calibrate_ a statistic is to find its law under the null hypothesis. A _permutation_ pools the
residuals and _deals_ them into groups anew, like cards, and the _bootstrap_ draws them with replacement. Either way the p-value
is $(1 + c) slash (1 + N)$, where $c$ of $N$ resampled statistics are at least as large as the
observed one, and the test rejects when that is at most the _level_ $alpha$. Its rate of rejection
is its _size_ under the null hypothesis, and otherwise its _power_.

$T_max$ has three rivals, all based on $T_n$ @guo2016l2. One, $L^2_"rp"$, is the permutation test.
The two _$chi^2$ tests_ assume Gaussian curves and fit a scaled $chi^2$ law, naively ($L^2_"nv"$) or
with reduced bias ($L^2_"br"$).

== Two recipes

The paper's text alone does not lead to its numbers, so we keep two recipes. _As printed_ follows
the text. _As run_ corrects it in four places: $T_max$ is calibrated by permutation and not by the
bootstrap; Table 3’s bump is narrower; the middle column of Tables 1 and 2 has other group sizes;
and the examples' $L^2$ permutation test is re-centred. The last fills a gap in the text, which does
not define that test. We inferred all four from the published
numbers, and @departures has the evidence. Unless it says otherwise, this report follows the
#r.recipe recipe.
