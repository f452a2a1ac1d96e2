"""Lets ``python -m demolab`` stand for the ``demolab`` command."""

from .cli import main

if __name__ == "__main__":
    main()
