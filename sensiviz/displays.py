"""The short tables by which a notebook shows a network, beliefs or a sensitivity."""

from collections.abc import Iterable, Sequence
from html import escape
from itertools import islice

from sensiviz.wording import shortened

MOST_ROWS = 12
MOST_STATES = 8


def html_table(caption: str, header: Sequence[str], rows: Iterable[Sequence[str]], count: int) -> str:
    """The first few of `count` rows. The first cell of each names it."""

    def line(cells: Sequence[str], tag: str) -> str:
        tags = ["th", *[tag] * (len(cells) - 1)]
        return "<tr>{}</tr>".format(
            "".join(
                f'<{own} style="text-align: left">{escape(shortened(cell, 160))}</{own}>'
                for own, cell in zip(tags, cells, strict=True)
            )
        )

    body = "".join(line(row, "td") for row in islice(rows, MOST_ROWS))
    rest = f"<p>… and {count - MOST_ROWS:,} more</p>" * (count > MOST_ROWS)
    # The classes keep MathJax from reading dollar signs as formulas.
    return (
        f'<div class="tex2jax_ignore mathjax_ignore"><p>{escape(caption)}</p>'
        f"<table><thead>{line(header, 'th')}</thead><tbody>{body}</tbody></table>{rest}</div>"
    )
