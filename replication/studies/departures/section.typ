#import "/paper/journal.typ": *
#let captioned = captioned.with(notebook: "07_departures")

= Text against numbers <departures>

== The four departures

We undo each correction on its own, in cells chosen because it matters there (@departure-cells).

_1. The calibration of $T_max$._ The text describes the bootstrap, and Theorems 2 and 4 are about
it. The published numbers look like those of a permutation, which is also what the authors' R
package does @ecfsup. The bootstrap can put an extreme curve into a group twice, which raises its
critical value and costs power. #r.departure_findings.at(0)

_2. Table 3’s bump._ The text gives $(2 slash sqrt(pi)) exp(-4 t^2)$, the normal density of
_variance_ 1/8. The numbers fit the density of _standard deviation_ 1/8, which is $sqrt(8)$ times as
narrow and as tall. A maximum sees a difference by its height. #r.departure_findings.at(1)

_3. The middle sizes._ The middle column of Tables 1 and 2 is headed 30 40 50. We ran it with
#r.fitted_sizes, which were fitted to that very column (@sizes). #r.departure_findings.at(2)

_4. Re-centring._ The paper cites its $L^2$ permutation test without a formula. The simulated rates
fit a test that leaves each dealt group as it is, which we take for the printed one. The examples
fit one that takes each dealt group's mean off again. That matters most in a small group, such as
the five northern stations. #r.departure_findings.at(3)

#captioned(plain-table(r.departure_cells, size: 8.5pt))[
  Each correction undone, with the other three kept: rates in per cent and p-values, with $z$
  against print.
] <departure-cells>
