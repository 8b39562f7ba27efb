"""A query under way. The work runs in a thread of its own, so that the deadline and Ctrl-C never wait for it."""

import math
import os
import sys
import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from numbers import Integral, Real
from pathlib import Path
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from faultsolve.clock import Clock, Stopped
from faultsolve.errors import InputError, Lost, Undecided, refuse
from faultsolve.queries.inputs import Source
from faultsolve.queries.results import Progress, Result

if TYPE_CHECKING:
    from faultsolve.engines.run import Run

METHODS = ("auto", "reference", "maxsat", "ilp", "search")
MAX_THREADS = 1024
_CHECKPOINT_SECONDS = 10.0
_GRACE = 0.3

R = TypeVar("R", bound=Result)
T = TypeVar("T")
Listener = bool | Callable[[Progress], None]


def whole(name: str, value: Any, least: int, most: int = 10**12) -> Any:
    """An optional argument, which must be an integer in this range."""
    if value is not None and (
        isinstance(value, bool) or not isinstance(value, Integral) or not least <= int(value) <= most
    ):
        raise refuse(name, None, f"{value!r} is not a whole number from {least} to {most:,}", "Give one.")
    return value if value is None else int(value)


@dataclass(frozen=True)
class Settings:
    """How to run a query. None of it changes what the answer means."""

    method: str = "auto"
    time_limit: float | None = None
    threads: int | None = None
    seed: int = 0
    checkpoint: str | Path | None = None
    scheduler: Any = None
    progress: Listener = False

    def __post_init__(self) -> None:
        if not isinstance(self.method, str) or self.method not in METHODS:
            raise refuse("method", None, f"{self.method!r} is no method", f"Use one of {', '.join(METHODS)}.")
        if self.time_limit is not None and not (isinstance(self.time_limit, Real) and self.time_limit >= 0):
            raise refuse("time limit", None, f"{self.time_limit!r} is not a number of seconds", "Give 0 or more.")
        whole("threads", self.threads, 1, MAX_THREADS)
        whole("seed", self.seed, 0, 2**64 - 1)


def supervise(clock: Clock, job: Callable[[], None], tick: Callable[[], None] = lambda: None) -> BaseException | None:
    """Run a job until it ends or the clock does. Returns the exception that cut it short, if one did."""
    raised: list[BaseException] = []
    done = threading.Event()

    def guarded() -> None:
        try:
            job()
        except BaseException as error:
            raised.append(error)
        finally:
            done.set()

    cause: BaseException | None = None
    try:
        threading.Thread(target=guarded, name="faultsolve", daemon=True).start()
        while not done.wait(min(0.2, clock.remaining())) and clock.remaining():
            tick()
    except KeyboardInterrupt as interrupt:
        cause = interrupt
    finally:
        clock.stop()
    finished = done.wait(_GRACE)
    if raised and not isinstance(raised[0], Stopped | Lost):
        raise raised[0]
    return cause or (raised[0] if raised else None if finished else Stopped())


def all_or_nothing(what: str, time_limit: float | None, job: Callable[[Clock], T]) -> T:
    """Supervise a job that has no partial answer."""
    clock, values = Clock(Settings(time_limit=time_limit).time_limit), list[T]()
    cause = supervise(clock, lambda: values.append(job(clock)))
    if isinstance(cause, KeyboardInterrupt):
        raise cause
    if not values:
        raise Undecided(f"{what} was not finished at the time limit. Allow more time.")
    return values[0]


