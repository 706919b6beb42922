"""YAML documents: reading them within limits, their keys, their ranges, and values addressed by path."""

import dataclasses
import re
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from porowave._errors import InputError, brief, not_one_of, within
from porowave.files._text import MEGABYTE, canonical, read_text
from porowave.files._units import read_quantity
from porowave.media._medium import Medium
from porowave.media._parameters import Parameters

MOST_BYTES = 2 * MEGABYTE
MOST_DEPTH = 20
MOST_VALUES = 1_000_000
MOST_POINTS = 100_000_000


def read_yaml(path: Path) -> Any:
    return parse_yaml(read_text(path, MOST_BYTES), path)


def parse_yaml(text: str, source: object) -> Any:
    from ruamel.yaml import YAML, YAMLError
    from ruamel.yaml.composer import MaxDepthExceededError

    parser = YAML(typ="safe", pure=True)
    parser.max_depth = MOST_DEPTH
    with within(file=source):
        try:
            document = parser.load(re.sub(r"[ \t]+$", "", text, flags=re.MULTILINE) if "\t\n" in text else text)
        except (MaxDepthExceededError, RecursionError):
            raise InputError(f"nests deeper than the limit of {MOST_DEPTH} levels") from None
        except (YAMLError, ValueError, TypeError) as error:
            raise _syntax_error(error, text) from None
        _check_size(document)
    return document


def _syntax_error(error: Exception, text: str) -> InputError:
    mark = getattr(error, "problem_mark", None)
    problem = str(getattr(error, "problem", None) or error).split(" with value")[0].splitlines()[0]
    line = text.split("\n")[mark.line : mark.line + 1] if mark else []
    mend = "check the indentation and brackets, and put quotes round text that holds ': ' or starts with a symbol"
    if "duplicate key" in problem:
        mend = "keep one of them"
    elif "\t" in "".join(line):
        mend = "use spaces, not tabs"
    return InputError(f"{problem}; {mend}", f"line {mark.line + 1}" if mark else "")


def _check_size(document: Any) -> None:
    """Aliases let a small file expand without bound."""
    level, seen = [document], 0
    for _ in range(MOST_DEPTH + 1):
        containers = [item for item in level if isinstance(item, dict | list)]
        seen += sum(map(len, containers))
        if seen > MOST_VALUES:
            raise InputError(f"expands to more than the limit of {MOST_VALUES:,} values")
        level = [child for item in containers for child in (item.values() if isinstance(item, dict) else item)]
    if level:
        raise InputError(f"nests deeper than the limit of {MOST_DEPTH} levels")


def keyed(mapping: Any, known: Collection[str] | None = None, required: Collection[str] = ()) -> dict[str, Any]:
    """A mapping with its keys in canonical form, none unknown, repeated or missing."""
    if not isinstance(mapping, Mapping):
        example = f" such as {', '.join(list(known)[:4])}" if known else ""
        raise InputError(f"expected 'key: value' pairs{example}, not {brief(mapping)}")
    result: dict[str, Any] = {}
    for written, value in mapping.items():
        key = canonical(written)
        if known is not None and key not in known:
            if value is None and key[:1].isdigit():
                raise InputError("inside { } a comma ends the value; write a decimal point, or quote the number", key)
            raise InputError(not_one_of("key", written, known), str(written))
        if key in result:
            raise InputError("is a duplicate key, as letter case does not count; keep one of them", str(written))
        result[key] = value
    for key in required:
        if key not in result:
            raise InputError("is missing; add it", key)
    return result


def is_list(value: Any) -> bool:
    return isinstance(value, Sequence | np.ndarray) and not isinstance(value, str) and getattr(value, "ndim", 1) > 0


