#import "/paper/journal.typ": *
#let picture = picture.with(notebook: "13_recipes")
#let captioned = captioned.with(notebook: "13_recipes")

== The paper as printed

What would a reader find who followed the text throughout? We ran every cell and every example under
both recipes (@both-numbers). #r.recipes_scale Fewer replications hide small differences, so a count
of those that differ is a lower bound.

#r.printed_findings Those are the cells on which the paper claims much higher power even for
moderately correlated curves. #r.printed_leads In @reversal, a mark above the diagonal favours $T_max$. The printed bump is
lower and wider, so both tests lose power and $T_max$ loses its advantage. The bootstrap takes
further power from it.

#picture("reversal", width: 92%)[
  The power of $T_max$ against that of the $L^2$ permutation test, in each cell of Table 3.
] <reversal>
#captioned(plain-table(r.both_numbers))[
  How many published numbers differ from ours, under each recipe. Tables and sections are the
  original's.
] <both-numbers>

@both-claims judges the conclusions in the same way. #r.both_claim_findings

#captioned(plain-table(r.both_claims, size: 8.5pt))[
  The paper's conclusions under each recipe, with the cells for and against in brackets.
] <both-claims>
