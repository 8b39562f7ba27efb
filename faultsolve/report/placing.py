"""Where a diagram's vertices go: at the file's positions where those are of use, and else by their distances."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from faultsolve.report.svg import free_spot
from faultsolve.zx.diagram import Diagram

SPACING = 46
_SMALL = 340
"""A small diagram grows towards this size."""


def given(diagram: Diagram, vertices: Sequence[int], *, squeeze: bool = False) -> dict[int, complex] | None:
    """The file's positions in pixels, or None if many are missing or coincide. `squeeze` closes empty bands."""
    own = {v: complex(*at) for v in vertices if (at := diagram.vertices[v].position) is not None}
    first = {at: v for v, at in reversed(own.items())}
    if not first or len(first) < 0.8 * len(vertices):
        return None
    if squeeze:
        xs, ys = _closed([at.real for at in first]), _closed([at.imag for at in first])
        own = {v: complex(xs[at.real], ys[at.imag]) for v, at in own.items()}
    placed = _scaled({v: own[v] for v in first.values()})
    if max(extent(placed)) > 400 * SPACING:
        return None
    taken, loose = list(placed.values()), set(vertices) - placed.keys()
    neighbours = {a: b for u, v, _, _ in diagram.edges for a, b in ((u, v), (v, u)) if a in loose and b in placed}
    for v in sorted(loose):
        anchor = first.get(own[v], v) if v in own else neighbours.get(v, v)
        placed[v] = free_spot(placed.get(anchor, taken[-1]), taken, 26)
    return placed


def extent(placed: Mapping[int, complex]) -> tuple[float, float]:
    points = np.array(list(placed.values()) or [0j])
    return float(np.ptp(points.real)), float(np.ptp(points.imag))


def _closed(values: Sequence[float]) -> dict[float, float]:
    """The values in the same order, with no gap wider than the usual one."""
    distinct = np.unique(values)
    gaps = np.diff(distinct)
    closed = np.cumsum(np.minimum(gaps, max(1.0, float(np.median(gaps))))) if len(gaps) else gaps
    return dict(zip(distinct.tolist(), [0.0, *closed.tolist()], strict=True))


def _scaled(placed: Mapping[int, complex]) -> dict[int, complex]:
    """Distinct points, scaled so that most are `SPACING` or more from the next."""
    if len(placed) < 2:
        return dict.fromkeys(placed, 0j)
    points = np.array(list(placed.values()))
    nearest = [np.partition(abs(points - point), 1)[1] for point in points]
    scale = SPACING / max(float(np.quantile(nearest, 0.3)), 1e-9)
    scale *= min(2.2, max(1.0, _SMALL / max(scale * max(extent(placed)), 1)))
    return {v: (at - points[0]) * scale for v, at in placed.items()}


def computed(diagram: Diagram, vertices: Sequence[int]) -> dict[int, complex]:
    """Positions whose distances follow those in the graph, by stress majorisation, with the inputs on the left."""
    if len(vertices) < 2:
        return dict.fromkeys(vertices, 0j)
    index = {v: k for k, v in enumerate(vertices)}
    wanted = _distances([(index[u], index[v]) for u, v, _, _ in diagram.edges if u in index and v in index], len(index))
    squares = wanted**2
    values, vectors = np.linalg.eigh(squares.mean(0) + squares.mean(1)[:, None] - squares.mean() - squares)
    axes = vectors[:, -2:] * np.sqrt(abs(values[-2:]) / 2)
    points = axes[:, 1] + 1j * axes[:, 0] + 0.05 * np.exp(2.4j * np.arange(len(index)))  # Twins start apart.
    weights = np.divide(1, squares, out=np.zeros_like(squares), where=squares > 0)
    inverse = np.linalg.pinv(np.diag(weights.sum(1)) - weights, hermitian=True)
    for _ in range(80):
        apart = points[:, None] - points
        pull = (weights * wanted * apart / np.maximum(abs(apart), 1e-9)).sum(1)
        points = inverse @ pull.real + 1j * (inverse @ pull.imag)
    ins, outs = ([points[index[v]] for v in side if v in index] for side in (diagram.inputs, diagram.outputs))
    if ins and outs and abs(way := np.mean(outs) - np.mean(ins)) > 0.1:
        points *= abs(way) / way
    taken: list[complex] = []
    scale = max(56.0, min(100.0, _SMALL / max(1.0, float(np.ptp(points.real)))))
    return {v: free_spot(complex(points[k]) * scale, taken, 22) for v, k in index.items()}


def _distances(edges: Sequence[tuple[int, int]], count: int) -> NDArray[np.float64]:
    """The lengths of shortest paths. Separate pieces count as a little further apart than any two others."""
    lengths = np.full((count, count), np.inf)
    for u, v in edges:
        lengths[u, v] = lengths[v, u] = 1
    np.fill_diagonal(lengths, 0)
    for via in range(count):
        np.minimum(lengths, lengths[:, via, None] + lengths[via], out=lengths)
    return np.minimum(lengths, lengths[np.isfinite(lengths)].max() + 1)
