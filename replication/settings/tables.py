"""The cells of the simulation tables, as the settings and the recipe define them."""

from ecfpaper import Design

from .. import Settings
from ..cell import Cell, label_of
from .recipes import PRINTED_MIDDLE_SIZES, RECIPES

PAPER_TABLES = {"table1": "1", "table2": "2", "table3": "3"}


def cells_of(settings: Settings, table: str) -> list[Cell]:
    recipe, entry = RECIPES[settings["recipe"]], settings["tables"][table]
    scheme = recipe.bump if entry["scheme"] == "bump" else entry["scheme"]
    model, cells = (scheme, entry["scores"], settings["q"], settings["points"]), []
    for block in entry["cells"]:
        sizes = block["sizes"]
        if recipe.fits_sizes and table in ("table1", "table2") and sizes == PRINTED_MIDDLE_SIZES:
            sizes = settings["fitted_sizes"]
        for omega in block["omega"]:
            design = Design(sizes, block["rho"], omega, *model)
            cells.append(Cell.of(design, recipe.sup_method, settings, label_of(block["sizes"])))
    return cells
