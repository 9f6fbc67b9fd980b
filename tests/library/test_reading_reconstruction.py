"""Curves with gaps, or with times of their own, are smoothed onto one grid when that is asked."""

import numpy as np
import pandas as pd
import pytest

from ecfpaper import read_curves


@pytest.mark.parametrize("shared_times", [True, False])
def test_reconstruction_recovers_straight_lines(read, shared_times):
    rng, slopes = np.random.default_rng(0), [1, -2, 3, 0.5]
    rows = []
    for curve, slope in enumerate(slopes):
        times = np.delete(np.arange(12.0), 3 + curve) + (
            0 if shared_times else rng.uniform(0, 0.9, 11)
        )
        rows += [(curve, "ab"[curve // 2], time, slope * time) for time in times]
    frame = pd.DataFrame(rows, columns=["id", "group", "time", "value"])
    with pytest.raises(ValueError, match="has no value at grid point"):
        read(frame)
    curves = read(frame, reconstruct=True)
    np.testing.assert_allclose(curves.values, np.outer(slopes, curves.grid), atol=1e-8)
    assert curves.grid[0] == frame.groupby("id")["time"].min().max()
    assert "smoothed" in curves.notes[-1]


def test_reconstruction_is_scikit_fdas_local_linear_smoother():
    from skfda import FDataGrid
    from skfda.misc.hat_matrix import LocalLinearRegressionHatMatrix
    from skfda.preprocessing.smoothing import KernelSmoother

    rng = np.random.default_rng(0)
    times, values = np.arange(150) + rng.uniform(0, 0.9, (2, 150)), rng.normal(size=(2, 150))
    frame = pd.DataFrame({"id": np.repeat([1, 2], 150), "t": times.ravel(), "y": values.ravel()})
    curves = read_curves(frame, group=False, reconstruct=True, bandwidth=0.8)
    smoother = KernelSmoother(
        LocalLinearRegressionHatMatrix(bandwidth=0.8), output_points=curves.grid
    )
    for own, row, smoothed in zip(times, values, curves.values, strict=True):
        expected = smoother.fit_transform(FDataGrid(row, own)).data_matrix.ravel()
        np.testing.assert_allclose(smoothed, expected, atol=1e-9)
