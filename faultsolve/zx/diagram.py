"""Noisy Clifford ZX diagrams."""

from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

from faultsolve.formats.graph import AtomicFault, Graph


@dataclass(frozen=True, repr=False)
class Diagram(Graph):
    """A Clifford ZX diagram with its noise model. Edges are known by their index in `edges`."""

    @staticmethod
    def of(graph: Graph) -> "Diagram":
        """The diagram that a reader's record describes."""
        return Diagram(**{field.name: getattr(graph, field.name) for field in fields(Graph)})

    @property
    def boundary(self) -> tuple[int, ...]:
        """The boundary vertices in order: inputs, then outputs."""
        return self.inputs + self.outputs

    @cached_property
    def atomic_faults(self) -> tuple[AtomicFault, ...]:
        """The whole noise model: each edge's X, Y and Z flips in edge order, then `faults`."""
        flips = (
            AtomicFault(((index, pauli),), weight)
            for index, edge in enumerate(self.edges)
            for pauli, weight in zip("XYZ", edge.flips, strict=True)
            if weight is not None
        )
        return (*flips, *self.faults)

    def locate(self, fault: AtomicFault) -> dict[str, Any]:
        """Where a fault is, in the terms of the user's input."""
        if fault.place is not None:
            return dict(fault.place)
        places = [
            {"edge": [self.edges[index].u, self.edges[index].v], "edge_index": index, "pauli": pauli}
            for index, pauli in fault.paulis
        ]
        return places[0] if len(places) == 1 else {"edges": places}

    def __repr__(self) -> str:
        legs = f"{len(self.inputs)} inputs, {len(self.outputs)} outputs"
        return f"<Diagram {self.name}: {len(self.vertices)} vertices, {len(self.edges)} edges, {legs}>"
