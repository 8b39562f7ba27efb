"""A lightest-logical-fault problem as the strategies see it: simplified once, with the way back to the board."""

from collections.abc import Sequence
from functools import cached_property

from faultsolve.engines.board import Board
from faultsolve.engines.run import Run
from faultsolve.model.faults import NEVER
from faultsolve.reduce import merge, relax
from faultsolve.reduce.projection import Projections


class Goal:
    """`model` has the same distance, effect by effect, as the board's."""

    def __init__(self, board: Board, run: Run) -> None:
        self.board, self.run = board, run
        self._simplified = merge.simplify(board.model)
        run.clock.check()
        self.model = relax.thin_effects(self._simplified.model)
        self.key = run.journal.key("search", board.model)

    @cached_property
    def projections(self) -> Projections:
        return Projections(self.model)

    def offer(self, faults: Sequence[int] | None) -> bool:
        """`Board.offer`, for faults of `model`."""
        return faults is not None and self.board.offer(self._simplified.source[list(faults)].tolist())

    def prove(self, effects: Sequence[int], floor: int, how: str, where: str) -> None:
        """`Board.prove`, with the proof put in a sentence."""
        what = "no logical fault" + ("" if floor == NEVER else f" of weight below {floor}")
        self.board.prove(effects, floor, f"{how} shows that there is {what} in {where}.")
