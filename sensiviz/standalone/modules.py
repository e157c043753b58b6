"""The modules and styles of web/, ready to stand inside one page. There is no build step."""

import posixpath
import re
from functools import cache
from urllib.parse import quote

from sensiviz.paths import WEB

_IMPORT = re.compile(r'^((?:import .*|\}) from )"(\.[^"]*)";$', re.MULTILINE)
_COMMENT = re.compile(r"^\s*/\*(?:(?!\*/).)*\*/$", re.MULTILINE | re.DOTALL)  # on lines of its own
_AS_THEY_ARE = " !$&'()*+,/:;=>?@[]^`{|}"


@cache
def import_map(*entries: str) -> dict[str, str]:
    """Each module that the entries need, by its path, as a `data:` address."""
    found, pending = dict[str, str](), list(entries)
    while pending:
        if (name := pending.pop()) not in found:
            text, imported = _module(name)
            found[name] = f"data:text/javascript;charset=utf-8,{quote(text, _AS_THEY_ARE)}"
            pending += imported
    return found


def styles(*names: str) -> str:
    return "\n".join(map(_bare, names))


def _module(name: str) -> tuple[str, list[str]]:
    """A `data:` address has no folder, so each import gets the whole path."""
    imported = []

    def whole(match: re.Match[str]) -> str:
        imported.append(posixpath.normpath(posixpath.join(posixpath.dirname(name), match[2])))
        return f'{match[1]}"{imported[-1]}";'

    return _IMPORT.sub(whole, _bare(name)), imported


def _bare(name: str) -> str:
    lines = _COMMENT.sub("", (WEB / name).read_text(encoding="utf-8")).split("\n")
    return "\n".join(filter(None, (line.lstrip(" ") for line in lines)))
