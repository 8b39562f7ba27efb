"""How kernels are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

F = TypeVar("F", bound=Callable[..., Any])


def _compiled(function: F, **options: bool) -> F:
    try:
        return cast(F, numba.njit(cache=True, nogil=True, error_model="numpy", **options)(function))
    except RuntimeError:  # There is no writable place for the cache.
        return cast(F, numba.njit(nogil=True, error_model="numpy", **options)(function))


def kernel(function: F) -> F:
    """Compile without the GIL and without reference counts, so the function must allocate no array."""
    return _compiled(function, _nrt=False)


def inlined(function: F) -> F:
    """A kernel's helper. It must be in the kernel's own file, which is all that numba's cache watches."""
    return _compiled(function, _nrt=False, forceinline=True)
