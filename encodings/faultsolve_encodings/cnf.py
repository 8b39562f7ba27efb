"""Parity problems as clauses. Variable v is the literal v + 1."""

from collections.abc import Iterable, Sequence
from itertools import product

from faultsolve_encodings.problem import ParityProblem

_CHUNK = 3


class Cnf:
    """The hard clauses. `odd[k]` is the literal that says that the kth `some_odd` set is met oddly."""

    def __init__(self, problem: ParityProblem) -> None:
        self.variables = len(problem.weights)
        self.clauses: list[list[int]] = []
        for members in problem.even:
            self._even([v + 1 for v in members])
        self.odd = [self.fresh() for _ in problem.some_odd]
        for literal, members in zip(self.odd, problem.some_odd, strict=True):
            self._even([*(v + 1 for v in members), literal])
        self._some(self.odd)
        for members in problem.at_least_one:
            self._some([v + 1 for v in members])
        for members in problem.not_all:
            self._some([-v - 1 for v in members])
        for members in problem.at_most_one:
            self.at_most(1, [(v + 1, 1) for v in members])

    def fresh(self) -> int:
        self.variables += 1
        return self.variables

    def _some(self, literals: list[int]) -> None:
        """A clause. The empty one is spelled as a contradiction, which every reader accepts."""
        self.clauses += [literals] if literals else [[self.fresh()], [-self.variables]]

    def _even(self, literals: list[int]) -> None:
        """A tree of short parities, each spelled out in full."""
        first = 0
        while len(literals) - first > _CHUNK + 1:
            literals.append(self.fresh())
            self._short([*literals[first : first + _CHUNK], literals[-1]])
            first += _CHUNK
        self._short(literals[first:])

    def _short(self, literals: Sequence[int]) -> None:
        for signs in product((1, -1), repeat=len(literals)):
            if signs.count(-1) % 2:
                self.clauses.append([sign * literal for sign, literal in zip(signs, literals, strict=True)])

    def at_most(self, bound: int, terms: Iterable[tuple[int, int]]) -> None:
        """A sequential counter over (literal, weight), with a literal for each sum that can be reached."""
        reached: dict[int, int] = {}
        for literal, weight in terms:
            sums = {
                total: self.fresh()
                for total in sorted({*reached, weight, *(s + weight for s in reached)})
                if total <= bound
            }
            self.clauses.append([-literal, sums[weight]] if weight in sums else [-literal])
            for total, before in reached.items():
                self.clauses.append([-before, sums[total]])
                self.clauses.append([-before, -literal, *([sums[total + weight]] if total + weight in sums else [])])
            reached = sums
