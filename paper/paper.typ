// The replication report. Its numbers, and the sentences that depend on them, arrive in `r`
// from replication/build/report.py. Build it with `snakemake pdf`.

#import "journal.typ": article, captioned, picture, plain-table, rates-table

#let r = json(bytes(sys.inputs.content))

#show: article.with(
  title: "A replication of “A Supremum-Norm Based Test for the Equality of Several Covariance Functions”",
  short: "A replication of Guo, Zhou and Zhang (2016)",
  subtitle: [
    The ecfpaper project \
    #text(9.5pt, style: "italic")[
      An independent report on the paper by Jia Guo, Bu Zhou and Jin-Ting Zhang
      (arXiv:1609.04232). \ It is not their work, and they have not reviewed it.
    ]
  ],
  abstract: [
    Guo, Zhou and Zhang propose to test whether several groups of curves share one covariance
    function by the largest gap between the sample covariances. We recompute their tables,
    figures and p-values with new code. #r.headline We also check the paper's conclusions cell by
    cell, put its four theorems to numerical tests, and carry out the study of the parametric
    bootstrap that the authors had found too slow.
  ],
)

= Introduction

Many methods for comparing the mean curves of several groups assume that the groups have the same
covariance function. Guo, Zhou and Zhang (2016) test that assumption with the supremum of a
between-groups surface, and compare their test with three that integrate the same surface. The
method, the theorems and the design of the simulations are all theirs.

This report asks whether the paper reproduces. One command makes it from the raw data and a seed,
and no result in it is typed in. Tables 1–4 and Figures 1–3 carry the original's numbers, as do
equations; those marked R are our additions.

= Method

Group $i$ of $k$ has $n_i$ curves, $n$ in all, and a sample covariance $hat(gamma)_i$. With
$hat(gamma)$ the pooled covariance, the groups' disagreement at a pair of times is

#math.equation(block: true, numbering: _ => "(2.6)",
  $ "SSB"(s, t) = sum_(i=1)^k (n_i - 1) [hat(gamma)_i (s, t) - hat(gamma)(s, t)]^2 . $)

The proposed statistic $T_max$ is the largest value of this surface on the grid. Its rival $T_n$
is the mean, which is the integral over a domain scaled to length one.

Both are calibrated from the residual curves, each less its own group's mean. A _permutation_
deals them into groups anew, and the _bootstrap_ draws them with replacement. Either way the
p-value is $(1 + c) slash (1 + N)$, where $c$ of $N$ resampled statistics are at least as large as
the observed one. For $T_n$ the permutation test is written $L^2_"rp"$, and the naive and
bias-reduced tests $L^2_"nv"$ and $L^2_"br"$ fit a scaled $chi^2$ law under a Gaussian assumption.

The paper's text alone does not lead to its numbers. We therefore keep two recipes: _as printed_,
which follows the text, and _as run_, which differs from it in the four places of @departures and
was inferred from the published numbers. This report was made under the #r.recipe recipe.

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

= The three examples

The tests run on the raw observations with equal grid weights, and each resampled p-value has
#r.real_resamples resamples.

_Canadian temperature._ These are daily means at eastern, western and northern stations
(Ramsay and Silverman, 2005), drawn in Figure 1 and tested in Table 4.
#r.example_findings.temperature

#picture("figure1", number: "1")[
  Temperature curves by region, reconstructed by local linear smoothing.
]
#captioned(plain-table(r.table4), number: "4")[
  P-values for the Canadian temperature data, with the published ones in brackets.
]

_NOx emissions._ #if r.nox_not_run != "" [#r.nox_not_run] else [
  These are hourly levels in Poblenou, Barcelona, on working and other days (Febrero, Galeano and
  González-Manteiga, 2008). Figure 2 has the covariances and @others the p-values.
  #r.example_findings.nox
]

_Berkeley growth._ These are the heights of boys and girls through childhood (Tuddenham and Snyder,
1954). Figure 3 has the covariances and @others the p-values. #r.example_findings.growth

