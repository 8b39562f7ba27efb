"""Where search tasks run."""

from concurrent.futures import Future, ThreadPoolExecutor
from typing import TYPE_CHECKING, Protocol

if TYPE_CHECKING:
    from faultsolve.engines.cluster import Outcome, Search, Task


class Pool(Protocol):
    """`budget` is the work in one task: enough to hide the cost of sending it."""

    budget: int

    def width(self) -> int:
        """How many tasks to keep in flight. Raises `Lost` if the workers can no longer be reached."""

    def start(self, search: "Search", task: "Task", limit: int, budget: int, room: int) -> "Future[Outcome]":
        """Start `search.run` with these arguments."""


class Threads(ThreadPoolExecutor):
    """This machine's cores. The kernels release the GIL."""

    budget = 2_000_000

    def __init__(self, count: int) -> None:
        super().__init__(count, "faultsolve")
        self.count = count

    def width(self) -> int:
        return 2 * self.count

    def start(self, search: "Search", task: "Task", limit: int, budget: int, room: int) -> "Future[Outcome]":
        return self.submit(search.run, task, limit, budget, room)
