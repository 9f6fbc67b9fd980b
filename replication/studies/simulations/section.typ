#import "/paper/journal.typ": *

= Simulations

The curves follow model (3.1), on #r.model.points evenly spaced points of $[0, 1]$:

$ y_(i j)(t) = eta_i (t) + sum_(r=1)^#r.model.q sqrt(rho^(r-1)) thin z_(i j r) thin psi_(i r)(t) . $

The $psi_(i r)$ are Fourier functions, except that one of them moves by $(i - 1) omega$ times a
constant (Tables 1 and 2) or times a bump at $t = 0$ (Table 3). So $omega = 0$ is the null
hypothesis, and a small $rho$ gives highly correlated curves. Most resampled surfaces are only
bounded and never computed, but every decision equals that of the plain formula.

#for data in r.tables [
  #for columns in range(data.sizes.len()).chunks(3) {
    for lines in data.lines.chunks(30) {
      captioned(rates-table(data, columns, lines), number: data.number)[
        #data.caption Published rates, where they compare, are in grey.
      ]
    }
  }
  _Table #data.number._ #data.findings

]

#for data in r.tables {
  let tall = data.lines.filter(line => line.starts_block).len() > data.sizes.len()
  picture("power_" + data.name, width: if tall { 45% } else { 80% })[
    Power curves for Table #data.number. The dotted line is the level.
  ]
}
