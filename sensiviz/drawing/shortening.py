"""Shorten names for a chart or a list, so that those which differ still do."""

from collections import Counter
from collections.abc import Sequence
from itertools import takewhile

from sensiviz.wording import shortened


def told_apart(texts: Sequence[str], most: int) -> list[str]:
    """Where cutting out the middle makes two alike, what they share at the start goes instead."""
    shown = [shortened(text, most) for text in texts]
    for short, count in Counter(shown).items():
        rivals = {text for text, own in zip(texts, shown, strict=True) if own == short} if count > 1 else ()
        if len(rivals) > 1:
            first, last = min(rivals), max(rivals)
            shared = "".join(
                a for a, _ in takewhile(lambda ab: ab[0] == ab[1], zip(first, last, strict=False))
            )
            start = max(shared.rfind(" ") + 1, len(shared) - most // 4)
            for k in (k for k, text in enumerate(texts) if text in rivals):
                rest = texts[k][start:]
                tail = rest if len(rest) <= most // 2 else f"{rest[: most // 2]}…"
                shown[k] = f"{shared[: max(0, min(start, most - len(tail) - 1))]}…{tail}"
    return shown if len(set(shown)) == len(set(texts)) else list(texts)
