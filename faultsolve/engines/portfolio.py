"""The one question, by any fast method: the lightest undetectable fault with an effect."""

import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from faultsolve.engines import solvers, strategies
from faultsolve.engines.board import Board
from faultsolve.engines.goal import Goal
from faultsolve.engines.run import Run, Slices
from faultsolve.engines.view import View
from faultsolve.model import gf2
from faultsolve.model.faults import FaultModel
from faultsolve.reduce import folding
from faultsolve.reduce.refinement import Refinement, first_guess

_HEAD_START = 0.15
"""Seconds for which the plain search runs alone. Most inputs need no more, nor any other kernel."""


def solve(board: Board, run: Run) -> None:
    """Work until the board is settled."""
    every = range(board.model.num_effects)
    if board.settled(every):
        return
    goal = Goal(board, run)
    if run.method in solvers.METHODS:
        for effect in every:
            solvers.settle(goal, effect)
        return
    edges = np.count_nonzero(gf2.degrees(goal.model.detectors) <= 2)
    for effect in every:
        if edges and not board.settled([effect]):
            strategies.shortest_cycles(goal, effect)
    parts: dict[bytes, list[int]] = {}
    for effect in every:
        if not board.settled([effect]):
            parts.setdefault(first_guess(goal.projections, [effect]).tobytes(), []).append(effect)
    working = [(effects, _take_turns(goal, effects)) for effects in parts.values()]
    while working := [part for part in working if not board.settled(part[0])]:
        run.clock.check()
        next(min(working, key=lambda part: board.floor(part[0]))[1])


@dataclass
class _Player:
    """A strategy gets time in proportion to its `share`."""

    work: Slices[None]
    share: float
    charged: float = 0.0


def _take_turns(goal: Goal, effects: Sequence[int]) -> Iterator[None]:
    """Interleave the strategies, favouring the one that last raised the floor."""
    board, run = goal.board, goal.run
    refinement = Refinement(goal.model, goal.projections, effects)
    players = [_Player(strategies.projected(goal, effects, refinement), 1)]
    yield next(players[0].work, None)  # This turn is free, since it loads or compiles the kernel.
    while not board.settled(effects) and players[0].charged < _HEAD_START:
        yield _play(players, players[0], 1)
    players[0].charged = 0
    views = [View(goal, refinement.image, refinement.name)]
    if fold := folding.fold(views[0].model):
        sizes = f"{fold.model.num_detectors:,} checks, {len(fold.model):,} faults"
        views.append(View(goal, fold, f"the relaxation with all rounds summed ({sizes})", views[0]))
        players.append(_Player(strategies.folded(goal, effects, views[1]), 1))
    players.append(_Player(strategies.enumerated(goal, effects, views[0]), 1))
    sampler = _Player(strategies.sampled(goal, effects, views), 1)
    players.append(sampler)
    if run.method == "auto":
        players.append(_Player(solvers.now_and_then(goal, effects), 0.5))
    leader, improved = players[0], run.clock.elapsed()
    while True:
        floor, upper = board.floor(effects), board.upper
        player = min(players, key=lambda player: player.charged)
        sampler.share = 1 / (1 + 2 * min(2.0, run.clock.elapsed() - improved))
        yield _play(players, player, 5 if player is leader else 1)
        leader = player if board.floor(effects) > floor else leader
        improved = run.clock.elapsed() if board.upper < upper else improved


def _play(players: list[_Player], player: _Player, favour: float) -> None:
    start = time.monotonic()
    try:
        next(player.work)
    except StopIteration:
        players.remove(player)
    player.charged += max(0.002, time.monotonic() - start) / (player.share * favour)


def aimed_at(model: FaultModel, detectors: Sequence[int], effects: Sequence[int]) -> FaultModel:
    """A model whose logical faults are the faults of `model` that flip just these, with one more of weight 1, the last."""
    checks = gf2.beside(model.detectors, model.effects)
    target = gf2.from_rows([[*detectors, *(model.num_detectors + e for e in effects)]], checks.shape[1])
    return replace(
        model,
        detectors=gf2.above(checks, target),
        effects=gf2.from_pairs(np.array([len(model)]), np.array([0]), (len(model) + 1, 1)),
        weights=np.r_[model.weights, 1],
        groups=np.r_[model.groups, -1],
    )
