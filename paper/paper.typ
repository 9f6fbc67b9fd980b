// The replication report. Its numbers, and the sentences that depend on them, arrive in `r`
// from replication/steps/report.py, and its sections from the studies. Build it with `snakemake pdf`.

#import "journal.typ": *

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

#for section in r.sections { include section }

= How this report was made

#r.changes The software is NumPy, SciPy, numba, Matplotlib, Snakemake, papermill and Typst, at the
versions pinned in the project's `requirements.txt`.

#align(center, block(above: 1em, breakable: false, plain-table(r.settings)))

#heading(numbering: none)[References]

#set par(first-line-indent: 0pt, hanging-indent: 1.2em)
#set text(9.5pt)

Brown, M. B. and Forsythe, A. B. (1974). _Journal of the American Statistical Association_ 69,
364–367.

Febrero, M., Galeano, P. and González-Manteiga, W. (2008). The Poblenou NOx data, as distributed
in the R package fda.usc 1.3.0.

Guo, J., Zhou, B. and Zhang, J.-T. (2016). A supremum-norm based test for the equality of several
covariance functions. arXiv:1609.04232.

Ramsay, J. O. and Silverman, B. W. (2005). The Canadian weather data, as distributed in the R
package fda.

Tuddenham, R. D. and Snyder, M. M. (1954). The Berkeley growth study, as distributed in the R
package fda.
