"""Which format a file is in. Each reader is imported only when a file needs it."""

from __future__ import annotations

import re
from pathlib import PurePath
from typing import TYPE_CHECKING

from faultsolve.formats.files import decode

if TYPE_CHECKING:
    from faultsolve.formats.circuit import Circuit
    from faultsolve.formats.code import Code
    from faultsolve.formats.dem import Dem
    from faultsolve.formats.graph import Graph, Rewrites

_DEM = re.compile(r"^[ \t]*(error|logical_observable|shift_detectors|detector\b[^#\n]*\sD\d)", re.I | re.M)


def parse(data: bytes, name: str, *, kind: str | None = None) -> Circuit | Dem | Graph | Rewrites | Code:
    """The record in a file's content."""
    text = decode(data, name)
    suffix = PurePath(name).suffix.lower()
    if suffix not in (".stim", ".dem") and text.lstrip().startswith("{"):
        from faultsolve.formats import pyzx_json

        return pyzx_json.read(text, name)
    if suffix == ".dem" or (suffix != ".stim" and _DEM.search(text)):
        from faultsolve.formats import dem

        return dem.read(text, name)
    from faultsolve.formats import stim_circuit

    return stim_circuit.read(text, name)
