"""Families of diagrams, with unit edge flips, whose fault equivalence is known."""

import random
from collections.abc import Container, Iterator
from dataclasses import replace

from faultsolve.zx.builder import Builder
from faultsolve.zx.diagram import Diagram

Site = tuple[int, int]


def spider(legs: int) -> Diagram:
    build = Builder("spider")
    centre = build.z()
    for _ in range(legs):
        build.output(centre)
    return build.diagram()


def ring(legs: int) -> Diagram:
    """A ring of spiders with one leg each. The legs are the first edges."""
    build = Builder("ring")
    spiders = [build.z() for _ in range(legs)]
    for v in spiders:
        build.output(v)
    for i, v in enumerate(spiders):
        build.edge(spiders[i - 1], v)
    return build.diagram()


def split_cat(half: int, rungs: int) -> Diagram:
    """Two spiders of `half` legs each, with `rungs` pairs of legs joined."""
    build = Builder("split cat")
    joints = []
    for _ in range(2):
        centre = build.z()
        for leg in range(half):
            if leg < rungs:
                joints.append(build.z())
                build.edge(centre, joints[-1])
            build.output(joints[-1] if leg < rungs else centre)
    for left, right in zip(joints[:rungs], joints[rungs:], strict=True):
        build.edge(left, right)
    return build.diagram()


def plaquettes(d: int) -> Iterator[tuple[str, Site, list[Site]]]:
    """The rotated surface code's checks, X first: (basis, its upper left corner, its data qubits going round)."""
    for basis in "XZ":
        for x in range(-1, d):
            for y in range(-1, d):
                corners = [(x, y), (x + 1, y), (x + 1, y + 1), (x, y + 1)]
                data = [(i, j) for i, j in corners if 0 <= i < d and 0 <= j < d]
                along = y if basis == "X" else x
                if "XZ"[(x + y) % 2] == basis and (len(data) == 4 or (len(data) == 2 and along in (-1, d - 1))):
                    yield basis, (x, y), data


def surface_rounds(d: int, rounds: int, ringed: bool, left_open: Container[int] = ()) -> Diagram:
    """Rounds of surface-code checks, each a post-selected spider, or a 4-ring where it has four legs.

    The rings are numbered in order, and those `left_open` lack an edge. Data vertices have the same ids either way.
    """
    build = Builder(f"surface code, d={d}")
    wires = {(x, y): build.input() for x in range(d) for y in range(d)}
    checks = []
    for basis, _, data in list(plaquettes(d)) * rounds:
        taps = [build.z() if basis == "Z" else build.x() for _ in data]
        for site, tap in zip(data, taps, strict=True):
            build.edge(wires[site], tap)
            wires[site] = tap
        checks.append((build.x if basis == "Z" else build.z, taps))
    for end in wires.values():
        build.output(end)
    rings = 0
    for add, taps in checks:
        hubs = [add() for _ in taps] if ringed and len(taps) == 4 else [add()] * len(taps)
        for tap, hub in zip(taps, hubs, strict=True):
            build.edge(tap, hub)
        if len(set(hubs)) == 4:
            for k in range(rings in left_open, 4):
                build.edge(hubs[k - 1], hubs[k])
            rings += 1
    return build.diagram()


def shuffled(diagram: Diagram, rng: random.Random) -> Diagram:
    """An edge-flip diagram with fresh vertex ids and edge order."""
    ids = dict(zip(diagram.vertices, rng.sample(range(4 * len(diagram.vertices)), len(diagram.vertices)), strict=True))
    edges = [edge._replace(u=ids[edge.u], v=ids[edge.v]) for edge in diagram.edges]
    return replace(
        diagram,
        vertices=dict(sorted((ids[v], vertex) for v, vertex in diagram.vertices.items())),
        edges=tuple(rng.sample(edges, len(edges))),
        inputs=tuple(ids[v] for v in diagram.inputs),
        outputs=tuple(ids[v] for v in diagram.outputs),
    )
