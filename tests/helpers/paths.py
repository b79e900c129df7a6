"""Where the checkout and its command are."""

import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]


COMMAND = str(Path(sys.executable).with_name("kaczbench"))