#if r.nox_not_run == "" {
  picture("figure2", number: "2", width: 88%)[Sample covariance functions of the NOx levels.]
}
#picture("figure3", number: "3", width: 88%)[Sample covariance functions of the children's heights.]
#captioned(plain-table(r.other_examples))[
  P-values of the original's sections 4.2 and 4.3, with the published ones in brackets.
] <others>

#place.flush()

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

= The theorems

We draw three Gaussian groups of $n$ curves each, with $gamma$ from model (3.1) at $rho = 0.3$
and $q = 7$. #r.theory_scale Figures after ± are Monte Carlo standard errors, and error bars span two each way.

_Theorems 1 and 2_ say that under the null hypothesis $T_max$ and its bootstrap copy both tend in
law to $sup sum_(i < k) w_i^2 (s, t)$ (2.15), where the $w_i$ are independent Gaussian surfaces
(@null-laws, @null-gaps). #r.null_findings

#picture("theorems_1_2", width: 80%)[
  The law of $T_max$ and its bootstrap law against the limit. Dotted lines show the gap that
  chance alone would leave.
] <null-laws>
#captioned(plain-table(r.null_gaps))[
  Gaps to the limit: Kolmogorov distances for laws, and relative errors for critical values.
  In brackets is what chance alone would leave.
] <null-gaps>

_Theorem 3_ gives the limit (2.17) under local alternatives
$gamma_i = gamma + d_i slash sqrt(n_i - 1)$. We take constant surfaces
$d = (-1 slash 2, -1 slash 2, 1) delta$, whose whole signal is $delta_1^2 = 3 delta^2 slash 2$
(@local). #r.local_findings

#picture("theorem_3", width: 88%)[Power under local alternatives, against that of the limit.] <local>

_Theorem 4_ says that the bootstrap test's power tends to one with the signal (@consistency,
@signals). #r.consistency_findings

#picture("theorem_4", width: 88%)[
  Power of the bootstrap test, on the raw and on the root-$n$ scale.
] <consistency>
#captioned(plain-table(r.power_by_signal))[Power of the bootstrap test by signal.] <signals>

_The identity and the inequalities._ The proofs write SSB as a quadratic form (2.8), and use
$T_n <= T_max$ (2.18) to bound the power from below (2.19); see @identities. #r.identity_findings

#picture("identities", width: 92%)[Identity (2.8), and inequalities (2.18) and (2.19).] <identities>

= The parametric bootstrap

The authors describe a parametric bootstrap but leave it out of their simulations, because its
covariance (2.14) is a function of four variables. That function is not needed. If
$hat(gamma) = A^top A$ and $G$ is a square matrix of independent standard normals, then
$A^top (G + G^top) A slash sqrt(2)$ has exactly that covariance.

@calibration sets it beside the other two calibrations, on the same data sets from the model of
Tables 1 and 2 at $rho = 0.3$. #r.calibration_scale #r.calibration_findings @on-data has the
three examples, with a rotation test that is exact for Gaussian curves.

Our advice rests on this study at its default settings. #r.advice

#captioned(plain-table(r.calibration))[
  Size and power of $T_max$ in per cent, under three calibrations.
] <calibration>
#captioned(plain-table(r.calibration_on_data))[
  P-values of $T_max$ for the examples, under each calibration.
] <on-data>

#place.flush()

= How this report was made

#r.changes The software was #r.versions.

#align(center, block(above: 1em, breakable: false, plain-table(r.settings)))

#heading(numbering: none)[References]

#set par(first-line-indent: 0pt, hanging-indent: 1.2em)
#set text(9.5pt)

Febrero, M., Galeano, P. and González-Manteiga, W. (2008). The Poblenou NOx data, as distributed
in the R package fda.usc 1.3.0.

Guo, J., Zhou, B. and Zhang, J.-T. (2016). A supremum-norm based test for the equality of several
covariance functions. arXiv:1609.04232.

Ramsay, J. O. and Silverman, B. W. (2005). The Canadian weather data, as distributed in the R
package fda.

Tuddenham, R. D. and Snyder, M. M. (1954). The Berkeley growth study, as distributed in the R
package fda.
