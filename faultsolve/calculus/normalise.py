"""The way from a pushed-out diagram to its fault normal form, one rule at a time."""

from collections import Counter

from faultsolve.calculus import rules
from faultsolve.calculus.classes import limit_of, require_few, require_whole
from faultsolve.calculus.limits import MAX_STEPS, Budget
from faultsolve.calculus.linear import ones
from faultsolve.calculus.pushout import FaultGadget, PushedOut
from faultsolve.calculus.rules import Step


class Normaliser:
    """Applies the rules and records them in `steps`. Between moves, no two gadgets have equal targets."""

    def __init__(self, pushed: PushedOut, w: int | None, budget: Budget) -> None:
        if w is None:
            require_whole(pushed.gadgets, pushed.legs, MAX_STEPS, budget)
        self.steps: list[Step] = []
        self.gadgets: dict[int, FaultGadget] = {}
        self._pushed = pushed
        self._w = w
        self._budget = budget

    def run(self) -> None:
        for gadget in self._pushed.gadgets:
            self._admit(gadget)
        legs = self._pushed.legs
        while load := Counter(detector for targets in self.gadgets for detector in ones(targets >> legs)):
            self._clear(1 << (legs + min(load, key=lambda detector: (load[detector], detector))))
        require_few(self.gadgets.values(), limit_of(self._w), MAX_STEPS, self._budget)
        self._combine()

    def _clear(self, spider: int) -> None:
        there: list[FaultGadget] = []
        on_spider = [gadget for gadget in self.gadgets.values() if gadget.targets & spider]
        for gadget in sorted(on_spider, key=lambda gadget: gadget.weight):
            if not self._absorb(gadget, there):
                there.append(gadget)
        while there:
            gadget = self.gadgets.pop(there.pop().targets)
            self._record(step := rules.detect(gadget, there, spider))
            self._budget.spend(len(step.add))
            for product in step.add:
                self._admit(product)

    def _absorb(self, gadget: FaultGadget, others: list[FaultGadget]) -> bool:
        """Drop a gadget that Comb would give back, or better, from one of `others` and a third."""
        self._budget.spend(len(others))
        for other in others:
            third = self.gadgets.get(gadget.targets ^ other.targets)
            if third is not None and other.weight + third.weight <= gadget.weight:
                step = rules.comb(other, third)
                if step.add != (gadget,):
                    self._record(step)
                    self._record(rules.merge(step.add[0], gadget))
                self._record(step.reversed())
                del self.gadgets[gadget.targets]
                return True
        return False

    def _combine(self) -> None:
        """Only those products are formed that give a new class or a lighter member of one."""
        below = limit_of(self._w)
        lightest = min((gadget.weight for gadget in self.gadgets.values()), default=0)
        for generator in sorted(self.gadgets.values(), key=lambda gadget: gadget.weight):
            self._budget.clock.check()
            if self.gadgets[generator.targets] != generator or generator.weight + lightest >= below:
                continue
            room = below - generator.weight
            for targets in [targets for targets, weight in self.gadgets.values() if weight < room]:
                other = self.gadgets[targets]
                product, weight = targets ^ generator.targets, other.weight + generator.weight
                known = self.gadgets.get(product)
                if product and weight < (below if known is None else known.weight):
                    self._record(step := rules.comb(generator, other))
                    self._admit(step.add[0])

    def _admit(self, gadget: FaultGadget) -> None:
        """Take in a gadget that has just appeared, or drop it by Scalar, Limit or Merge."""
        twin = self.gadgets.get(gadget.targets)
        if not gadget.targets:
            self._record(rules.scalar(gadget))
        elif self._w is not None and gadget.weight >= self._w:
            self._record(rules.limit(gadget, self._w))
        elif twin is None:
            self.gadgets[gadget.targets] = gadget
        else:
            kept, dropped = sorted((twin, gadget))
            self._record(rules.merge(kept, dropped))
            self.gadgets[gadget.targets] = kept

    def _record(self, step: Step) -> None:
        self._budget.clock.check()
        self.steps.append(step)
        if len(self.steps) > MAX_STEPS:
            raise self._budget.refusal("the way to its normal form has too many steps", MAX_STEPS)
