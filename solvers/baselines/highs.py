"""HiGHS, by interior point, dual simplex or the first-order method PDLP, as a baseline for Ax <= b.

Huangfu and Hall, "Parallelizing the dual revised simplex method" (2018). It minimises $c'x$ subject to

    Ax <= b

By default that is the system itself, with $c = 0$. With `optimise`, it is the linear program that the system came
from, as for MATLAB's fmincon in the SKM and GSKM papers. HiGHS takes no starting point, and shows no
iterates: its count is its own, and its curve is one point.

Its answer is judged by our stopping rule. If that fails, its tolerance is tightened and it runs again, up to five
times in all, and only the last attempt is billed. A program of extreme size is first scaled by powers of two.
"""

import highspy
import numpy as np
import scipy.sparse as sp

from ...problems.linalg.arrays import entries
from ...problems.linear_program import SMALLEST_ENTRY, LinearProgram, balanced
from ...problems.support.errors import InputError, require_memory
from ..core.clock import paused
from ..core.library import Answer, Task, baseline

BYTES_PER_ENTRY = 150  # of A, at the peak of a run; a matrix that cannot fit is left unsolved
TIGHTENINGS = (1.0, 1e-1, 1e-2, 1e-4, 1e-8)  # of its tolerance, which measures something else than ours
OPTIMAL = "it stopped at its tightest tolerance"  # told only if the rule still fails


@baseline("inequalities", shows="its answer")
def highs_ipm(task: Task, *, optimise: bool = False) -> Answer:
    return _solve(task, optimise, "ipm", run_crossover="off")


@baseline("inequalities", shows="its answer")
def highs_simplex(task: Task, *, optimise: bool = False) -> Answer:
    return _solve(task, optimise, "simplex")


@baseline("inequalities", shows="its answer")
def highs_pdlp(task: Task, *, optimise: bool = False) -> Answer:
    return _solve(task, optimise, "pdlp")


def _solve(task: Task, optimise: bool, solver: str, **options: float | str) -> Answer:
    """Tighten its tolerance until its answer meets our rule. Only the last attempt is billed."""
    try:
        require_memory("HiGHS", BYTES_PER_ENTRY * entries(task.system.A).size)
    except InputError as error:
        return Answer(str(error))
    criterion, answer = task.criterion, Answer("")
    for accuracy in TIGHTENINGS:
        task.start_again()
        options["primal_feasibility_tolerance"] = max(1e-7 * accuracy, 1e-10)
        if solver == "pdlp":
            options["kkt_tolerance"] = float(np.clip(criterion.tol * accuracy, 1e-10, 1e-4))
        answer = _attempt(task, optimise, solver, options)
        assert answer.x is not None
        with paused():
            if answer.why != OPTIMAL or criterion.error(answer.x) <= criterion.tol or not task.limits.seconds_left():
                break
    return answer


def _attempt(task: Task, optimise: bool, solver: str, options: dict[str, float | str]) -> Answer:
    system = task.system
    program = system.program
    if not optimise:
        free = np.full(system.A.shape[1], np.inf)
        below = np.full(system.b.size, -np.inf) if system.kind == "inequalities" else system.b
        program = LinearProgram(sp.csr_array(system.A), below, system.b, -free, free, np.zeros(free.size))
    if program is None:
        raise InputError("optimise=true needs a problem that comes from a linear program")
    program, units = balanced(program)
    highs = program.run_highs(
        solver=solver,
        time_limit=task.limits.seconds_left(),
        **{f"{solver}_iteration_limit": min(task.limits.iterations, 2**31 - 1)},
        **options,
    )
    iterations = max(getattr(highs.getInfo(), f"{solver}_iteration_count"), 0)
    solution, status = highs.getSolution(), highs.getModelStatus()
    x = units * solution.col_value if solution.value_valid else system.x0.copy()
    if status == highspy.HighsModelStatus.kIterationLimit:
        iterations = task.limits.iterations  # PDLP counts one fewer
    if status == highspy.HighsModelStatus.kOptimal:
        return Answer(OPTIMAL, x, iterations)
    why = f"HiGHS ended with the status '{highs.modelStatusToString(status).lower()}'"
    if ignored := np.count_nonzero(program.A.data[np.abs(program.A.data) <= SMALLEST_ENTRY]):
        why += f", but that proves nothing: it ignored {ignored} of A's entries, which no scaling brings into its range"
    return Answer(why, x, iterations)
