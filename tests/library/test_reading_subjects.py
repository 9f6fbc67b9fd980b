"""Subjects and axis names, in each layout."""

import re

import pytest

from ecfpaper import read_curves, sup_test

CURVES = [(f"s{at // 2}", "ab"[at // 6], at % 2, [at**2 % 7, at, at % 3]) for at in range(12)]


def written(folder, layout, curves=CURVES):
    if layout == "rows":
        rows = [
            ["subject", "group", "1 nm", "2 nm", "3 nm"],
            *([s, g, *v] for s, g, _, v in curves),
        ]
    elif layout == "long":
        rows = [["subject", "group", "id", "time (s)", "force"]]
        for at, (subject, group, _, values) in enumerate(curves):
            rows += [[subject, group, f"c{at}", t, value] for t, value in enumerate(values)]
    else:
        columns = ([f"c{at}", s, g, *v] for at, (s, g, _, v) in enumerate(curves))
        rows = zip(["age", "subject", "group", 1, 2, 3], *columns, strict=True)
    text = "\n".join(",".join(map(str, row)) for row in rows)
    (path := folder / "curves.csv").write_text(text, "utf-8")
    return path


@pytest.mark.parametrize(
    ("layout", "options", "axes"),
    [
        ("rows", {}, ("nm", "")),
        ("columns", {}, ("age", "")),
        ("long", {"curve": "id"}, ("time (s)", "force")),
    ],
)
def test_subjects_are_read_when_named_and_refused_when_not(tmp_path, layout, options, axes):
    path = written(tmp_path, layout)
    with pytest.raises(ValueError, match="2 curves share the id 's0'"):
        read_curves(path, **options)
    assert read_curves(path, subject=False, **options).subjects is None
    curves = read_curves(path, subject="Subject", **options)
    assert curves.subjects.tolist() == [subject for subject, *_ in CURVES]
    assert curves.groups.tolist() == list("aaaaaabbbbbb")
    assert curves.values.tolist() == [values for *_, values in CURVES]
    assert curves.axis_names == axes
    assert sup_test(curves, n_resamples=9).design == "nested"


@pytest.mark.parametrize("layout", ["rows", "columns", "long"])
def test_a_label_is_the_same_however_its_accents_and_spaces_are_typed(tmp_path, layout):
    path = written(tmp_path, layout, [(f"é {s}", f"é {g}", *rest) for s, g, *rest in CURVES])
    path.write_text(re.sub("é (s0|a)", "e\u0301  \\1", path.read_text("utf-8"), count=2), "utf-8")
    curves = read_curves(path, subject="subject", curve="id" if layout == "long" else ())
    assert curves.subjects.tolist() == [f"é {subject}" for subject, *_ in CURVES]
    assert curves.values.tolist() == [values for *_, values in CURVES]


def test_ids_that_restart_in_each_group_are_not_taken_for_pairs(tmp_path):
    path = written(tmp_path, "rows", [(at % 6 + 1, *curve[1:]) for at, curve in enumerate(CURVES)])
    with pytest.raises(ValueError, match="2 curves share the id '1'"):
        read_curves(path)
    assert sup_test(read_curves(path, subject="subject"), n_resamples=9).design == "paired"


@pytest.mark.parametrize("layout", ["rows", "columns", "long"])
def test_a_missing_or_unknown_subject_is_refused(tmp_path, layout):
    path = written(tmp_path, layout, [("", *CURVES[0][1:]), *CURVES[1:]])
    with pytest.raises(ValueError, match="subject is missing"):
        read_curves(path, subject="subject")
    with pytest.raises(ValueError, match="subject='who' matches no"):
        read_curves(path, subject="who")
