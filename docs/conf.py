"""Sphinx reads the whole checkout, so that a link means the same on the site and in a clone."""

import logging
import sys
from importlib.metadata import version as installed
from pathlib import Path

sys.path.insert(0, str(Path(__file__).with_name("_extensions")))
logging.getLogger("fontTools").setLevel(logging.WARNING)  # the theme lowers the level of every logger

project, release = "kaczbench", installed("kaczbench")
root_doc = "docs/index"
include_patterns = ["docs/**", "CHANGELOG.md", "CONTRIBUTING.md", "benchmarks/README.md", "results/reference/*.md"]
include_patterns += ["results/reference/theory/table.md", "results/reference/leaderboard/*/table.md"]
exclude_patterns = [".*", "build", "data", "tests", "results/.trials"]
extensions = [
    "myst_parser",
    "numpydoc",
    "sphinx.ext.autodoc",
    "sphinx.ext.mathjax",
    "sphinx-mathjax-offline",
    "sphinx_copybutton",
    "sphinx_gallery.gen_gallery",
    "generated_pages",
]

myst_enable_extensions = ["dollarmath"]
myst_dmath_allow_digits = True
myst_heading_anchors = 3
smartquotes = False

default_role = "py:obj"
autodoc_typehints = "none"
numpydoc_show_class_members = False
maximum_signature_line_length = 400
toc_object_entries_show_parents = "hide"

sphinx_gallery_conf = {
    "examples_dirs": "examples/gallery",
    "gallery_dirs": "docs/gallery",
    "filename_pattern": r"\.py$",
    "within_subsection_order": "FileNameSortKey",
    "image_scrapers": ("gallery_pictures.scrape",),
    "reset_modules": ("gallery_pictures.clean",),
    "reset_modules_order": "both",
    "abort_on_example_error": True,
    "download_all_examples": False,
    "write_computation_times": False,
    "show_signature": False,
}

html_theme = "furo"
html_title = f"kaczbench {release}"
html_extra_path = ["_root"]
html_static_path = ["_static"]
html_css_files = ["site.css"]
html_copy_source = html_show_copyright = False
copybutton_exclude = ".gp, .go"
