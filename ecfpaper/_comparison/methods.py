"""A paragraph for the methods section of a reader's own paper."""

from importlib.metadata import version

import numpy as np

from ecfpaper import Curves, SupResult

from ... import Settings
from ...engine import describe_point
from .words import grid_of, is_smallest

_REFERENCE = (
    "Guo, J., Zhou, B. and Zhang, J.-T. (2016), “A Supremum-Norm Based Test for the Equality of "
    "Several Covariance Functions”, arXiv:1609.04232"
)
_CALIBRATIONS = {
    "robust": "by permuting the curves after aligning them at their groups' pointwise medians, "
    "with each permuted group re-centred and all rescaled to the observed variance (the robust "
    "calibration of ecfpaper, which is not part of the original paper)",
    "permutation": "by permuting the pooled residual curves",
    "bootstrap": "by the nonparametric bootstrap of the pooled residual curves",
    "parametric": "by the parametric bootstrap, which assumes Gaussian curves",
    "rotation": "by random rotations of the residuals, which assume Gaussian curves",
}


def paragraph(curves: Curves, result: SupResult, has_band: bool, settings: Settings) -> list[str]:
    resamples = len(result.null_distribution)
    stretch = f"The curves were compared over their whole range, on {grid_of(curves)}."
    if settings["between"]:
        first, last = map(describe_point, settings["between"])
        stretch = (
            f"The curves were restricted to the stretch from {first} to {last}, and compared on "
            f"{grid_of(curves)}."
        )
    sentences = [
        f"We tested the equality of the covariance functions of {len(result.groups)} groups "
        f"({len(curves.values):,} curves) with the supremum-norm statistic T_max ({_REFERENCE}).",
        stretch,
    ]
    if settings["reconstruct"]:
        sentences.append("They were first smoothed onto that grid by local linear regression.")
    if settings["standardize"]:
        sentences.append("The statistic was standardised by the pooled pointwise variances.")
    sentences.append(f"Its null distribution was estimated {_CALIBRATIONS[result.method]}.")
    if result.design != "independent":
        subjects = len(set(np.asarray(curves.subjects).tolist()))
        sentences.append(
            f"The curves of each of the {subjects:,} subjects were permuted together "
            f"(a {result.design} design)."
        )
    outcome = f"With {resamples:,} resamples, this gave p = {result.pvalue:.2g}"
    sentences.append(
        f"{outcome}, the smallest that they allow." if is_smallest(result) else f"{outcome}."
    )
    if has_band:
        shared = ", with Bonferroni's correction over the pairs" if len(result.groups) > 2 else ""
        sentences.append(
            f"Ratios of standard deviations have simultaneous {100 * (1 - settings['alpha']):g}% "
            f"bands from ecfpaper's studentised bootstrap{shared}."
        )
    return [
        *sentences,
        f"All was computed by the workflow of ecfpaper {version('ecfpaper')}, with the seed "
        f"{settings['seed']}.",
    ]
