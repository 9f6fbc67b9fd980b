#import "/paper/journal.typ": *
#let captioned = captioned.with(notebook: "14_sizes")

== How well are the sizes known? <sizes>

@size-search compares the fitted sizes with the printed ones, with their own other orders, and with
those five curves away in one group. It uses the two permutation tests on six cells of
Tables 1 and 2, with #r.size_replications replications each. A candidate fits if both have an RMS $z$
of at most #r.size_fits, which each would exceed once in a hundred searches at the true sizes.
#r.size_findings

#captioned(plain-table(r.size_search))[
  Candidates for the middle column's sizes, best first.
] <size-search>
