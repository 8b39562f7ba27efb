"""The same search tasks on `dask.distributed`."""

import contextlib
import secrets
import time
from concurrent.futures import Future, InvalidStateError
from dataclasses import replace
from importlib import import_module
from typing import Any

import distributed

from faultsolve.engines.cluster import Outcome, Search, Task
from faultsolve.errors import Bug, InputError, Lost

TIMEOUT = 10.0
"""Seconds that the scheduler may take to answer."""
PATIENCE = 30.0
"""Seconds to wait when there is no worker at all."""
_KEPT = 4


def _version() -> str:
    return str(import_module("faultsolve").__version__)


def _mismatch(worker: str, theirs: str, ours: str) -> InputError:
    return InputError(
        f"worker {worker} has faultsolve {theirs}, and this is {ours}. Install the same version everywhere."
    )


class _Holder(distributed.WorkerPlugin):
    """The scheduler sends a plugin once to each worker, and to those that join later."""

    def __init__(self, search: Search) -> None:
        self.search = replace(search)  # Without its sieve, which each worker builds.


def _run(name: str, version: str, task: Task, limit: int, budget: int, room: int) -> Outcome:
    worker = distributed.get_worker()
    if _version() != version:
        raise _mismatch(worker.address, _version(), version)
    holder: Any = worker.plugins[name]
    outcome: Outcome = holder.search.run(task, limit, budget, room)
    return outcome


class Cluster:
    """A `Pool`. Dask reruns the tasks of a worker that dies, and a task's result counts only once it is here."""

    budget = 40_000_000

    def __init__(self, scheduler: Any) -> None:
        self._own = not isinstance(scheduler, distributed.Client)
        self._address = str(scheduler if self._own else getattr(scheduler.scheduler, "address", "of this client"))
        self._sent: dict[str, str] = {}
        self._slots, self._asked, self._staffed = 0, 0.0, time.monotonic()
        try:
            self._client: Any = (
                distributed.Client(scheduler, timeout=TIMEOUT, set_as_default=False) if self._own else scheduler
            )
        except ValueError as error:
            raise InputError(f"--scheduler: {error}. Give an address such as tcp://127.0.0.1:8786.") from None
        except (OSError, RuntimeError):
            raise Lost(f"the scheduler {self._address} cannot be reached") from None

    def check_versions(self) -> None:
        self.width()
        # A lambda travels by value, so that a worker without faultsolve can still answer.
        answers = self._client.run(lambda: __import__("faultsolve").__version__, on_error="return")
        for worker, answer in answers.items():
            if answer != _version():
                raise _mismatch(worker, answer if isinstance(answer, str) else "missing", _version())

    def width(self) -> int:
        now = time.monotonic()
        if now - self._asked > 1:
            try:
                self._slots = sum(self._client.sync(self._client.scheduler.ncores, callback_timeout=TIMEOUT).values())
            except Exception:  # A closed client fails in many ways.
                raise Lost(f"the scheduler {self._address} was lost") from None
            self._asked = now
            self._staffed = now if self._slots else self._staffed
            if now - self._staffed > PATIENCE:
                raise Lost(f"the scheduler {self._address} has had no worker for {PATIENCE:.0f} s")
        return 2 * max(1, self._slots)

    def start(self, search: Search, task: Task, limit: int, budget: int, room: int) -> "Future[Outcome]":
        try:
            remote = self._client.submit(_run, self._send(search), _version(), task, limit, budget, room, pure=False)
        except Exception as error:
            raise Lost(f"the scheduler {self._address} was lost ({type(error).__name__})") from None
        local: Future[Outcome] = Future()
        held = [remote]  # Dask drops a task when nothing refers to it.
        local.add_done_callback(lambda _: held.clear())
        remote.add_done_callback(lambda done: self._settle(done, local))
        return local

    def _send(self, search: Search) -> str:
        name = self._sent.pop(search.fingerprint, None)
        if name is None:
            if len(self._sent) >= _KEPT:
                self._client.unregister_worker_plugin(self._sent.pop(next(iter(self._sent))))
            name = f"faultsolve-{secrets.token_hex(8)}"
            self._client.register_plugin(_Holder(search), name=name)
        self._sent[search.fingerprint] = name
        return name

    def _settle(self, remote: Any, local: "Future[Outcome]") -> None:
        with contextlib.suppress(InvalidStateError):  # It was cancelled meanwhile.
            try:
                outcome = remote.result()
            except InputError as error:
                local.set_exception(error)
            except BaseException as error:
                failed = remote.status == "error" and not isinstance(error, distributed.KilledWorker)
                lost = Lost(f"the scheduler {self._address} or its workers were lost")
                local.set_exception(Bug(f"a task on the cluster raised {error!r}") if failed else lost)
            else:
                local.set_result(outcome)

    def close(self) -> None:
        with contextlib.suppress(Exception):  # The scheduler may be gone.
            for name in self._sent.values():
                self._client.unregister_worker_plugin(name)
        if self._own:
            with contextlib.suppress(Exception):
                self._client.close(timeout=1)
