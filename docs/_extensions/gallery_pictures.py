"""The gallery shows the pictures that its examples save. It finds only those of pyplot by itself."""

import shutil
from pathlib import Path
from typing import Any

from sphinx_gallery.scrapers import figure_rst

EXAMPLES = Path(__file__).parents[2] / "examples" / "gallery"


def scrape(block: Any, variables: dict[str, Any], settings: dict[str, Any]) -> str:
    places = variables["image_path_iterator"]
    moved = [shutil.move(picture, next(places)) for picture in sorted(EXAMPLES.glob("*.png"))]
    return figure_rst(moved, settings["src_dir"])


def clean(settings: dict[str, Any], name: str) -> None:
    """So that each example runs its trials."""
    shutil.rmtree(EXAMPLES / "results", ignore_errors=True)
