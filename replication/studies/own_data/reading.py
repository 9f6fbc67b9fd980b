"""A reader's file, read under the workflow's settings."""

from ecfpaper import Curves, read_curves

from ... import Settings, UserError
from ...datasets import EXAMPLE
from ...engine import MAX_GROUPS, gather
from ...files import locate
from ...settings import READING


def read(settings: Settings) -> Curves:
    """The curves, once they are known to be fit for the tests."""
    name = settings["data"] or EXAMPLE
    try:
        curves = read_curves(locate(name), **{key: settings[key] for key in READING})
        groups = len(gather([curves], None, None).groups)
    except (ValueError, OSError) as error:
        raise UserError(str(error)) from None
    if groups > MAX_GROUPS:
        raise UserError(f"{groups} groups are past the limit of {MAX_GROUPS} for this analysis.")
    return curves
