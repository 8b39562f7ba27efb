"""Positions for vertices that have none, and boundary order from positions.

A position is (x, y) with y growing downwards, which is PyZX's (row, qubit).
"""

from collections import Counter, defaultdict, deque
from collections.abc import Callable, Iterable
from dataclasses import replace

from faultsolve.formats.graph import Graph

Point = tuple[float, float]


def point(value: object) -> Point | None:
    """A position from a file's pair of numbers, or None if it is no such pair."""
    if not isinstance(value, list | tuple) or len(value) != 2:
        return None
    if not all(isinstance(part, int | float) and abs(part) < 1e15 for part in value):
        return None
    return float(value[0]), float(value[1])


def positions(graph: Graph) -> dict[int, Point]:
    """Each vertex's own position, or else a free place in a column by its distance from the inputs."""
    placed = {v: vertex.position for v, vertex in graph.vertices.items() if vertex.position is not None}
    if len(placed) == len(graph.vertices):
        return placed
    column = _columns(graph)
    column |= dict.fromkeys(graph.outputs, max(column.values()) + 1)
    top = max((y + 1 for _, y in placed.values()), default=0.0)
    height: Counter[int] = Counter()
    for v in (*graph.inputs, *graph.outputs, *column):
        if v not in placed:
            placed[v] = (float(column[v]), top + height[column[v]])
            height[column[v]] += 1
    return placed


def _columns(graph: Graph) -> dict[int, int]:
    neighbours = defaultdict(list)
    for u, v, _, _ in graph.edges:
        neighbours[u].append(v)
        neighbours[v].append(u)
    column: dict[int, int] = {}

    def spread(starts: Iterable[int], first: int) -> None:
        queue = deque(starts)
        column.update(dict.fromkeys(queue, first))
        while queue:
            v = queue.popleft()
            for other in neighbours[v]:
                if other not in column:
                    column[other] = column[v] + 1
                    queue.append(other)

    spread(graph.inputs, 0)
    for v in graph.vertices:
        if v not in column:
            spread([v], 1)
    return column


def complete_boundary(graph: Graph, label: Callable[[int], str] = str) -> Graph:
    """`graph` with its unlisted boundaries listed after the others, and a note on the order taken.

    As in PyZX, a boundary to the left of its neighbour is an input, and each side runs top to bottom.
    """
    listed = {*graph.inputs, *graph.outputs}
    loose = [v for v, vertex in graph.vertices.items() if vertex.kind == "B" and v not in listed]
    if not loose:
        return graph
    at = {v: vertex.position or (0.0, 0.0) for v, vertex in graph.vertices.items()}
    neighbour = {a: b for u, v, _, _ in graph.edges for a, b in ((u, v), (v, u)) if b in at}
    loose.sort(key=lambda v: (at[v][1], at[v][0], v))
    left = {v for v in loose if at[v][0] < at[neighbour.get(v, v)][0]}
    graph = replace(
        graph,
        inputs=(*graph.inputs, *(v for v in loose if v in left)),
        outputs=(*graph.outputs, *(v for v in loose if v not in left)),
    )
    how = "inputs on the left, each side from top to bottom" + (", after those listed" if listed else "")
    return note_order(graph, how, label)


def note_order(graph: Graph, how: str, label: Callable[[int], str] = str) -> Graph:
    """`graph` with a note that its boundary order is a guess."""
    inputs, outputs = (", ".join(map(label, side)) or "none" for side in (graph.inputs, graph.outputs))
    note = f"The boundary order of {graph.name} was guessed ({how}): inputs {inputs}; outputs {outputs}."
    return replace(graph, notes=(*graph.notes, note))
