"""The templates, styles and scripts that ship with the package."""

from importlib.resources import files


def asset(folder: str, name: str) -> str:
    return (files(__package__) / folder / "assets" / name).read_text(encoding="utf-8")
