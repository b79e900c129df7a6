"""Small runs, and results that are made up."""

from kaczbench.reports import load

SMALL = "problem=gaussian problem.m=200 problem.n=10"


def counts(folder):
    return load(folder).trials.set_index(["problem", "label", "trial"])["iterations"].sort_index()


def made_up(counts, published=(), **settings):
    """Results with these counts by (problem, label). A negative one was capped, and an iteration takes 1 ms."""
    from kaczbench.reports import Results
    from kaczbench.runners.settings.keywords import from_keywords

    trials = [
        {"problem": problem, "label": label, "series": label, "solver": label.lower(), "trial": trial}
        | {"params": "{}", "problem_params": "{}", "kind": "equations", "rule": "rse", "tol": 1e-6}
        | {"status": "converged" if count > 0 else "max_iter", "iterations": abs(count), "compiled": True}
        | {"cpu_seconds": abs(count) / 1e3, "own_seconds": abs(count) / 1e3, "test_seconds": 0.0, "exact": True}
        for (problem, label), own in counts.items()
        for trial, count in enumerate(own)
    ]
    config = from_keywords(None, {"trials": max(map(len, counts.values())), **settings}).stored()
    return Results.of(
        {"config": config | {"name": "made-up"}, "guests": []}, {"trials": trials, "published": published}
    )
