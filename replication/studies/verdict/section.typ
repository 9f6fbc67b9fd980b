#import "/paper/journal.typ": *
#let picture = picture.with(notebook: "06_verdict")
#let captioned = captioned.with(notebook: "06_verdict")

= Verdicts <verdicts>

== The numbers

The paper prints 540 simulated rates and 28 p-values. Nearly all are shares of random draws, which
two correct programs will not give digit for digit. For our share $x_1$ from $R_1$ draws and the
published $x_2$ from $R_2$, with $overline(x)$ their pooled share, the gap in standard errors is

$ z = (x_1 - x_2) slash sqrt(max{overline(x) (1 - overline(x)), 10^(-4)} (1 slash R_1 + 1 slash R_2)) , $

where the floor keeps $z$ finite at a power of 100%. A random number _agrees_ when $|z| <= 4$. The
limit is wide because there are 554 of them: under the normal approximation, a correct program
would be expected to exceed 3 once or twice, but has under a 4% chance of exceeding 4 anywhere.
#r.tolerance A smaller bias shared by many cells would still show in the root mean square (RMS) of
$z$. A p-value that involves no chance agrees when it is within 0.0001.

#r.agreement #r.verdict_findings @agreement shows them all, and @tally counts them.

#picture("agreement", width: 88%)[
  Every published result against ours, under the #r.recipe recipe. Dotted lines bound agreement.
] <agreement>
#captioned(plain-table(r.tally))[
  Verdicts under the #r.recipe recipe, by the original's tables and sections.
] <tally>

== The conclusions

@claims takes the paper's conclusions one by one, each on the cells for which the paper makes it.
Where its words need a number, we supply one. A size is _slightly_ liberal from $alpha$ to
$1.5 alpha$ and slightly conservative from $0.5 alpha$ to $alpha$, after
Bradley~@bradley1978, and _far_ too large beyond $2 alpha$. Power is _much_ higher with a
lead of five points. The two overall claims close the paper's section 3. There $T_max$ wins in large
samples of highly or moderately correlated curves, which covers every $rho$ simulated, and loses in
samples that are too small, or at a lower correlation that is not simulated. We take the largest and
the smallest of the three sample sizes, in all three tables. $T_max$ must beat or trail all three rivals, except in Table 2, where the paper sets the
$chi^2$ tests aside. To ask whether larger samples help $T_max$, we compare its power at the largest
and the smallest sizes where $L^2_"rp"$ is equally powerful.

A cell counts for or against a claim when its margin is beyond two standard errors. With none
against it, a claim _holds_, or _holds weakly_ if fewer than half are for it; with none for it
either, it is _undecided_. With some against, it _mostly holds_ with at least two cells for to each
against, is _mixed_ with a smaller majority, and _does not hold_ without one. A claim about an
example needs all its p-values: one against refutes it, and one within error of the paper's 5% level
leaves it _undecided_. A claim _stands_ if it holds, even weakly or mostly.

#r.claim_findings

#captioned(plain-table(r.claims, size: 8.5pt))[
  The paper's conclusions against our cells, under the #r.recipe recipe. _Fitted_ counts the cells
  that rest on the fitted sizes, and _in print_ the published cells on the claimed side.
] <claims>
