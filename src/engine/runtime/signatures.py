"""numba's argument types as text, and back: `int64`, `uint8:C1:readonly`, `module:Tuple(float64:C2, bool)`."""

import pkgutil
import re
from collections.abc import Iterable
from typing import Any

from numba import types


def signature_text(kinds: Iterable[Any]) -> str:
    return ", ".join(map(_type_text, kinds))


def _type_text(kind: Any) -> str:
    if isinstance(kind, types.Array):
        limits = ":readonly" * (not kind.mutable) + ":unaligned" * (not kind.aligned)
        return f"{kind.dtype}:{kind.layout}{kind.ndim}{limits}"
    if isinstance(kind, types.BaseNamedTuple):
        named = kind.instance_class
        return f"{named.__module__}:{named.__name__}({signature_text(kind.types)})"
    return f"({signature_text(kind.types)})" if isinstance(kind, types.BaseTuple) else str(kind)


def read_signature(text: str) -> tuple[Any, ...]:
    open_tuples: list[tuple[str, list[Any]]] = [("", [])]
    for word in re.findall(r"[\w.:]*\(|[\w:]+|\)", text):
        if word.endswith("("):
            open_tuples.append((word[:-1], []))
        elif word == ")":
            name, members = open_tuples.pop()
            named = pkgutil.resolve_name(name) if name else None
            open_tuples[-1][1].append(types.BaseTuple.from_types(members, named))
        else:
            open_tuples[-1][1].append(_number_or_array(word))
    return tuple(open_tuples[0][1])


def _number_or_array(word: str) -> Any:
    name, *array = word.split(":")
    number = types.boolean if name == "bool" else getattr(types, name)
    if not array:
        return number
    layout, dimensions = array[0][0], array[0][1:]
    return types.Array(number, int(dimensions), layout, "readonly" in array, aligned="unaligned" not in array)
