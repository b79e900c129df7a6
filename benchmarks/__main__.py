"""python -m benchmarks [NAME ...] prints the ratios as a Markdown table."""

import sys
from contextlib import nullcontext

from kaczbench.runners.provenance import cpu_model, numerical_libraries
from kaczbench.solvers.core.clock import one_thread

from . import answers, backslash, fixed_costs, measured_runs, rivals, scale, speed, standings, translation

ALL = (
    speed.steps,
    speed.width,
    speed.package,
    speed.statements,
    speed.lsqr,
    speed.highs,
    rivals.grk,
    rivals.direct,
    translation.flag,
    fixed_costs.setup,
    answers.auto_inequalities,
    answers.auto_equations,
    answers.auto_least_squares,
    answers.auto_threads,
    backslash.auto_backslash,
    answers.auto_memory,
    standings.auto_leaderboard,
    measured_runs.measured,
    scale.passes,
    scale.memory,
    scale.overhead,
    scale.start,
)
BENCHMARKS = {benchmark.__name__: benchmark for benchmark in ALL}
WITH_ALL_THREADS = ("auto_threads", "auto_backslash")  # the others have one


def main(names: list[str]) -> None:
    if set(names) - set(BENCHMARKS):
        sys.exit(f"choose from {', '.join(BENCHMARKS)}")
    print(f"{cpu_model()}, {numerical_libraries()}\n\n| ratio | measured | target | |\n| --- | ---: | --- | --- |")
    for name in names or BENCHMARKS:
        with nullcontext() if name in WITH_ALL_THREADS else one_thread():
            for what, ratio, target in BENCHMARKS[name]():
                met = not target or (ratio <= float(target[2:]) if target[0] == "<" else ratio >= float(target[2:]))
                print(
                    f"| {what} | {ratio:.{0 if ratio >= 100 else 2}f} | {target} | {'' if met else 'missed'} |",
                    flush=True,
                )


if __name__ == "__main__":
    main(sys.argv[1:])
