"""A reader's file, read under the workflow's settings."""

import warnings

from ecfpaper import Curves, RepeatedIdWarning, read_curves

from ... import Settings, UserError
from ...datasets import EXAMPLE
from ...engine import MAX_GROUPS, gather
from ...files import locate
from ...settings import READING


def read(settings: Settings) -> tuple[Curves, RepeatedIdWarning | None]:
    """The curves, once they are known to be fit for the tests, and any doubt about their ids."""
    name = settings["data"] or EXAMPLE
    try:
        with warnings.catch_warnings(record=True, action="always") as caught:
            curves = read_curves(locate(name), **{key: settings[key] for key in READING})
        groups = len(gather([curves], None, None).groups)
    except (ValueError, OSError) as error:
        raise UserError(str(error)) from None
    if groups > MAX_GROUPS:
        raise UserError(f"{groups} groups are past the limit of {MAX_GROUPS} for this analysis.")
    doubts = (one.message for one in caught if isinstance(one.message, RepeatedIdWarning))
    return curves, next(doubts, None)
