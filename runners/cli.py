"""The kaczbench command."""

import codecs
import io
import os
import sys
import unicodedata
from collections.abc import Sequence
from importlib.metadata import version
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ..conf.settings import Experiment

USAGE = """\
usage: kaczbench [-m] KEY=VALUE ...     run; -m sweeps over comma-separated values
       kaczbench COMMAND ...

  kaczbench experiment=grabp/table1 trials=3 jobs=1 seed=7 out=DIR
  kaczbench solver=grabp_a problem=netlib/share2b
  kaczbench -m solver=skm solver.beta=10,100 problem=gaussian problem.m=2000 problem.n=50
  kaczbench solver=skm problem=file problem.path=A.mtx problem.rhs=b.csv stop.tol=1e-6
  kaczbench experiment=rmr/table1 solver=my_method.py       your method as one more row
  kaczbench experiment=my_paper.yaml                        your own grid, published numbers and claims

common settings (--cfg prints them all):
  trials, seed, jobs, out, scale=paper|quick, reading=text|fitted, clock=own|paper, fresh=true,
  dry_run=true, stop.rule, stop.tol, stop.max_iter, stop.max_seconds, backend=dask backend.address=...,
  budget.passes (or .iterations, or .seconds), metrics=[psnr,FILE.py:NAME]

commands:
  list                     the solvers with their parameters, the problems and the experiments
  describe NAME            a method's problem, formula, parameters and citation
  cite FOLDER              the BibTeX of the papers, methods and data that stored runs used
  check FILE.py            test a solver of your own
  theory [FILE.py]         draw the papers' convergence bounds, or yours, over the mean of many trials
  scorecard [RESULTS]      verdicts and headline claims over the stored tables
  report [RESULTS]         one HTML page of everything stored
  redraw [FOLDER]          tables and figures from Parquet alone
  compare [RESULTS [REF]]  your counts beside those of the reference run
  publish [RESULTS [REF]]  write a reference run
"""
SPELL = "kaczbench.spell"
SIGNS = {"≤": "<=", "≥": ">=", "‖": "|", "−": "-", "×": "x", "†": "+", "∞": "inf"}


def main(arguments: Sequence[str] | None = None) -> None:
    """Exit with 2 on bad input, 1 if a trial or a write failed, and 130 on Ctrl-C."""
    os.environ.setdefault("VECLIB_MAXIMUM_THREADS", "1")  # Apple's BLAS reads it once, as NumPy is imported
    from ..problems.support.errors import InputError

    codecs.register_error(SPELL, _spell)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=SPELL)
    resume = "finished trials are stored, and the same command goes on from there"
    try:
        status = _dispatch(list(sys.argv[1:] if arguments is None else arguments))
    except InputError as error:
        status = _fail(str(error), 2)
    except KeyboardInterrupt:
        status = _fail(f"interrupted; {resume}", 130)
    except BrokenPipeError:
        status = 1
    except OSError as error:
        status = _fail(f"{error.strerror or error}{f': {error.filename}' if error.filename else ''}; {resume}", 1)
    sys.exit(status)


def _dispatch(arguments: list[str]) -> int:
    if not arguments or {"-h", "--help"} & set(arguments):
        print(USAGE, end="")
        return 0
    if arguments == ["--version"]:
        print(f"kaczbench {version('kaczbench')}")
        return 0
    if arguments[0].isalpha():
        from .commands import dispatch

        return dispatch(arguments[0], arguments[1:])
    from ..problems.support.errors import unknown

    flags = {argument for argument in arguments if argument.startswith("-")}
    for flag in flags - {"-m", "--multirun", "--cfg"}:
        raise unknown("option", flag, ["-m", "--multirun", "--cfg", "--help", "--version"])
    settings = [a for a in arguments if a not in flags and not (a == "job" and "--cfg" in flags)]
    return _run(settings, multirun=bool(flags & {"-m", "--multirun"}), only_print="--cfg" in flags)


def _run(arguments: list[str], multirun: bool, only_print: bool) -> int:
    from ..problems.support.errors import InputError
    from .settings.arguments import runs

    status = 0
    for each in runs(arguments, multirun):
        try:
            status = max(status, _print(each.experiment()) if only_print else _show(each.experiment()))
        except InputError as error:  # one experiment's missing file does not stop the others
            status = _fail(str(error), 2)
    return status


def _show(experiment: "Experiment") -> int:
    from ..reports import outputs
    from .experiment import run_experiment

    results = run_experiment(experiment)
    if not experiment.dry_run:
        outputs.show(results)
    return max((_fail(message, 1) for message in results.failures()), default=0)


def _print(experiment: "Experiment") -> int:
    import yaml

    from ..conf.checking import plain

    points = [plain(point) for point in (experiment, *experiment.sweep)]
    for point in points:
        del point["sweep"]
    print(yaml.safe_dump_all(points, sort_keys=False, allow_unicode=True), end="")
    return 0


def _fail(message: str, status: int) -> int:
    print(f"error: {' '.join(message.splitlines())}", file=sys.stderr)
    return status


def _spell(error: UnicodeError) -> tuple[str, int]:
    """What a stream in a legacy code page cannot hold is spelled out, as theta or <=."""
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(_spelled, error.object[error.start : error.end])), error.end


def _spelled(character: str) -> str:
    name = unicodedata.name(character, "").split()
    if name[:1] == ["GREEK"] and "LETTER" in name:
        letter = name[name.index("LETTER") + 1].lower().replace("lamda", "lambda")
        return letter.capitalize() if "CAPITAL" in name else letter
    return SIGNS.get(character) or ascii(character)[1:-1]
