"""A peer's process: takes a pickled question on standard input, and writes the answers to standard output."""

import importlib
import os
import pickle
import sys

if __name__ == "__main__":
    with os.fdopen(os.dup(sys.stdout.fileno()), "wb") as answers:
        os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # what a solver prints must not mix with them
        peer = importlib.import_module(f"benchmarks.peers.{sys.argv[1]}")
        pickle.dump(peer.solve(*pickle.load(sys.stdin.buffer)), answers)
