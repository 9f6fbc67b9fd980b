"""Which fonts the report needs. Typst itself would print a box for a character that none has."""

import typst

from .. import UserError


def fonts_for(text: str) -> typst.Fonts:
    """Typst's own, so that the pages are the same on any machine, unless those lack a character."""
    characters = sorted(one for one in set(text) if not one.isascii() and one.isprintable())
    own = typst.Fonts(include_system_fonts=False)
    if _can_show("".join(characters), own):
        return own
    everything = typst.Fonts()
    if missing := [one for one in characters if not _can_show(one, everything)]:
        named = ", ".join(f"{one} (U+{ord(one):04X})" for one in missing[:20])
        raise UserError(
            f"the report has characters that no font on this machine has: {named}"
            f"{' and more' if missing[20:] else ''}. Install a font for them, such as Noto."
        )
    return everything


def _can_show(characters: str, fonts: typst.Fonts) -> bool:
    """The standard PDF/A forbids such boxes, so asking for it finds them."""
    dated = "#set document(date: datetime(year: 2000, month: 1, day: 1))"
    try:
        source = f'{dated}\n#"{" ".join(characters)}"'.encode()
        typst.compile(source, font_paths=fonts, pdf_standards=["a-2b"])
    except typst.TypstError:
        return False
    return True
