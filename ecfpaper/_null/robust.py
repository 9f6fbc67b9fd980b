"""The robust calibration: align at the medians, deal, re-centre and rescale.

It is this project's own. docs/calibration.md has its reasons and its limits.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from .._samples.gather import Samples
from .._surface import in_groups
from ..statistics import medians
from .dealing import deals_per_batch
from .resampling import Resampling


def aligned_curves(samples: Samples, residuals: np.ndarray) -> np.ndarray:
    """Each curve less its group's pointwise median, which one unusual curve cannot move."""
    return np.concatenate([group - medians(group) for group in in_groups(residuals, samples.sizes)])


def robust_null(
    samples: Samples,
    statistics: Callable[[np.ndarray], np.ndarray],
    resampling: Resampling,
    **options: Any,
) -> np.ndarray:
    """`statistics` takes a batch of deals, each a row of the curves' groups."""
    batch = min(512, deals_per_batch(sum(samples.sizes)))
    return resampling.null(samples.blocks.deal, statistics, batch, **options)
