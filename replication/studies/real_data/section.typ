#import "/paper/journal.typ": *

= The three examples

The tests run on the raw observations with equal grid weights, and each resampled p-value has
#r.real_resamples resamples. @level asks which of these findings can be trusted.

_Canadian temperature._ Figure 1 shows the daily mean temperatures at 35 eastern, western and
northern stations @ramsay2005, and Table 4 tests whether they scatter alike.
#r.example_findings.temperature

#picture("figure1", number: "1", width: 92%, notebook: "03_temperature")[
  Temperature curves by region, reconstructed by local linear smoothing.
]
#captioned(plain-table(r.table4), number: "4", notebook: "03_temperature")[
  P-values for the Canadian temperature data, with the published ones in brackets.
]

_NOx emissions._ #if r.nox_not_run != "" [#r.nox_not_run] else [
  These are hourly levels of nitrogen oxides in Poblenou, Barcelona, on working and other days
  @febrero2008. Figure 2 has the covariances, whose diagonal is the variance at each hour, and
  @others the p-values. #r.example_findings.nox

  #picture("figure2", number: "2", width: 85%, notebook: "04_nox")[
    Sample covariance functions of the NOx levels.
  ]
]

_Berkeley growth._ These are the heights of boys and girls from 1 to 18 years @tuddenham1954.
Children reach their growth spurt at different ages, which raises the peaks in Figure 3.
#r.example_findings.growth

#picture("figure3", number: "3", width: 85%, notebook: "05_growth")[
  Sample covariance functions of the children's heights.
]
#captioned(plain-table(r.other_examples), notebook: "04_nox, 05_growth")[
  P-values of the original's sections 4.2 and 4.3, with the published ones in brackets.
] <others>
