#import "/paper/journal.typ": *
#let captioned = captioned.with(notebook: "11_level")

= The level on real curves <level>

The paper's simulations have symmetric scores, at least twenty curves in a group and one curve for
each subject. To see what happens otherwise, we draw groups at random from one real data set, so
that the null hypothesis is true. We use the rain and the temperatures at the Canadian stations, the
NOx of working days and the heights of girls, each at 16 points. We add model (3.1), with $q = 7$ on
14 points, under skewed scores and with subjects who give several curves.

The permutation has a weakness here. One unusual curve drags its group's mean, and with it every
residual of that group, so the observed groups stand out from the dealt ones. Our _robust_
calibration borrows the medians of Brown and Forsythe~@brown1974. It takes each group's pointwise
median off its curves, deals these into groups, re-centres each dealt group at its mean, and scales
the result to the observed total variance. A subject's curves in a group are dealt together. Its
_standardised_ form divides $"SSB"(s, t)$ by $hat(gamma)(s, s) hat(gamma)(t, t)$, so that quiet
stretches count. The method is our own, and rests on simulation alone.

#r.level_size_findings #r.level_scale

#captioned(plain-table(r.level_sizes))[
  Rejections in per cent when the covariances are equal. All columns but the last are for $T_max$.
  With subjects, 70% of the variance lies between them, and only the robust tests are told whose
  each curve is.
] <level-sizes>

@level-sizes also shows that the robust test is cautious in very small groups, and @level-powers
shows its price in larger ones. #r.level_power_findings

#captioned(plain-table(r.level_powers))[
  Rejections in per cent when the covariances differ. Table 3’s bump is the narrow one. In the last
  rows one group's spread is multiplied, everywhere or at the two hours of least variance.
] <level-powers>

What does this mean for the paper's examples? #r.level_examples
