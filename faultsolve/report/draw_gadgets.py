"""Fault gadgets as the paper lines them up: a wire for each leg or detector, and a column of Pauli boxes for each."""

from collections.abc import Mapping, Sequence
from typing import Any

from faultsolve.report import svg
from faultsolve.report.markup import Content
from faultsolve.report.svg import Picture

_MOST_WIRES = 24
_COLUMN, _ROW = 27, 25
Gadget = Mapping[str, Any]
"""The JSON of a gadget: its `pauli`, its `weight` and perhaps its `detectors`."""


def gadgets(groups: Mapping[str, Sequence[Gadget]], most: int) -> Picture:
    """Up to `most` gadgets of each named group, from left to right."""
    shown = {name: [(_targets(g), g["weight"]) for g in group[:most]] for name, group in groups.items() if group}
    legs = max((len(group[0]["pauli"]) for group in groups.values() if group), default=0)
    wires = {wire for group in shown.values() for targets, _ in group for wire in targets}
    wires |= {(False, leg) for leg in range(legs if legs <= 16 else 0)}
    rows = {wire: 1j * _ROW * (row + 1) for row, wire in enumerate(sorted(wires)[:_MOST_WIRES])}
    columns: list[Content] = []
    x = 0.0
    for name, group in shown.items():
        columns.append(svg.text(name, x + 8 - 22j, "fs-bold", "start"))
        for column, (targets, weight) in enumerate(group):
            top = x + 18 + _COLUMN * column
            boxes = {top + rows[wire]: pauli for wire, pauli in targets.items() if wire in rows}
            columns += [svg.path("fs-wire", [svg.line(top + 8j, *boxes)]), svg.text(weight, top)]
            columns += [[svg.box(at, 17, 17, f"fs-{p}"), svg.text(p, at, "fs-phase")] for at, p in boxes.items()]
        x += max(_COLUMN * len(group), 8 * len(name)) + 20
    body = [
        svg.path("fs-ideal", (svg.line(y, x + y) for y in rows.values())),
        [svg.text(f"D{k}" if inner else f"leg {k}", y - 6, "fs-small", "end") for (inner, k), y in rows.items()],
        svg.text("weight", -6, "fs-small", "end"),
        columns,
    ]
    words = ["Each column is a fault gadget, under its weight."]
    words += [f"{name}: the first {most} of {len(g):,} are drawn." for name, g in groups.items() if len(g) > most]
    if len(wires) > len(rows):
        words.append(f"{len(wires) - len(rows):,} more wires are left out.")
    return svg.framed(body, [-50 - 24j, x + 1j * _ROW * len(rows)], 6 + 12j, " ".join(words))


def _targets(gadget: Gadget) -> dict[tuple[bool, int], str]:
    """The Pauli on each (whether it is a detector, its number)."""
    legs = {(False, leg): pauli for leg, pauli in enumerate(gadget["pauli"]) if pauli != "I"}
    return legs | {(True, detector): "X" for detector in gadget.get("detectors", ())}
