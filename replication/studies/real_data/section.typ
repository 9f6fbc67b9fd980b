#import "/paper/journal.typ": *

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
