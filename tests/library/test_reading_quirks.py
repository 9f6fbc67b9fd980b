"""Whatever its quirks, a file comes back equal or is refused."""

import contextlib

import pandas as pd
import pytest
import quirks
from hypothesis import given, settings
from hypothesis import strategies as st

from ecfpaper import read_curves


@settings(max_examples=400)
@given(st.integers(0, 10**9))
def test_a_file_is_never_misread_and_is_read_once_described(tmp_path_factory, seed):
    path, options, truth = quirks.random_file(seed, tmp_path_factory.mktemp("quirks"))
    with contextlib.suppress(ValueError):
        assert quirks.is_equal(read_curves(path), truth)
    assert quirks.is_equal(read_curves(path, **options), truth)


@pytest.mark.parametrize("index", [False, True])
def test_a_dataframe_reads_like_its_file_in_each_layout(index):
    expected = read_curves("data/example.csv")
    rows = pd.read_csv("data/example.csv")
    long = rows.melt(["id", "group"], var_name="time").astype({"time": float})
    columns = pd.DataFrame(expected.values.T, pd.Index(expected.grid, name="hour"))
    columns.columns = pd.MultiIndex.from_frame(rows[["group", "id"]]) if index else rows["group"]
    indexed = [rows.set_index("id"), long.set_index(["id", "time"]), columns]
    frames = indexed if index else [rows, long, columns]
    for frame in frames:
        before = frame.copy()
        truth = (expected.values, expected.grid, expected.groups.tolist())
        assert quirks.is_equal(read_curves(frame), truth)
        assert frame.equals(before)
