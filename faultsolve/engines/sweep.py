"""One exhaustive search up to one weight limit, spread over the workers and accounted for task by task."""

import time
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, wait

from faultsolve.engines.cluster import Outcome, Search, Task
from faultsolve.engines.cluster_kernel import Small
from faultsolve.engines.run import Run
from faultsolve.model.faults import NEVER

_FIRST_BUDGET = 200_000


class Sweep:
    """The open tasks cover exactly the nodes not yet visited, so the search is complete when there are none.

    A task is struck off only after its solutions were handled. `beyond` is then a lower bound on the weight of any
    solution that was not reported. `name` tells apart, in the journal, searches that handle solutions differently.
    """

    def __init__(self, search: Search, limit: int, room: int, run: Run, name: str) -> None:
        self._search, self._limit, self._room, self._run = search, limit, room, run
        self._key = name and f"{name}:{search.fingerprint}:{limit}"
        saved = run.journal.get(self._key) or {"open": [Task()], "beyond": NEVER, "work": 0}
        self.open = [Task(tuple(path), floor) for path, floor in saved["open"]]
        self.beyond: int = saved["beyond"]
        self.work: int = saved["work"]

    def forget(self) -> None:
        self._run.journal.put(self._key, None)

    def advance(self, seconds: float, handle: Callable[[Small], bool]) -> bool:
        """Search for about this long. Returns False, and is of no further use, once `handle` returns False."""
        run, end = self._run, time.monotonic() + seconds
        pool = run.cluster or run.threads
        flying: dict[Future[Outcome], Task] = {}
        try:
            while flying or (self.open and time.monotonic() < end):
                run.clock.check()
                width = pool.width()
                while self.open and len(flying) < width and time.monotonic() < end:
                    task = self.open.pop()
                    hungry = len(flying) + len(self.open) + 1 < width
                    budget = min(pool.budget, max(_FIRST_BUDGET, self.work // width)) if hungry else pool.budget
                    flying[pool.start(self._search, task, self._limit, budget, self._room)] = task
                for future in wait(flying, 0.1, FIRST_COMPLETED).done:
                    outcome = future.result()
                    if len(outcome.found) and not handle(outcome.found):
                        return False
                    del flying[future]
                    self.work += outcome.work
                    self.beyond = min(self.beyond, outcome.beyond)
                    if outcome.rest:
                        self.open += _cut(outcome.rest, 2 * width - len(flying) - len(self.open))
                    state = {"open": [*self.open, *flying.values()], "beyond": self.beyond, "work": self.work}
                    run.journal.put(self._key, state)
            return True
        finally:
            for future in flying:
                future.cancel()


def _cut(task: Task, pieces: int) -> list[Task]:
    """At most so many tasks that cover this one; those cut off nearest the root, the largest, come first."""
    cut: list[Task] = []
    while len(cut) + 1 < pieces and len(halves := task.split()) == 2:
        task = halves[0]
        cut.append(halves[1])
    return [*cut, task]
