#import "/paper/journal.typ": *

= The parametric bootstrap

The authors describe a parametric bootstrap but leave it out of their simulations, because its
covariance (2.14) is a function of four variables. That function is not needed. If
$hat(gamma) = A^top A$ and $G$ is a square matrix of independent standard normals, then
$A^top (G + G^top) A slash sqrt(2)$ has exactly that covariance.

@calibration sets it beside the other two calibrations, on the same data sets from the model of
Tables 1 and 2 at $rho = 0.3$. #r.calibration_scale #r.calibration_findings @on-data has the
three examples, with a rotation test that is exact for Gaussian curves and the robust test of
@level.

Our advice rests on this study at its default settings. #r.advice

#captioned(plain-table(r.calibration))[
  Size and power of $T_max$ in per cent, under three calibrations.
] <calibration>
#captioned(plain-table(r.calibration_on_data))[
  P-values of $T_max$ for the examples, under each calibration.
] <on-data>

#place.flush()
