"""The four places where the paper's text and its numbers part ways."""

from dataclasses import dataclass

PRINTED_MIDDLE_SIZES = [30, 40, 50]


@dataclass(frozen=True)
class Recipe:
    label: str
    origin: str
    sup_method: str
    bump: str
    fits_sizes: bool
    data_l2_test: str

    def __str__(self) -> str:
        return f"the {self.label} recipe, {self.origin}"


RECIPES = {
    "as_run": Recipe(
        "reconstructed",
        "which we inferred from the published numbers",
        sup_method="permutation",
        bump="bump",
        fits_sizes=True,
        data_l2_test="l2_permutation_recentered",
    ),
    "printed": Recipe(
        "literal",
        "which follows the paper's text",
        sup_method="bootstrap",
        bump="printed_bump",
        fits_sizes=False,
        data_l2_test="l2_permutation",
    ),
}

# The names by which the result files call the departures.
CALIBRATION, BUMP, SIZES, RECENTRING = DEPARTURES = (
    "T_max by permutation",
    "narrow bump",
    "fitted sizes",
    "re-centred L² permutation",
)
