"""`motifloom inspect`: what a file holds."""

import json
from pathlib import Path

from .parsing import Parser


def run(words: list[str]) -> int:
    parser = Parser(prog="motifloom inspect", description="Describe a file as one JSON object.")
    parser.add_argument("file", type=Path, metavar="FILE")
    path = parser.parse_args(words).file

    from ..engine.inspection import describe_file

    print(json.dumps(describe_file(path)._asdict()))
    return 0
