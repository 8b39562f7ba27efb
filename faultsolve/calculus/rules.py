"""The rules that change the list of pushed-out gadgets. Each function gives one application, as a `Step`."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from faultsolve.calculus.pushout import FaultGadget, PushedOut
from faultsolve.errors import InputError

Gadgets = tuple[FaultGadget, ...]


class Step(NamedTuple):
    """In the presence of the gadgets `using`, `remove` gives way to `add`.

    `spider` is Detect's detector spider, as a bit of `targets`. `reverse` marks a rule read right to left.
    """

    rule: str
    using: Gadgets = ()
    remove: Gadgets = ()
    add: Gadgets = ()
    spider: int = 0
    reverse: bool = False

    def reversed(self) -> "Step":
        return self._replace(remove=self.add, add=self.remove, reverse=not self.reverse)


def scalar(gadget: FaultGadget) -> Step:
    """Drop a gadget with no targets. Keeps equivalence."""
    _require(not gadget.targets, "Scalar drops only a gadget with no targets")
    return Step("Scalar", remove=(gadget,))


def merge(kept: FaultGadget, dropped: FaultGadget) -> Step:
    """Of two gadgets with equal targets, keep the lighter. Keeps equivalence."""
    _require(kept.targets == dropped.targets, "Merge needs two gadgets with equal targets")
    _require(kept.weight <= dropped.weight, "Merge must keep the lighter gadget")
    return Step("Merge", (kept,), (dropped,))


def comb(first: FaultGadget, second: FaultGadget) -> Step:
    """Add the product of two gadgets, with the sum of their weights. Keeps equivalence."""
    return Step("Comb", (first, second), add=(_product(first, second),))


def detect(gadget: FaultGadget, others: Iterable[FaultGadget], spider: int) -> Step:
    """Take a gadget off a detector spider, adding its product with all `others` there. Keeps equivalence."""
    others = tuple(others)
    _require(all(g.targets & spider for g in (gadget, *others)), "Detect needs gadgets on its detector spider")
    return Step("Detect", others, (gadget,), tuple(_product(gadget, other) for other in others), spider)


def limit(gadget: FaultGadget, w: int) -> Step:
    """Drop a gadget of weight at least w. Keeps w-equivalence."""
    _require(gadget.weight >= w, "Limit drops only a gadget of weight at least w")
    return Step("Limit", remove=(gadget,))


def bound(new: FaultGadget, old: FaultGadget | None = None) -> Step:
    """Add a gadget, or make `old` lighter. The diagram before is bounded by the diagram after."""
    if old is None:
        return Step("Bound", add=(new,))
    _require(new.targets == old.targets and new.weight < old.weight, "Bound can only make a gadget lighter")
    return Step("Bound", remove=(old,), add=(new,))


def apply(present: Counter[FaultGadget], step: Step, legs: int) -> None:
    """Carry out a step on a multiset of gadgets, if what it needs is there."""
    needed = Counter(step.using + step.remove)
    _require(all(present[g] >= count for g, count in needed.items()), "it names a gadget that is not there")
    if step.rule == "Detect":
        _require(step.spider.bit_count() == 1 and step.spider >> legs > 0, "Detect needs one detector spider")
        there = sum(count for gadget, count in present.items() if gadget.targets & step.spider)
        named = len(step.using) + (not step.reverse)
        _require(there == named, "Detect must use every other gadget on its detector spider")
    for gadget in step.remove:
        present[gadget] -= 1
        if not present[gadget]:
            del present[gadget]
    present.update(step.add)


def rewrite(pushed: PushedOut, *steps: Step) -> PushedOut:
    """The pushed-out diagram after these steps. A step that does not apply raises `InputError`."""
    present = Counter(pushed.gadgets)
    for step in steps:
        apply(present, step, pushed.legs)
    return replace(pushed, gadgets=tuple(present.elements()))


def _product(first: FaultGadget, second: FaultGadget) -> FaultGadget:
    return FaultGadget(first.targets ^ second.targets, first.weight + second.weight)


def _require(condition: bool, complaint: str) -> None:
    if not condition:
        raise InputError(complaint)
