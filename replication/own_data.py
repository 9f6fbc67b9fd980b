"""A reader's file, read under the workflow's settings."""

from dataclasses import replace

from ecfpaper import Curves, read_curves

from ... import Settings, UserError
from ...engine import MAX_GROUPS, gather
from ...settings import READING, data_files


def read(settings: Settings) -> Curves:
    """The curves, once they are known to be fit for the tests."""
    try:
        curves = read_curves(data_files(settings), **{key: settings[key] for key in READING})
        if settings["between"]:
            curves = curves.between(*settings["between"])
        if curves.groups is None:
            raise ValueError(
                "the curves were read, but there are no groups to compare. Name them in the file, "
                "or give each group a file of its own: 'data=[first.csv, second.csv]'"
            )
        groups = len(gather([curves], None, None).groups)
    except (ValueError, OSError) as error:
        raise UserError(str(error)) from None
    if groups > MAX_GROUPS:
        raise UserError(f"{groups} groups are past the limit of {MAX_GROUPS} for this analysis.")
    given = [*settings["axis_names"], "", ""]
    return replace(
        curves, axis_names=(given[0] or curves.axis_names[0], given[1] or curves.axis_names[1])
    )
