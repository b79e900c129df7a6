"""The entries of references.bib, by what they are for."""

import re
from collections.abc import Iterable
from importlib.metadata import version

from .files import CONF

KEYWORDS = re.compile(r" *keywords = \{(.*)\},\n")


def bibtex(subjects: Iterable[str]) -> str:
    """Of these methods, papers and problems. A problem such as netlib/afiro also cites its collection."""
    wanted = {name for subject in subjects for name in (subject, subject.partition("/")[0])}
    text = (CONF / "references.bib").read_text("utf-8").replace("VERSION", version("kaczbench"))
    entries = re.findall(r"^@.*?^\}\n", text, re.MULTILINE | re.DOTALL)
    return "\n".join(KEYWORDS.sub("", entry) for entry in entries if wanted & {*KEYWORDS.findall(entry)[0].split(", ")})
