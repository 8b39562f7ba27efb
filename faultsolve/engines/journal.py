"""The record of what a run has proved, from which a later run goes on."""

import hashlib
import threading
from collections.abc import Callable
from typing import Any

import numpy as np

from faultsolve.model.faults import FaultModel


class Journal:
    """JSON data by key. `save` is given a copy of it all, at once when a bound improves."""

    def __init__(
        self, entries: dict[str, Any] | None = None, save: Callable[[dict[str, Any]], None] | None = None
    ) -> None:
        self._entries = entries or {}
        self._save = save
        self._lock = threading.Lock()

    def key(self, kind: str, *models: FaultModel) -> str:
        """A key for work on these models. Only a journal that is saved needs to tell them apart."""
        if self._save is None:
            return ""
        digest = hashlib.sha256()
        for model in models:
            matrices = (model.detectors, model.effects)
            for array in (model.weights, model.groups, *(a for m in matrices for a in (m.shape, m.indptr, m.indices))):
                digest.update(np.asarray(array, "<i8").tobytes() + b"|")
        return f"{kind}:{digest.hexdigest()[:32]}"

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

    def flush(self) -> None:
        if self._save is not None:
            with self._lock:
                self._save(dict(self._entries))
