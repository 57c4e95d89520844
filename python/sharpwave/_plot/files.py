"""Saving figures, without harm to a file that `plot` did not write."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from matplotlib.figure import Figure

from .._messages import InputError

MARK = "Drawn by Sharpwave"
METADATA_KEYS = {
    ".png": "Software",
    ".pdf": "Creator",
    ".svg": "Creator",
    ".eps": "Creator",
    ".ps": "Creator",
}


def is_own(path: Path, has_default_name: bool) -> bool:
    content = path.read_bytes() if path.is_file() else b""
    # Earlier releases left no mark.
    is_older = has_default_name and (b"Matplotlib version" in content or content[:3] == b"GIF")
    return is_older or MARK.encode() in content


@contextmanager
def writing(path: Path, has_default_name: bool) -> Iterator[None]:
    if path.exists() and not is_own(path, has_default_name):
        raise InputError(
            f"{path} would be replaced, but plot did not write it; choose another --out"
        )
    path.parent.mkdir(parents=True, exist_ok=True)
    yield
    if not is_own(path, False):
        with path.open("ab") as file:  # readers of GIF, JPEG and TIFF ignore what follows the image
            file.write(f"\n%{MARK}\n".encode())


def save(figure: Figure, path: Path, has_default_name: bool, dpi: int) -> None:
    key = METADATA_KEYS.get(path.suffix.lower())
    with writing(path, has_default_name):
        if key:
            figure.savefig(path, dpi=dpi, metadata={key: MARK})
        else:
            figure.savefig(path, dpi=dpi)
