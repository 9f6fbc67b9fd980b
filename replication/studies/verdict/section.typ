#import "/paper/journal.typ": *

= Verdicts

== The numbers

For our share $p_1$ from $N_1$ draws and the published $p_2$ from $N_2$, with $p$ their pooled
share, let

$ z = (p_1 - p_2) slash sqrt(max{p (1 - p), 10^(-4)} (1 slash N_1 + 1 slash N_2)) . $

A random number agrees when $|z| <= 4$, and one that involves no chance when it is within 0.0001.
#r.headline

#r.verdict_findings @agreement shows them all, and @tally counts them.

#picture("agreement", width: 95%)[
  Every published result against ours, under the #r.recipe recipe. Dotted lines bound agreement.
] <agreement>
#captioned(plain-table(r.tally))[Verdicts under the #r.recipe recipe.] <tally>

== The conclusions

@claims takes the paper's conclusions one by one. A cell counts for or against a claim when its
margin is beyond two standard errors. The columns of a table have different $omega$, so to ask
whether larger samples help $T_max$ we compare its power at the largest and the smallest sizes
where $L^2_"rp"$ is equally powerful, by interpolation. #r.claim_findings.join(" ")

#captioned(plain-table(r.claims, size: 8pt))[
  The paper's conclusions against our cells, under the #r.recipe recipe. _Fitted_ counts cells
  that rest on the fitted sizes, and _in print_ the published cells that lean the claimed way.
  A claim holds when no cell is against it and at least half are for it.
] <claims>
