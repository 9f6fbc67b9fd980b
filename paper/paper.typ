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
    Guo, Zhou and Zhang test whether several groups of curves share one covariance function by the
    largest gap between the sample covariances, $T_max$. We recompute all their results with new
    code. #r.findings.as_run #r.findings.printed #r.findings.claims #r.findings.theorems
    #r.findings.level #if r.is_changed { r.changes }
  ],
)

= Introduction

Many methods for comparing the mean curves of several groups assume that the groups have the same
covariance function. Guo, Zhou and Zhang~@guo2016 test that assumption with the supremum of a
between-groups surface. They report that this is often more powerful than integrating the same
surface, as their earlier $L^2$ tests do @guo2016l2, and sometimes far more. The test, its four
theorems and the design of the simulations are all theirs.

We ask three questions of that work. Do its numbers reproduce (@simulations to @verdicts)? Do they
follow from its text (@departures)? And can the test be trusted, in theory (@theorems) and on
curves less tidy than the simulated ones (@parametric to @rivals)? @discussion draws the answers
together.

The text that we replicate is arXiv:1609.04232 as last updated on 12 September 2016. The manual of
the authors' R package @ecfsup cites a version of 2017 under the same number, which we have not
seen. Equations, Tables 1–4 and Figures 1–3 carry the original's numbers; tables and figures marked
R are our additions.

#for section in r.sections { include section }

= Discussion <discussion>

_What reproduces._ #r.reproducing Those that rest on no correction are all $L^2$ results, since every
result for $T_max$ depends on how it is calibrated. #r.findings.claims #r.findings.theorems

_What does not._ The text is not the recipe that made the numbers. #r.printed_leads Two of the four
departures bear on the paper's message. Its theory of calibration is about the bootstrap,
while its evidence on size and power appears to come from a permutation, for which it proves
nothing. And the strongest evidence for $T_max$, Table 3, appears to come from a bump much narrower
than the one described. A maximum excels when a difference is confined to a small part of the
surface. That is a real advantage, but a narrower one than the text claims.

_The real data._ #r.findings.level #r.findings.examples A conclusion that does not survive is left
open, and not refuted: with five northern stations the robust test is cautious.

_Which test to use._ This advice rests on the studies at the project's default settings. Calibrate
robustly, unless there are twenty or more independent and fairly symmetric curves in every group,
when the permutation has a little more power. Always do so if a subject gives several curves. Keep
the $chi^2$ tests and the parametric bootstrap for curves that are known to be Gaussian. Choose the
statistic before looking at the data: $T_max$ for a local difference where the curves vary most, or
when it matters to see where the groups differ; its standardised form when quiet stretches count as
much as loud ones; and for a difference that is spread out, one of the two distances of @rivals,
which did better there than $L^2$.

_Limits._ We did not have the authors' simulation code. The four corrections are inferences from
the very numbers that they explain, and other corrections might explain them too. Simulation can
support a limit theorem but not prove it, and ours uses one covariance and one family of
alternatives. The robust calibration has no theorem behind it, was developed on the same data sets
on which we measure it, and assumes that under the null hypothesis the groups differ in their means
alone. The further studies use fewer replications and coarser grids than the original's tables.

= How this report was made

One command makes this report from the raw data and a seed, and no result in it is typed in.
#r.changes The seed is #r.settings.seed, the level is #r.settings.level, and the recipe is
#r.recipe. Each notebook named in a caption shows its computation, and can be changed and run again.
The software is NumPy, SciPy, numba, Matplotlib, Snakemake, papermill and Typst, at the versions
pinned in the project's `requirements.txt`.

#show bibliography: set text(9.5pt)
#bibliography("references.bib", title: [References], style: "ieee")
