"""A cell's pictures, taken into the page itself, so that it loads nothing from elsewhere."""

import re
from base64 import b64encode
from typing import Any
from urllib.parse import unquote

from .. import ROOT
from .markdown import MarkdownError

SUFFIXES = {
    **{"image/png": ".png", "image/jpeg": ".jpg", "image/gif": ".gif"},
    **{"image/svg+xml": ".svg", "image/webp": ".webp"},
}
_KINDS = {suffix: kind for kind, suffix in SUFFIXES.items()} | {".jpeg": "image/jpeg"}


def embedded(address: str, cell: Any) -> str:
    """The picture as a data URL."""
    if re.match(rf"data:({'|'.join(map(re.escape, SUFFIXES))});base64,", address):
        return address
    address = unquote(address)
    if address.startswith("attachment:"):
        bundle = cell.get("attachments", {}).get(address.removeprefix("attachment:"), {})
        if not (url := of_bundle(bundle)):
            raise MarkdownError(f"the cell has no picture attached as {address}")
        return url
    file = (ROOT / "notebooks" / address).resolve()
    if re.match(r"[a-zA-Z][\w+.-]*:|//", address) or not file.is_relative_to(ROOT):
        raise MarkdownError(
            f"the picture {address[:80]} is no file of the checkout: copy it there, and give its "
            "path from notebooks/"
        )
    if not file.is_file():
        raise MarkdownError(f"there is no picture {address}, counting from notebooks/")
    if file.suffix.lower() not in _KINDS:
        raise MarkdownError(f"the picture {address} must be PNG, JPEG, GIF, SVG or WebP")
    content = b64encode(file.read_bytes()).decode()
    return f"data:{_KINDS[file.suffix.lower()]};base64,{content}"


def of_bundle(bundle: dict[str, str]) -> str | None:
    """The data URL of an output's or an attachment's picture."""
    for kind in filter(bundle.__contains__, SUFFIXES):
        content = bundle[kind]
        if content.lstrip().startswith("<"):  # SVG is kept as text.
            content = b64encode(content.encode()).decode()
        return f"data:{kind};base64,{''.join(content.split())}"
    return None
