"""What tomllib lacks: leniency, the line of a key, and writing."""

import json
import re
import tomllib
from contextlib import suppress
from typing import Any

from .settings import BadSetting, Key

VERBATIM = re.compile(r'''("""[\s\S]*?"""|"(?:\\.|[^"\\\n])*"|'[^'\n]*'|#.*)''')
FORTRAN_EXPONENT = re.compile(r"(?<![\w.])([\d.]*\d)d([+-]?\d+)\b")


def parse(text: str) -> dict[str, Any]:
    """Keys and words may be in any letter case, and numbers may have a D for an exponent."""
    parts = VERBATIM.split(text)
    parts[::2] = (FORTRAN_EXPONENT.sub(r"\1e\2", part.lower()) for part in parts[::2])
    try:
        return tomllib.loads("".join(parts))
    except (RecursionError, ValueError) as error:
        raise BadSetting((), str(error)) from error


def line_of(text: str, key: Key) -> int | None:
    """Where a key is set: in the first statement after which the text holds it."""
    lines, start = text.split("\n"), 0
    name = next((part for part in reversed(key) if isinstance(part, str)), "")
    for end in range(1, len(lines) + 1):
        with suppress(BadSetting):  # a statement may span lines
            if _holds(parse("\n".join(lines[:end])), key):
                naming = [index for index in range(start, end) if name in lines[index].lower()]
                return 1 + (naming[0] if len(naming) == 1 else start)
            start = end
    return None


def dotted(key: Key) -> str:
    """Lists count from 1, as people do."""
    parts = (f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in key)
    return "".join(parts).lstrip(".")


def written(table: dict[str, Any], path: str = "") -> str:
    lines, sections = [], []
    for name, value in table.items():
        if isinstance(value, dict):
            sections.append(f"\n[{path}{name}]\n{written(value, f'{path}{name}.')}")
        elif isinstance(value, list) and value and isinstance(value[0], dict):
            sections += [f"\n[[{path}{name}]]\n{written(row, f'{path}{name}.')}" for row in value]
        else:  # JSON's numbers, strings and lists are TOML's too
            lines.append(f"{name} = {json.dumps(value, ensure_ascii=False)}\n")
    return "".join(lines + sections)


def _holds(data: Any, key: Key) -> bool:
    try:
        for part in key:
            data = data[part]
    except (KeyError, IndexError, TypeError):
        return False
    return True
