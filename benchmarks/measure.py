"""Time and peak memory of one command. It imports nothing heavy, since a child's peak starts at its parent's.

`python -m benchmarks.measure SECONDS COMMAND…` prints JSON.
"""

import json
import resource
import subprocess
import sys
import time

MEMORY_LIMIT = 8 << 30


def main(seconds: str, *command: str) -> None:
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_LIMIT, MEMORY_LIMIT))
    start = time.monotonic()
    try:
        done = subprocess.run(command, capture_output=True, text=True, timeout=float(seconds))
        code, output = done.returncode, done.stdout
    except subprocess.TimeoutExpired:
        code, output = None, ""
    elapsed = time.monotonic() - start
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    print(json.dumps({"code": code, "output": output, "seconds": elapsed, "megabytes": peak}))


if __name__ == "__main__":
    main(*sys.argv[1:])
