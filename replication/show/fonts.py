"""Fonts of the system's, for the characters in a figure that Matplotlib's own font lacks."""

import re
import warnings
from collections.abc import Callable
from contextlib import suppress

from matplotlib import font_manager
from matplotlib.figure import Figure
from matplotlib.text import Text

from .text import WARNING, remark


def with_fonts(figure: Figure, draw: Callable[[], bytes]) -> bytes:
    """`draw` is called again if a character was missing. One that no font has is named."""
    content, missing = _drawn(draw)
    if missing and not hasattr(figure, "has_borrowed_fonts"):
        _lend_fonts(figure, missing)
        figure.has_borrowed_fonts = True  # type: ignore[attr-defined]
        content, missing = _drawn(draw)
        if missing:
            named = ", ".join(f"{one} (U+{ord(one):04X})" for one in sorted(missing)[:20])
            remark(
                f"{WARNING}a figure shows boxes, since no font on this machine has {named}. "
                "Install a font for them, such as Noto."
            )
    return content


def _drawn(draw: Callable[[], bytes]) -> tuple[bytes, set[str]]:
    with warnings.catch_warnings(record=True) as caught:
        warnings.filterwarnings("always", "Glyph .* missing")
        warnings.filterwarnings("ignore", "Matplotlib currently does not support")
        content = draw()
    missing = set()
    for one in caught:
        if glyph := re.match(r"Glyph (\d+) .*missing", str(one.message), re.DOTALL):
            missing.add(chr(int(glyph[1])))
        else:
            warnings.warn_explicit(one.message, one.category, one.filename, one.lineno)
    return content, {one for one in missing if one.isprintable()}


def _lend_fonts(figure: Figure, characters: set[str]) -> None:
    """Let all the figure's text fall back on whichever fonts have these characters."""
    families = []
    for file in sorted(font_manager.findSystemFonts()):
        with suppress(RuntimeError, OSError):  # Matplotlib cannot read every font.
            font = font_manager.get_font(file)
            found = {one for one in characters if font.get_char_index(ord(one))}
            if found and font.scalable:
                font_manager.fontManager.addfont(file)
                families.append(font.family_name)
                characters = characters - found
        if not characters:
            break
    for text in figure.findobj(Text):
        text.set_fontfamily([*text.get_fontfamily(), *families])