@dataclasses.dataclass(frozen=True)
class Range:
    """{from, to, points, spacing}, not yet expanded, so that its size can be refused first."""

    start: float
    stop: float
    points: int
    is_log: bool
    is_bare: bool

    def __len__(self) -> int:
        return self.points

    def __array__(self, dtype: Any = None, copy: Any = None) -> np.ndarray:
        return (np.geomspace if self.is_log else np.linspace)(self.start, self.stop, self.points)


def read_range(mapping: Any, unit: str) -> Range:
    keys = keyed(mapping, ("from", "to", "points", "spacing"), required=("from", "to", "points"))
    numbers = {}
    for key in ("from", "to", "points"):
        with within(key):
            numbers[key] = read_quantity(keys[key], "" if key == "points" else unit)
            if not np.isfinite(numbers[key][0]):
                raise InputError("must be finite")
    (start, start_bare), (stop, stop_bare), (points, _) = numbers.values()
    if points > MOST_POINTS:
        problem = (
            f"{points:,.0f} is over the limit of {MOST_POINTS:,} on one axis, whose results would not fit in memory"
        )
        raise InputError(f"{problem}; ask for fewer, or see docs/sweeps.md for solving in parts", "points")
    if points != int(points) or points < 1 + (start != stop):
        raise InputError(f"must be a whole number from 2 up, not {points:g}", "points")
    spacing = canonical(keys.get("spacing", "linear"))
    if spacing not in ("linear", "log"):
        raise InputError(not_one_of("spacing", keys["spacing"], ("linear", "log")), "spacing")
    if spacing == "log" and min(start, stop) <= 0:
        raise InputError("log spacing needs 'from' and 'to' above 0", "spacing")
    return Range(start, stop, int(points), spacing == "log", start_bare or stop_bare)


def read_axis(value: Any, unit: str) -> Range | np.ndarray:
    """A value, a list or a range."""
    if isinstance(value, Mapping):
        return read_range(value, unit)
    if isinstance(value, np.ndarray):
        return np.atleast_1d(value)
    return np.array([read_quantity(item, unit)[0] for item in (value if is_list(value) else [value])])


def as_mapping(value: Any) -> Any:
    """Python media and layers as the mappings that a file would hold; their numbers are SI beyond doubt."""
    if not isinstance(value, Parameters):
        return value
    mapping: dict[str, Any] = {"kind": type(value)} if isinstance(value, Medium) else {}
    for field in dataclasses.fields(value):
        item = getattr(value, field.name)
        is_number = isinstance(item, float) and "quantity" in field.metadata
        mapping[field.name] = in_si(item, field.metadata["quantity"].unit) if is_number else item
    return {key: item for key, item in mapping.items() if item is not None}


def in_si(number: float, unit: str) -> str:
    return f"{float(number):.17e} {unit}"


def with_value(node: Any, path: str, value: Any) -> tuple[Any, str]:
    """A copy of the document with `value` at the dotted `path`, and that path as the document spells it."""
    node = as_mapping(node)
    head, _, rest = path.strip().partition(".")
    if is_list(node):
        if not re.fullmatch(r"\d{1,9}", head) or int(head) >= len(node):
            raise InputError(f"there is no entry {head!r}; entries count from 0 to {len(node) - 1}")
        copy: Any = list(node)
        key: Any = int(head)
    elif isinstance(node, Mapping):
        copy = dict(node)
        # A name may itself hold dots.
        found = [key for key in node if f"{canonical(path)}.".startswith(f"{canonical(key)}.")]
        if not found and rest:
            raise InputError(not_one_of("key", head, [str(key) for key in node]))
        key = max(found, key=lambda key: len(str(key))) if found else canonical(head)
        rest = ".".join(path.split(".")[str(key).count(".") + 1 :])
    else:
        raise InputError(f"{brief(node)} has no {head!r} inside it; for a named medium use the path media.NAME.{path}")
    if not rest:
        copy[key] = value
        return copy, canonical(key)
    copy[key], tail = with_value(copy[key], rest, value)
    return copy, f"{canonical(key)}.{tail}"
