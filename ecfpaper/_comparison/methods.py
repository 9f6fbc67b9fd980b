"""A paragraph for the methods section of a reader's own paper."""

from collections.abc import Sequence
from importlib.metadata import version

import numpy as np

from .._null.roots import COMPONENTS
from .._samples.curves import Treatment
from .analysis import Analysis
from .words import grid_of

_PAPER = (
    "Guo, Zhou and Zhang (2016, “A Supremum-Norm Based Test for the Equality of Several "
    "Covariance Functions”, arXiv:1609.04232)"
)
_CALIBRATIONS = {
    "permutation": "permutations of the pooled residual curves, which reproduce the numbers in "
    "that paper",
    "bootstrap": "draws of that paper's nonparametric bootstrap",
    "parametric": "draws of that paper's parametric bootstrap, which assumes Gaussian curves",
    "rotation": "random rotations of the residuals, which assume Gaussian curves and are not part "
    "of that paper",
}


def paragraph(analysis: Analysis, notes: Sequence[str], seed: int | None) -> list[str]:
    given = analysis.given
    sentences = [
        f"We compared the covariance functions of {len(given.names)} groups "
        f"({sum(given.sizes):,} curves) on {grid_of(given.grid)}.",
        *(note for note in notes if isinstance(note, Treatment)),
        *_units(analysis),
    ]
    if analysis.outcome:
        sentences += [*_test(analysis), f"This gave p = {analysis.outcome.pvalue:.2g}."]
        sentences += _pairs_and_bands(analysis)
    else:
        sentences.append("No test was made, since none could have held its level or reached it.")
    with_seed = "" if seed is None else f", with the seed {seed}"
    return [*sentences, f"All was computed by ecfpaper {version('ecfpaper')}{with_seed}."]


def _units(analysis: Analysis) -> list[str]:
    given, sentences = analysis.given, []
    if given.subjects:
        count = len(np.unique(np.concatenate(given.subjects)))
        sentences.append(
            f"The curves came from {count:,} subjects (a {given.blocks.design} design), and each "
            "subject's curves in a group were kept together."
        )
    if found := analysis.dependence:
        unit = given.unit
        what = f"logarithms of the {unit}' norms" if found.is_of_sizes else f"{unit}' residuals"
        sentence = f"The {what} had a serial correlation of {found.correlation:.2f}"
        if analysis.outcome:
            sentence += f", so runs of at least {found.run_length} were resampled as wholes"
        sentences.append(f"{sentence}.")
    return sentences


def _test(analysis: Analysis) -> list[str]:
    statistic = f"the supremum-norm statistic T_max of {_PAPER}"
    if analysis.method != "robust":
        calibration = _CALIBRATIONS[analysis.method]
        return [f"We used {statistic}, with {analysis.resamples:,} {calibration}."]
    return [
        f"By Tippett's minimum p-value, we combined {statistic}; the same statistic of the "
        f"covariances' matrix square roots, within at most {COMPONENTS} principal components; and "
        "the F ratio of the curves' distances from their group's pointwise median (after Brown and "
        "Forsythe, 1974).",
        "All were standardised by the pooled pointwise variances." * analysis.standardize,
        f"They were calibrated on the same {analysis.resamples:,} permutations of the curves, "
        "aligned at those medians, and for the first two re-centred and rescaled to the observed "
        "variance.",
        "T_max is that paper's, while the second statistic, the calibration and the combination "
        "are ecfpaper's, and rest on simulation.",
    ]


def _pairs_and_bands(analysis: Analysis) -> list[str]:
    count, sentences = len(analysis.places), []
    if count > 1:
        sentences.append(f"The {count:,} pairs were tested likewise, with Holm's adjustment.")
    if banded := sum(not band.failure for band in analysis.bands):
        which = "" if banded == count else f", for {banded} of the pairs,"
        shared = ", with Bonferroni's correction over the pairs" if count > 1 else ""
        sentences.append(
            f"Ratios of standard deviations have{which} simultaneous "
            f"{100 * (1 - analysis.alpha):g}% bands from a studentised bootstrap that is "
            f"ecfpaper's own{shared}."
        )
    return sentences