class Session(Generic[R]):
    """The job calls `publish` with ever better results, and whoever waits gets the latest."""

    def __init__(self, settings: Settings, sources: Sequence[Source], first: R) -> None:
        self.settings, self.clock = settings, Clock(settings.time_limit)
        inputs = tuple(digest for source in sources for digest in source.digests)
        self.latest = replace(first, inputs=inputs, names=tuple(s.name for s in sources), method=settings.method)
        self._history: list[Progress] = []
        self._warnings: dict[str, None] = {}
        self._flush: Callable[[], None] = lambda: None
        self._cleanup: list[Callable[[], None]] = []
        self._saved, self._shown = 0.0, False

    def publish(self, **changes: Any) -> None:
        self.latest = replace(self.latest, **changes)
        if not self._history or self._history[-1][1:] != self.latest.bounds():
            self._history.append(Progress(round(self.clock.elapsed(), 3), *self.latest.bounds()))

    def warn(self, *warnings: str) -> None:
        self._warnings.update(dict.fromkeys(warnings))

    @cached_property
    def run(self) -> "Run":
        """The engines' context. Asking for it opens the checkpoint and connects to the scheduler."""
        from faultsolve.engines.journal import Journal
        from faultsolve.engines.pool import Threads
        from faultsolve.engines.run import Run

        settings = self.settings
        journal = Journal() if settings.checkpoint is None else Journal(*self._open(settings.checkpoint))
        self._flush = journal.flush
        journal.flush()
        threads = Threads(settings.threads or _cores())
        self._cleanup.append(lambda: threads.shutdown(wait=False, cancel_futures=True))
        cluster = None
        if settings.scheduler is not None:
            try:
                from faultsolve.engines.remote import Cluster
            except ImportError:
                raise InputError("--scheduler needs Dask. Install faultsolve with the extra [cluster].") from None
            cluster = Cluster(settings.scheduler)
            self._cleanup.append(cluster.close)
            cluster.check_versions()
        return Run(self.clock, settings.method, int(settings.seed), threads, cluster, journal)

    def _open(self, path: str | Path) -> tuple[dict[str, Any], Callable[[dict[str, Any]], None]]:
        from faultsolve.formats import checkpoint

        asked = {key: value for key, value in self.latest.options.items() if key not in _FREE_TO_CHANGE}
        query, inputs = {"name": self.latest.query, **asked}, list(self.latest.inputs)

        def save(entries: dict[str, Any]) -> None:
            try:
                checkpoint.write(path, query, inputs, entries)
            except OSError as error:
                self.warn(f"the checkpoint {path} could not be written ({error.strerror}); the run went on without it.")

        return checkpoint.read(path, query, inputs), save

    def _tick(self) -> None:
        elapsed, listener = self.clock.elapsed(), self.settings.progress
        if elapsed - self._saved > _CHECKPOINT_SECONDS:
            self._saved = elapsed
            self._flush()
        lower, upper = self.latest.bounds()
        if callable(listener):
            listener(Progress(elapsed, lower, upper))
        elif listener and elapsed > 1:
            self._shown = True
            found = "none found yet" if upper is None else f"one found of weight {upper}"
            what = "counterexample" if hasattr(self.latest, "holds_below") else "solution"
            print(
                f"\r{elapsed:.0f} s: no {what} below weight {lower}; {found}".ljust(72),
                end="",
                file=sys.stderr,
                flush=True,
            )

    def answer(self, job: Callable[[], None]) -> R:
        """Run the job, and return the last result that it published."""

        def work() -> None:
            try:
                job()
            finally:
                for close in self._cleanup:
                    close()

        cause = supervise(self.clock, work, self._tick)
        result = self.latest
        self._flush()
        if self._shown:
            print("\r".ljust(72), end="\r", file=sys.stderr, flush=True)
        if isinstance(cause, Lost):
            self.warn(f"{cause}; these are the bounds so far.")
        return replace(
            result,
            warnings=(*result.warnings, *self._warnings),
            interrupted=isinstance(cause, KeyboardInterrupt),
            seconds=math.ceil(self.clock.elapsed() * 1000) / 1000,
            history=tuple(self._history),
        )


_FREE_TO_CHANGE = ("at_least", "count", "list", "explain")
"""Options that a resumed run may change, since what is in the checkpoint does not depend on them."""


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
