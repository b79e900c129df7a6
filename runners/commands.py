"""The commands that run no experiment."""

import inspect
import sys
from collections.abc import Callable
from pathlib import Path

from ..conf.files import CONF, built_in
from ..conf.references import bibtex
from ..problems.support.errors import InputError, unknown
from ..problems.support.parameters import declared
from ..reports import outputs, reference, scorecard, terminal
from ..reports.results import Results, subjects
from ..reports.storage import folders, load
from ..reports.theory.findings import Findings, stored
from ..solvers import describe, registry

REFERENCE = str(CONF.parent / "results" / "reference")


def list_everything() -> int:
    print("solvers:")
    for name in registry.names():
        method = registry.find(name)
        defaults = {key: "auto" if p.default is None else p.default for key, p in declared(method.setup).items()}
        kind = "any kind" if method.or_any_kind else method.solves
        print(f"  {name:15} {kind:14} {' '.join(f'{key}={value}' for key, value in defaults.items())}")
    members = {"netlib": "netlib/NAME", "suitesparse": "suitesparse/NAME", "svm": "svm/breast_cancer svm/credit"}
    print(f"problems:\n  {' '.join(members.get(name, name) for name in built_in('problem'))}\nexperiments:")
    experiments = [name.split("/") for name in built_in("experiment")]
    for paper in dict.fromkeys(paper for paper, _ in experiments):
        print(f"  {paper}/: {' '.join(name for group, name in experiments if group == paper)}")
    return 0


def describe_method(solver: str) -> int:
    print(describe(solver))
    return 0


def cite(folder: str = "results") -> int:
    runs, status = _each(folders(Path(folder)))
    print(bibtex(subject for run in runs for subject in subjects(run)), end="")
    return status


def check(solver: str) -> int:
    from .conformance import findings

    failures = 0
    for description, problem in findings(solver):
        print(f"FAIL  {description}: {problem}" if problem else f"ok    {description}")
        failures += bool(problem)
    return int(failures > 0)


def theory(*arguments: str) -> int:
    from .theory.api import check_bounds
    from .theory.request import keywords

    findings = check_bounds(**keywords(arguments))
    terminal.show(findings.table())
    print(f"Results are in {findings.folder}")
    return 0


def show_scorecard(results: str = "results") -> int:
    runs, status = _each(folders(Path(results), or_reference=True))
    for table in scorecard.write(runs, Path(results)):
        terminal.show(table)
    print(f"Every cell's verdict is in {Path(results, 'scorecard.parquet')}, and every claim's in claims.parquet")
    if (picture := Path(results, scorecard.PICTURE)).exists():
        print(f"{picture} shows our counts against the published ones")
    return status


def report(results: str = "results") -> int:
    from ..reports import page

    places, studies = _contents(Path(results), or_reference=True)
    runs, status = _each(places, outputs.complete)
    page.write(runs, path := Path(results, "report.html"), studies)
    print(f"The report is {path}")
    return status


def redraw(folder: str = "results") -> int:
    def write(results: Results, place: Path) -> None:
        outputs.write(results, place)
        print(f"Redrawn: {place}")

    places, studies = _contents(Path(folder))
    for study in studies:
        study.redraw()
        print(f"Redrawn: {study.folder}")
    return _each(places, write)[1]


def compare(results: str = "results", ref: str = REFERENCE) -> int:
    runs, status = _each(folders(Path(results)))
    terminal.show(reference.compare(runs, Path(ref)))
    return status


def publish(results: str = "results", ref: str = REFERENCE) -> int:
    places, studies = _contents(Path(results))
    print(f"{reference.publish([load(folder) for folder in places], Path(ref))} experiments are in {ref}")
    for study in studies:
        if study.folder == Path(results, "theory") and not study.is_quick:  # the built-in study, in full
            reference.publish_bounds(study, Path(ref, "theory"))
            print(f"The bounds are in {Path(ref, 'theory')}")
    return 0


COMMANDS = {
    "list": list_everything,
    "describe": describe_method,
    "cite": cite,
    "check": check,
    "theory": theory,
    "scorecard": show_scorecard,
    "report": report,
    "redraw": redraw,
    "compare": compare,
    "publish": publish,
}


def dispatch(name: str, arguments: list[str]) -> int:
    if name not in COMMANDS:
        raise unknown("command", name, COMMANDS)
    if name == "theory":  # it takes settings, as a run does
        return theory(*arguments)
    # The folder may be named as it is for a run, so that one ARGS serves every make target.
    arguments = [argument.removeprefix("results=").removeprefix("out=") for argument in arguments]
    try:
        inspect.signature(COMMANDS[name]).bind(*arguments)
    except TypeError as error:
        raise InputError(f"kaczbench {name}: {error}; see kaczbench --help") from None
    return COMMANDS[name](*arguments)


def _contents(root: Path, or_reference: bool = False) -> tuple[list[Path], list[Findings]]:
    """The folders of runs under `root`, and the studies of bounds. Either may be missing, but not both."""
    studies = stored(root)
    try:
        return folders(root), studies
    except InputError:
        if studies:
            return [], studies
    return folders(root, or_reference), stored(root / "reference")


def _each(places: list[Path], action: Callable[[Results, Path], None] | None = None) -> tuple[list[Results], int]:
    """The runs that open and allow `action`, and the exit status. One bad folder spoils no other."""
    runs, faults = [], []
    for folder in places:
        try:
            results = load(folder)
            if action:
                action(results, folder)
            runs.append(results)
        except InputError as error:
            faults.append(str(error) if str(folder) in str(error) else f"{folder}: {error}")
    if faults and not runs:
        raise InputError(faults[0])
    for fault in faults:
        print(f"error: left out: {fault}", file=sys.stderr)
    return runs, int(bool(faults))
