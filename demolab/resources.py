"""Find the folders that sit beside the package in a checkout and inside it in a wheel."""

from pathlib import Path


def bundled(name: str) -> Path:
    """The ``data`` or ``book`` folder."""
    package = Path(__file__).resolve().parent
    return package / name if (package / name).is_dir() else package.parent / name
