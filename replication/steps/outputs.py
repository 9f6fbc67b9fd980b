"""What each notebook reads and writes."""

from dataclasses import dataclass

from ..settings import OWN_DATA

_DATA_FRAMES = ("real_data", "data_tests")
_DATA_SETTINGS = ("seed", "alpha", "recipe", "real_resamples")


@dataclass(frozen=True)
class Notebook:
    title: str
    settings: tuple[str, ...]  # those it reads directly, and not only through its frames
    frames: tuple[str, ...] = ()
    figures: tuple[str, ...] = ()
    tables: tuple[str, ...] = ()


NOTEBOOKS = {
    "01_method": Notebook("The method", ("seed", "alpha", "real_resamples")),
    "02_simulations": Notebook(
        "Simulations: Tables 1–3", ("alpha", "recipe", "q", "points", "tables"), ("simulations",)
    ),
    "03_temperature": Notebook(
        "Canadian temperature: Figure 1 and Table 4",
        _DATA_SETTINGS,
        _DATA_FRAMES,
        ("figure1", "where_temperature"),
        ("table4.csv", "table4.tex"),
    ),
    "04_nox": Notebook("NOx: Figure 2", _DATA_SETTINGS, _DATA_FRAMES, ("figure2", "where_nox")),
    "05_growth": Notebook(
        "Growth: Figure 3", _DATA_SETTINGS, _DATA_FRAMES, ("figure3", "where_growth")
    ),
    "06_verdict": Notebook(
        "The verdict on every number",
        ("alpha", "recipe", "nox"),
        ("reproduction", "claims"),
        ("agreement",),
    ),
    "07_departures": Notebook(
        "Text against numbers", ("fitted_sizes",), ("departures",), ("departures",)
    ),
    "08_theorems": Notebook(
        "The theorems",
        ("alpha", "resamples", "replications", "study_replications", "study_points"),
        ("null_laws", "null_gaps", "local_power", "identities", "ratios"),
        ("theorems_1_2", "theorem_3", "theorem_4", "identities"),
    ),
    "09_calibration": Notebook(
        "Which calibration?",
        ("alpha", "resamples", "study_points", "nox"),
        ("calibration", "data_tests"),
        ("calibration",),
    ),
    "10_own_data": Notebook(
        "Your own curves",
        ("seed", "alpha", "resamples", "real_resamples", *OWN_DATA),
        figures=("own_curves", "own_covariances", "own_where"),
        tables=("own_tests.csv", "own_pairs.csv"),
    ),
}
OWN = "10_own_data"
REAL_DATA = ("03_temperature", "04_nox", "05_growth")
