#import "/paper/journal.typ": *

= The level on real curves <level>

The paper's simulations have symmetric scores, at least twenty curves in a group and one curve for
each subject. To see what happens otherwise, we draw groups at random from one real data set, so
that the null hypothesis is true, and add skewed scores and repeated subjects.

Beside the paper's calibrations stands a _robust_ one, which is our own and rests on simulation,
not on a theorem. After Brown and Forsythe (1974), it takes each group's pointwise median off its curves, deals these into groups,
re-centres each dealt group at its mean, and scales the resampled residuals to the observed total
variance. A subject's curves in a group are dealt together. Its _standardised_ form divides
$"SSB"(s, t)$ by $hat(gamma)(s, s) hat(gamma)(t, t)$, so that quiet stretches count.

#r.level_scale We call a size of up to one and a half times the level tolerable (@level-sizes).
#r.level_size_findings

#captioned(plain-table(r.level_sizes))[
  Rejections in per cent when the covariances are equal. All columns but the last are for $T_max$.
] <level-sizes>

@level-powers shows the price. #r.level_power_findings

#captioned(plain-table(r.level_powers))[
  Rejections in per cent when the covariances differ.
] <level-powers>

The paper's examples come out as follows. #r.level_examples
