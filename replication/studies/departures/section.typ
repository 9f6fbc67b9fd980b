#import "/paper/journal.typ": *

= Text against numbers <departures>

Each of the four departures is undone here on its own, in cells chosen because it matters there
(@departure-cells). They concern how the computations were reported, and not the method or its theory.

#for (at, one) in r.departures.enumerate() [
  _#(at + 1). #upper(one.name.first())#one.name.slice(one.name.first().len())._ As printed:
  #one.printed As run: #one.as_run #if one.name == "fitted sizes" [They are #r.fitted_sizes.]
  #one.findings #one.certain #one.inferred

]

#captioned(plain-table(r.departure_cells, size: 8.5pt))[
  Telling cells for each departure: rates in per cent and p-values, with $z$ against print.
] <departure-cells>
