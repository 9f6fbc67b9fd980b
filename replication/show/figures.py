"""A figure in a notebook, with its caption."""

import html
from base64 import b64encode
from typing import Any

from ..files import destination
from .text import caption_html, publish


def figure(drawn: Any, name: str | None = None, *, caption: str, number: str | None = None) -> None:
    """Show a Matplotlib figure. One with a `name` is saved too, and a link to `#name` refers to it.

    `number` is the one that it has in the original paper.
    """
    from IPython.display import display

    from .style import as_png, save

    if name and (file := destination(f"figures/{name}.png")):
        png = save(drawn, file.with_suffix(""))
    else:
        png = as_png(drawn, dpi=110)
    if drawn.canvas.manager:  # pyplot made it, and Jupyter would show it a second time.
        from matplotlib.pyplot import close

        close(drawn)
    text = caption_html("Figure", caption, number)
    metadata = {
        "image/png": {"width": round(100 * drawn.get_figwidth()), "alt": caption},
        "figure": {"name": name, "number": number, "caption": text},
    }
    data = {"image/png": b64encode(png).decode(), "text/plain": "<Figure>"}
    if name:
        publish(f'<a class="anchor" id="{html.escape(name)}"></a>', "")
    display(data, metadata=metadata, raw=True)
    publish(f'<p class="caption" style="max-width:52em"><i>{text}</i></p>', caption)
