"""The Python around the kernel: rounds, cooling, pacing and threads. No kernel calls it."""
