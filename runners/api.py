"""`run`: the settings of an experiment as keywords."""

import os
import warnings
from collections.abc import Mapping, Sequence
from typing import Any, Literal

from ..conf.papers import Clock
from ..conf.readings import Reading
from ..conf.settings import Experiment
from ..problems.support.defaults import DEFAULT, given
from ..reports.results import Results
from .experiment import run_experiment
from .settings.keywords import from_keywords

File = str | os.PathLike[str]
Keys = Mapping[str, Any]


def run(
    experiment: File | None = None,
    *,
    solvers: str | Sequence[Any] | Keys = DEFAULT,
    problems: str | Sequence[Any] | Keys = DEFAULT,
    solver: Any = DEFAULT,
    problem: Any = DEFAULT,
    each_solver: Keys = DEFAULT,
    each_problem: Keys = DEFAULT,
    trials: int = DEFAULT,
    seed: int = DEFAULT,
    stop: str | Keys = DEFAULT,
    budget: Mapping[str, float] | None = DEFAULT,
    reading: Reading = DEFAULT,
    scale: Literal["paper", "quick"] = DEFAULT,
    quick: Keys = DEFAULT,
    metrics: Sequence[Any] = DEFAULT,
    satisfied: bool = DEFAULT,
    properties: Sequence[str] = DEFAULT,
    samples: int = DEFAULT,
    keep: Literal["solution", "iterates"] | None = DEFAULT,
    clock: Clock = DEFAULT,
    statistic: Literal["median", "mean"] = DEFAULT,
    title: str | None = DEFAULT,
    caption: str | None = DEFAULT,
    view: Keys = DEFAULT,
    published: File | None = DEFAULT,
    claims: Sequence[Keys] = DEFAULT,
    fitted: Sequence[Keys] = DEFAULT,
    causes: Sequence[Keys] = DEFAULT,
    jobs: int = DEFAULT,
    backend: str | Keys = DEFAULT,
    fresh: bool = DEFAULT,
    dry_run: bool = DEFAULT,
    results: File = DEFAULT,
    out: File | None = DEFAULT,
    store: File | None = DEFAULT,
    data: Keys = DEFAULT,
    **others: Any,
) -> Results:
    """Run a grid of methods and problems, store it, and return its results.

    A setting that you leave out has the experiment's value, or else the default that is stated here. Trials that are
    stored already are not run again. The same keys serve on the command line and in a YAML file.

    Parameters
    ----------
    experiment : str or path, optional
        A built-in experiment, such as ``"grabp/table1"``, or a YAML file. The keywords change it.
    solvers : list or dict
        The rows. Each is a name, ``FILE.py``, a `method`, or a dict with its ``name``, ``label`` and parameters.
        A list, a range or an array of values is an axis of the grid.
    problems : list or dict
        The columns, likewise. Each may also be a `generator`, a `System` or a matrix.
    solver, problem : str, object or dict
        One more row or column. A dict without a ``name`` sets those parameters for all.
    each_solver, each_problem : dict
        Parameters for every row or column that has them and does not set them itself.
    trials : int, default 1
        Each trial draws a fresh instance, the same for every method.
    seed : int, default 0
        A trial's seed depends on this, the problem and the trial's number alone.
    stop : str or dict
        The stopping rule: ``rule`` ("auto"), ``tol`` (1e-8), ``max_iter`` and ``max_seconds`` (60).
    budget : dict, optional
        What each run may spend: ``iterations``, ``passes`` or ``seconds``. It replaces the experiment's.
    reading : {"text", "fitted"}, default "text"
        A paper's experiment as its text describes it, or as its authors probably ran it.
    scale : {"paper", "quick"}, default "paper"
        "quick" takes a tenth of m and n, three values of each list, two trials and 5000 iterations. It is not scored.
    quick : dict, optional
        Further settings for ``scale="quick"``.
    metrics : list, optional
        More measures of x: "psnr", "support", "satisfied", ``FILE.py:NAME`` or a function of ``(x, system)``. They
        join the experiment's.
    satisfied : bool, default False
        The same as "satisfied" among the metrics.
    properties : list of str, optional
        What to measure of each matrix: m, n, density, cond, norm2, coherence, psi_rgs, psi_rgs_squared, psi_rgs2 or
        psi_trgs.
    samples : int, default 5
        The points of a convergence curve for each factor of ten in iterations.
    keep : {"solution", "iterates"}, optional
        Store the first trial's x, or also x at every sample. A run without an experiment stores the solution anyway.
    clock : {"own", "paper"}, default "own"
        "paper" bills a stopping test to every iteration.
    statistic : {"median", "mean"}, default "median"
        What tables, verdicts, rankings, sweeps and heat maps use.
    title, caption : str, optional
        Of the table or the figure.
    view : dict, optional
        Which table and figure are written. Its keys are the keywords of `Results.table` and `Results.figure`.
    published : str or path, optional
        A CSV file of a paper's numbers, to be given verdicts.
    claims, fitted, causes : list of dict, optional
        A paper's claims, the changes of its fitted reading, and why its counts differ.
    jobs : int, default -1
        Worker processes; -1 is one for each core.
    backend : str or dict, default "local"
        For a dask cluster, ``{"name": "dask", "address": ...}``.
    fresh : bool, default False
        Discard the grid's stored trials, and time them again.
    dry_run : bool, default False
        Only print the grid, what is stored of it, and the memory that it needs.
    results : str or path, default "results"
        The root of the output, which goes to ``PAPER/NAME`` in it.
    out : str or path, optional
        The output folder itself.
    store : str or path, optional
        Where finished trials are kept; by default ``.trials`` in `out`, or else in `results`.
    data : dict, optional
        The ``folders`` in which data sets are looked for, and the ``urls`` that they are downloaded from.
    **others
        Keys inside a setting, as on the command line: ``**{"solvers.rmr.alpha": 0.5}``. Any other name is refused.

    Returns
    -------
    Results
        What `load_results` would read from its folder.

    Raises
    ------
    InputError
        For bad input, before any trial runs. A trial that fails has the status "error", and gives a warning.

    Examples
    --------
    >>> import kaczbench as kb
    >>> results = kb.run(solvers=["rk", "gtrk"], problems=[{"name": "gaussian", "n": [10, 20]}], trials=3, jobs=1)
    >>> results.summary["converged"].tolist()
    [3, 3, 3, 3]

    A paper's table, with a verdict on each published count:

    >>> results = kb.run("trgs/table1", trials=1, jobs=1)
    >>> len(results.scorecard)
    25
    """
    settings = given(locals())
    del settings["experiment"]
    if isinstance(experiment, Experiment):
        return run_experiment(experiment)
    finished = run_experiment(from_keywords(experiment, settings))
    for message in finished.failures():
        warnings.warn(message, RuntimeWarning, stacklevel=2)
    return finished
