"""Runs a command and prints its peak memory in MiB.

A child's peak starts at its parent's size, so the measuring is done from this small process.
"""

import resource
import subprocess
import sys

if __name__ == "__main__":
    status = subprocess.call(sys.argv[1:], stdout=subprocess.DEVNULL)
    print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))  # type: ignore[attr-defined]
    sys.exit(status)
