"""The four places where the paper's text and its numbers part ways."""

from dataclasses import dataclass

PRINTED_MIDDLE_SIZES = [30, 40, 50]


@dataclass(frozen=True)
class Recipe:
    label: str
    sup_method: str
    bump: str
    fits_sizes: bool
    data_l2_test: str


RECIPES = {
    "as_run": Recipe("“as run”", "permutation", "bump", True, "l2_permutation_recentered"),
    "printed": Recipe("“as printed”", "bootstrap", "printed_bump", False, "l2_permutation"),
}


@dataclass(frozen=True)
class Departure:
    name: str
    printed: str
    as_run: str
    certain: str
    inferred: str


CALIBRATION = Departure(
    "T_max by permutation",
    "T_max is calibrated by the non-parametric bootstrap.",
    "It is calibrated by permutation.",
    "The text describes the bootstrap, and the authors' R package, ECFsup 0.1-2, permutes.",
    "That the published numbers were made by permutation is inferred from them.",
)
BUMP = Departure(
    "narrow bump",
    "Table 3's bump is the normal density of variance 1/8.",
    "It is the normal density of standard deviation 1/8.",
    "The text gives the formula (2/√π) exp(−4t²), which has variance 1/8.",
    "That the program took 1/8 as the standard deviation is inferred from the table.",
)
SIZES = Departure(
    "fitted sizes",
    "The middle column of Tables 1 and 2 has sizes 30 40 50.",
    "It has sizes that were fitted to the published numbers.",
    "The text and the tables' headings say 30 40 50.",
    "The sizes as run were found by fitting these very columns, so their agreement is no "
    "independent evidence, and other sizes may fit too.",
)
RECENTRING = Departure(
    "re-centred L² permutation",
    "One L² permutation test is used throughout, which we take to be the plain one.",
    "It re-centres each dealt group in the real-data examples, though not in Tables 1–3.",
    "The paper cites this test without its formula, so it states neither version.",
    "Which version made which numbers is inferred from them.",
)
DEPARTURES = (CALIBRATION, BUMP, SIZES, RECENTRING)


def recipe_notes(recipe: str, *departures: Departure) -> list[str]:
    """How a run under this recipe stands to the text, on the departures that concern it."""
    if recipe == "printed":
        return ["This run follows the paper's text, which does not give all its published numbers."]
    notes = [f"In the text: {one.printed} As run here: {one.as_run}" for one in departures]
    return [*notes, "These departures from the text were inferred from the published numbers."]
