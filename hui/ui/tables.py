"""Tables of figures that scroll inside their own frame."""

from collections.abc import Iterable, Sequence
from html import escape

from django.utils.safestring import SafeString, mark_safe


def figure_table(
    caption: str, headers: Sequence[object], rows: Iterable[Sequence[object]]
) -> SafeString:
    """Each row's first cell is its heading, and the rest are right-aligned. Text is escaped."""
    head = "".join([f'<th scope="col">{escape(str(header))}' for header in headers])
    body = "".join(
        [f'<tr><th scope="row">{"<td>".join([escape(str(cell)) for cell in row])}' for row in rows]
    )
    return mark_safe(frame(caption, f"<thead><tr>{head}<tbody>{body}", "figures"))


def frame(caption: str, markup: str, kind: str) -> str:
    label = escape(str(caption))
    return (
        f'<div class="frame" role="group" tabindex="0" aria-label="{label}">'
        f'<table class="{kind}"><caption class="unseen">{label}</caption>{markup}</table></div>'
    )
