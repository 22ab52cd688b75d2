"""`python -m coroute` is the `coroute` command."""

from coroute.cli import main

if __name__ == "__main__":
    main()
