"""HiGHS as a baseline for Ax <= b: interior point, dual simplex and the first-order method PDLP.

Huangfu and Hall, "Parallelizing the dual revised simplex method" (2018). By default HiGHS gets the
system itself with a zero objective. With `optimise`, it gets the linear program that the system came
from, as MATLAB's fmincon does in the SKM and GSKM papers. HiGHS takes no starting point, and shows no
iterates: its count is its own, and its curve is one point.
"""

import highspy
import numpy as np
import scipy.sparse as sp

from ...problems.balancing import balanced
from ...problems.linalg.arrays import entries
from ...problems.linear_program import SMALLEST_ENTRY, LinearProgram
from ...problems.support.errors import InputError, require_memory
from ..core.library import Answer, Goal, baseline

BYTES_PER_ENTRY = 150  # of A, at the peak of a run; a matrix that cannot fit is left unsolved


@baseline("inequalities")
def highs_ipm(goal: Goal, *, optimise: bool = False) -> Answer:
    return _solve(goal, optimise, "ipm", run_crossover="off")


@baseline("inequalities")
def highs_simplex(goal: Goal, *, optimise: bool = False) -> Answer:
    return _solve(goal, optimise, "simplex")


@baseline("inequalities")
def highs_pdlp(goal: Goal, *, optimise: bool = False) -> Answer:
    tolerance = np.clip(goal.monitor.tol * goal.accuracy, 1e-10, 1e-4)
    return _solve(goal, optimise, "pdlp", kkt_tolerance=float(tolerance))


def _solve(goal: Goal, optimise: bool, solver: str, **options: float | str) -> Answer:
    system = goal.system
    program = system.program
    try:
        require_memory("HiGHS", BYTES_PER_ENTRY * entries(system.A).size)
    except InputError as error:
        return Answer(system.x0.copy(), 0, str(error))
    if not optimise:
        free = np.full(system.A.shape[1], np.inf)
        below = np.full(system.b.size, -np.inf) if system.kind == "inequalities" else system.b
        program = LinearProgram(sp.csr_array(system.A), below, system.b, -free, free, np.zeros(free.size))
    if program is None:
        raise InputError("optimise=true needs a problem that comes from a linear program")
    program, units = balanced(program)
    highs = program.run_highs(
        solver=solver,
        time_limit=goal.progress.seconds_left(),
        primal_feasibility_tolerance=max(1e-7 * goal.accuracy, 1e-10),
        **{f"{solver}_iteration_limit": min(goal.progress.cap, 2**31 - 1)},
        **options,
    )
    iterations = max(getattr(highs.getInfo(), f"{solver}_iteration_count"), 0)
    solution, status = highs.getSolution(), highs.getModelStatus()
    x = units * solution.col_value if solution.value_valid else system.x0.copy()
    if status == highspy.HighsModelStatus.kIterationLimit:
        return Answer(x, goal.progress.cap)  # PDLP counts one fewer
    if status == highspy.HighsModelStatus.kOptimal:
        return Answer(x, iterations)
    why = f"HiGHS ended with the status '{highs.modelStatusToString(status).lower()}'"
    if ignored := np.count_nonzero(program.A.data[np.abs(program.A.data) <= SMALLEST_ENTRY]):
        why += f", but that proves nothing: it ignored {ignored} of A's entries, which no scaling brings into its range"
    return Answer(x, iterations, why)
