"""From a result to standard output, standard error and an exit code."""

import json
import os
import sys
import time
from collections.abc import Iterable
from typing import Any, NoReturn

from faultsolve.errors import refuse

HOLDS, FAILS, BAD_INPUT, UNDECIDED, BUG, INTERRUPTED = 0, 1, 2, 3, 4, 130
BROKEN_PIPE = 141
_COLOURS = {HOLDS: 32, FAILS: 31}
_STARTED = time.monotonic()


def left(time_limit: float | None) -> float | None:
    """What remains of the time limit now that the command has started up."""
    return max(0.0, time_limit - (time.monotonic() - _STARTED)) if time_limit and time_limit > 0 else time_limit


def live(quiet: bool) -> bool:
    """Whether to show progress. If so, also say when a kernel has to be compiled."""
    from faultsolve import notices

    if not quiet:
        notices.listeners.append(lambda message: say("note", message))
    return not quiet and sys.stderr.isatty()


def say(kind: str, message: str) -> None:
    """One message on standard error."""
    from faultsolve.report.safe import literal, wrapped

    line = f"{kind}: {message}"
    print(
        "\r\x1b[K" * _fancy(sys.stderr) + (wrapped(line) if sys.stderr.isatty() else literal(line)),
        file=sys.stderr,
        flush=True,
    )


def _fancy(stream: Any) -> bool:
    return bool(stream.isatty()) and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


def protect(inputs: Iterable[str | None], *outputs: str | None) -> None:
    """Before any work is done, refuse an output that would overwrite another file of the command, or has no folder."""
    taken = [os.path.realpath(path) for path in inputs if path and path != "-"]
    for path in outputs:
        if path is None:
            continue
        if os.path.realpath(path) in taken:
            raise refuse(path, None, "it would overwrite another file of this command", "Choose another path.")
        if os.path.isdir(path) or not os.path.isdir(os.path.dirname(os.path.abspath(path))):
            raise refuse(
                path, None, "cannot be written: it is a folder, or its folder does not exist", "Choose another path."
            )
        taken.append(os.path.realpath(path))


def exit_code(result: Any) -> int:
    if getattr(result, "interrupted", False):
        return INTERRUPTED
    verdict = getattr(result, "verdict", None)
    if verdict == "fails":
        return FAILS
    decided = getattr(result, "decided", verdict != "unknown" and getattr(result, "status", None) != "bounds")
    return HOLDS if decided else UNDECIDED


def finish(result: Any, as_json: bool, html: str | None, quiet: bool) -> NoReturn:
    """Print a result, write its page, and exit."""
    from faultsolve.report import text

    code = exit_code(result)
    for warning in getattr(result, "warnings", ()):
        if not quiet or code == UNDECIDED:
            say("warning", warning)
    if as_json:
        print(json.dumps(result.to_dict(), indent=2))
    else:
        answer, _, details = text.render(result).partition("\n")
        print(f"\x1b[1;{_COLOURS.get(code, 33)}m{answer}\x1b[0m" if _fancy(sys.stdout) else answer)
        print("" if quiet else details, end="")
    if html is not None:
        sys.stdout.flush()
        result.to_html(html)
    raise SystemExit(code)
