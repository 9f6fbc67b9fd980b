"""What the three real-data notebooks have in common."""

from . import conclusions, datasets, views
from .compute.data import run_test
from .display import say, table
from .plots.curves import pvalue_map
from .recipes import CALIBRATION, RECENTRING, recipe_notes
from .run import Run
from .studies import real_data


def show_beside_print(run: Run, data: str) -> None:
    ours = run.frame("real_data")
    table(views.pvalues_beside_print(ours, data))
    say(
        f"From {run.settings['real_resamples']:,} resamples, under the {run.recipe.label} recipe.",
        real_data.findings(ours, data, run.alpha),
    )
    for note in recipe_notes(run.settings["recipe"], CALIBRATION, RECENTRING):
        say(note)


def show_where(run: Run, data: str, axis: str) -> None:
    """The map of the very test, resamples and all, that gave the table's T_max p-value."""
    settings = run.settings
    test = real_data.recipe_tests(settings)["t_max"]
    result = run_test(
        datasets.load(data), data, "whole", test, settings["real_resamples"], settings["seed"]
    )
    run.show(pvalue_map(result, run.alpha, axis), "The map of adjusted p-values", f"where_{data}")
    say(conclusions.decision(result, run.alpha), conclusions.where(result, run.alpha))
