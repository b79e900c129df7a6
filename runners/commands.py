"""The commands that run no experiment."""

import inspect
from pathlib import Path

from ..problems.errors import InputError, unknown
from ..problems.parameters import declared
from ..reports import outputs, reference, scorecard, terminal
from ..reports.results import Results, folders, load
from ..solvers import registry
from .overrides import CONF, config_files

REFERENCE = str(CONF.parent / "results" / "reference")


def list_everything() -> int:
    print("solvers:")
    for name in registry.names():
        method = registry.find(name)
        parameters = " ".join(
            f"{key}={'auto' if p.default is None else p.default}" for key, p in declared(method.setup).items()
        )
        print(f"  {name:15} {method.solves:14} {parameters}")
    problems = [f"{name}/NAME" if name in ("netlib", "suitesparse") else name for name in config_files("problem")]
    print(f"problems:\n  {' '.join(problems).replace('svm', 'svm/breast_cancer svm/credit')}\nexperiments:")
    experiments = [name.split("/") for name in config_files("experiment")]
    for paper in dict.fromkeys(paper for paper, _ in experiments):
        print(f"  {paper}/: {' '.join(name for group, name in experiments if group == paper)}")
    return 0


def check(solver: str) -> int:
    from .conformance import findings

    failures = 0
    for description, problem in findings(solver):
        print(f"FAIL  {description}: {problem}" if problem else f"ok    {description}")
        failures += bool(problem)
    return int(failures > 0)


def show_scorecard(results: str = "results") -> int:
    for table in scorecard.write(list(_stored(results).values()), Path(results)):
        terminal.show(table)
    print(f"Every cell's verdict is in {Path(results, 'scorecard.parquet')}")
    return 0


def report(results: str = "results") -> int:
    from ..reports import page

    page.write(_stored(results), path := Path(results, "report.html"))
    print(f"The report is {path}")
    return 0


def redraw(folder: str = "results") -> int:
    for place, results in _stored(folder).items():
        outputs.write(results, place)
        print(f"Redrawn: {place}")
    return 0


def compare(results: str = "results", ref: str = REFERENCE) -> int:
    terminal.show(reference.compare(_stored(results), Path(ref)))
    return 0


def publish(results: str = "results", ref: str = REFERENCE) -> int:
    print(f"{reference.publish(_stored(results), Path(ref))} experiments are in {ref}")
    return 0


COMMANDS = {
    "list": list_everything,
    "check": check,
    "scorecard": show_scorecard,
    "report": report,
    "redraw": redraw,
    "compare": compare,
    "publish": publish,
}


def dispatch(name: str, arguments: list[str]) -> int:
    if name not in COMMANDS:
        raise unknown("command", name, COMMANDS)
    # The folder may be named as it is for a run, so that one ARGS serves every make target.
    arguments = [argument.removeprefix("results=").removeprefix("out=") for argument in arguments]
    try:
        inspect.signature(COMMANDS[name]).bind(*arguments)
    except TypeError as error:
        raise InputError(f"kaczbench {name}: {error}; see kaczbench --help") from None
    return COMMANDS[name](*arguments)


def _stored(root: str) -> dict[Path, Results]:
    return {folder: load(folder) for folder in folders(Path(root))}
