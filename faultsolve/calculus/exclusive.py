"""Least weights when each location fires at most one of its gadgets."""

import math
from collections.abc import Sequence

from faultsolve.calculus.detectors import Recipe, deeper, faults_of
from faultsolve.calculus.limits import Budget
from faultsolve.calculus.pushout import FaultGadget

Location = dict[int, Recipe]
"""The lightest of a location's exclusive cases, by their targets."""


def lightest_exclusive(
    gadgets: Sequence[FaultGadget], groups: Sequence[int], legs: int, at_least: int, budget: Budget
) -> tuple[int, ...] | None:
    """A lightest undetectable, non-trivial set of gadgets, no two in the same group other than −1."""
    locations: dict[tuple[int, int], Location] = {}
    for index, ((targets, weight), group) in enumerate(zip(gadgets, groups, strict=True)):
        cases = locations.setdefault((group, targets if group < 0 else 0), {})
        if targets and (targets not in cases or weight < cases[targets][0]):
            cases[targets] = (weight, index)
    ordered = sorted(filter(None, locations.values()), key=max, reverse=True)
    below: float = at_least + 1
    while True:
        classes, dropped = _sweep(ordered, legs, below, budget)
        if classes:
            return faults_of(min(classes, key=lambda recipe: recipe[0]))
        if dropped == math.inf:
            return None
        below = deeper(below, dropped)


def _sweep(locations: Sequence[Location], legs: int, below: float, budget: Budget) -> tuple[list[Recipe], float]:
    """The non-trivial undetectable classes lighter than `below`, and a bound on the weight of any other.

    The table holds the least weight of every product of the locations so far. They come in descending order
    of their highest detector, so a product on a higher detector than that stays detected and is dropped.
    """
    table: dict[int, Recipe] = {0: (0,)}
    dropped = math.inf
    lightest = min((case[0] for cases in locations for case in cases.values()), default=0)
    for cases in locations:
        highest = max(legs, max(cases).bit_length())
        before = [entry for entry in table.items() if not entry[0] >> highest]
        table = dict(before)
        for targets, case in cases.items():
            budget.spend(len(before))
            for other_targets, other in before:
                product, total = targets ^ other_targets, case[0] + other[0]
                needed = total + lightest if product >> legs else total
                if needed >= below:
                    dropped = min(dropped, needed)
                elif product not in table or total < table[product][0]:
                    table[product] = (total, case, other)
    return [recipe for targets, recipe in table.items() if 0 < targets < 1 << legs], dropped
