#import "/paper/journal.typ": *
#let picture = picture.with(notebook: "02_simulations")
#let captioned = captioned.with(notebook: "02_simulations")

= Simulations <simulations>

The simulated curves are observed at #r.model.points evenly spaced points, and follow

#numbered("3.1", $ y_(i j)(t) = eta_i (t) + sum_(r=1)^q sqrt(rho^(r-1)) thin xi_(i j r) thin psi_(i r)(t) . $)

Here $eta_i$ is the group's mean, which no test sees, and $q = #r.model.q$. The _scores_
$xi_(i j r)$ are independent with variance 1: Gaussian, or in Table 2 heavy-tailed, from the $t_4$
law. A small $rho$ lets the first term dominate, so that the curves are highly correlated. The
$psi_(i r)$ are Fourier functions, except that one of them moves with the group. In Tables 1 and 2
the second is raised by $(i - 1) omega$, and in Table 3 the first gains $(i - 1) omega$ times a bump
at $t = 0$. So $omega = 0$ is the null hypothesis.

#for data in r.tables [
  #pagebreak(weak: true)
  _Table #data.number._ #data.findings

  #for columns in range(data.sizes.len()).chunks(3) {
    for lines in data.lines.chunks(30) {
      captioned(rates-table(data, columns, lines), number: data.number)[
        #data.caption Published rates are in italics.
      ]
    }
  }
  #let tall = data.lines.filter(line => line.starts_block).len() > data.sizes.len()
  #picture("power_" + data.name, width: if tall { 55% } else { 76% })[
    Power curves for Table #data.number. A valid test starts near the dotted line, which is the
    level. #if data.has_invalid [*The faint curves start far above it, so their height is no merit.*]
  ]

]
