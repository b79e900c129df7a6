"""What the site adds to the Markdown: each method's page, and headings for the tables of the reference run."""

import re
from typing import Any

import formulas
from sphinx.application import Sphinx

from kaczbench.conf.references import bibtex
from kaczbench.solvers import description, registry


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("source-read", _extend)
    app.connect("env-get-outdated", lambda *_: ["docs/reference/methods"])  # a docstring may have changed
    return {"parallel_read_safe": True}


def _extend(app: Sphinx, name: str, source: list[str]) -> None:
    if name == "docs/reference/methods":
        text = "\n\n".join([source[0], "## Each method", *map(page, sorted(registry.names()))])
        source[0] = re.sub(rf"`({'|'.join(registry.names())})`", r"[`\1`](#\1)", text)
    elif name.startswith("results/"):
        source[0] = re.sub(r"\A\*\*(.*)\*\*", r"# \1", source[0])


def page(name: str) -> str:
    method = registry.find(name)
    summary, *paragraphs = description.docstring(method).split("\n\n")
    summary = re.sub(r"Ax <?= b|min \|Ax - b\|", r"$\g<0>$", summary)
    parts = [f"### {name}", *map(_typeset, [summary, *paragraphs])]
    if rows := [f"| `{one.name}` | `{one.default}` | {one.values} |" for one in description.parameters(method)]:
        parts.append("\n".join(["| parameter | default | values |", "| --- | --- | --- |", *rows]))
    if entries := bibtex([name]):
        parts.append(f"<details><summary>BibTeX</summary>\n\n```bibtex\n{entries}```\n\n</details>")
    return "\n\n".join(parts)


def _typeset(paragraph: str) -> str:
    if paragraph.startswith("    "):
        return f"$$\n{formulas.displayed(paragraph.splitlines())}\n$$"
    return re.sub(r"\$([^$]+)\$", lambda match: f"${formulas.inline(match[1])}$", paragraph)
