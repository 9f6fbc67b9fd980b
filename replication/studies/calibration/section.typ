#import "/paper/journal.typ": *
#let captioned = captioned.with(notebook: "09_calibration")

= The parametric bootstrap <parametric>

The authors describe a _parametric bootstrap_, which draws from (2.15) with $hat(gamma)$ in place of
$gamma$ in (2.13). They found it too slow to simulate, because that covariance is a function of four
variables. But the function is not needed. If $hat(gamma) = A^top A$ and $G$ is a square matrix of
independent standard normals, then $A^top (G + G^top) A slash sqrt(2)$ has exactly that covariance.

@calibration sets it beside the other two calibrations, on the same data sets from the model of
Tables 1 and 2 at $rho = 0.3$. #r.calibration_scale #r.calibration_findings Equation (2.13) takes the
fourth moments from the Gaussian assumption, so this calibration has no defence against heavy tails.

#captioned(plain-table(r.calibration))[
  Size and power of $T_max$ in per cent, under three calibrations.
] <calibration>

@on-data has the three examples. It adds _rotation_, which mixes the residuals by a random
orthogonal matrix and is exact for Gaussian curves, and the robust tests of the next section.

#captioned(plain-table(r.calibration_on_data))[
  P-values of $T_max$ for the examples, under each calibration.
] <on-data>
