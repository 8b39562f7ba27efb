"""The record of what a run has proved, from which a later run goes on."""

import hashlib
import threading
from collections.abc import Callable
from typing import Any

import numpy as np

from faultsolve.errors import Bug
from faultsolve.model.faults import FaultModel


class Journal:
    """JSON data by key. `save` is given a copy of it all, at once when a bound improves, and says whether it kept it.

    `malformed` makes the error for a key whose entry does not fit the model that it is about.
    """

    def __init__(
        self,
        entries: dict[str, Any] | None = None,
        save: Callable[[dict[str, Any]], bool | None] | None = None,
        malformed: Callable[[str], Exception] = Bug,
    ) -> None:
        self._entries = entries or {}
        self._save, self._malformed = save, malformed
        self._saved = dict(self._entries) or None
        self._closed = False
        self._lock = threading.Lock()
        self.resumed = bool(entries)

    def key(self, kind: str, *models: FaultModel) -> str:
        """A key for work on these models. Only a journal that is saved needs to tell them apart."""
        if self._save is None:
            return ""
        digest = hashlib.sha256()
        for model in models:
            matrices = (model.detectors, model.effects)
            for array in (model.weights, model.groups, *(a for m in matrices for a in (m.shape, m.indptr, m.indices))):
                digest.update(np.asarray(array, "<i8").tobytes() + b"|")
        key = f"{kind}:{digest.hexdigest()[:32]}"
        if isinstance(entry := self.get(key), dict):
            self.require(key, _fits(entry, models[0]))
        return key

    def require(self, key: str, fits: bool) -> None:
        """Refuse an entry that does not fit, and save nothing over it."""
        if not fits:
            self._closed = True
            raise self._malformed(key)

    def get(self, key: str) -> Any:
        return self._entries.get(key)

    def put(self, key: str, value: Any, *, now: bool = False) -> None:
        """Record a value that will not be changed afterwards; None forgets the key."""
        if not key:
            return
        if value is None:
            self._entries.pop(key, None)
        else:
            self._entries[key] = value
        if now:
            self.flush()

    def flush(self, *, last: bool = False) -> None:
        """Save the entries if they have changed. After the `last` time, a thread that lags behind saves nothing."""
        with self._lock:
            entries = dict(self._entries)
            if self._save and not self._closed and entries != self._saved and self._save(entries) is not False:
                self._saved = entries
            self._closed |= last


def _fits(entry: dict[str, Any], model: FaultModel) -> bool:
    """Whether saved bounds have a floor for each effect, and faults that are logical and not below the floor."""
    if "floors" in entry and len(entry["floors"]) != model.num_effects:
        return False
    faults = entry.get("witness") or entry.get("faults")
    if not faults:
        return True
    floor = min((floor for floor, _ in entry.get("floors", ())), default=entry.get("floor", 0))
    return max(faults) < len(model) and model.is_logical(faults) and model.weight(faults) >= floor
