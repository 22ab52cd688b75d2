"""Where the `coroute` command starts. `python -m coroute` is the same."""

import signal


def start() -> None:
    # A KeyboardInterrupt would wait for the compiler, and comes out of an import as a traceback. So from before the
    # first import, Ctrl-C ends the process at once. `cli/interrupts.py` has the exceptions.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    from coroute.cli import main

    main()


if __name__ == "__main__":
    start()
