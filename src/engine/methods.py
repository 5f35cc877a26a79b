"""Every method by its name. Finders are listed in `finders`, and ensembles in `ensembles`."""

from .core.method import Method
from .core.result import SCAN
from .ensembles import ENSEMBLES
from .finders import FINDERS
from .finders.positional import POSITIONAL
from .runtime.errors import InputError

METHODS: dict[str, Method] = {method.name: method for method in (*ENSEMBLES, *FINDERS, POSITIONAL)}


def method_named(name: str) -> Method:
    """Raises `InputError` for a name that is none."""
    if name not in METHODS:
        raise InputError(f"There is no method “{name}”. The methods are {', '.join(METHODS)}.")
    return METHODS[name]


def method_label(name: str) -> str:
    """What to call it in the window and in figures. An ensemble's member may also be a file, which keeps its name."""
    return METHODS[name].label if name in METHODS else "Scan" if name == SCAN else name
