"""What a reader must know beside a table or a figure."""

from collections.abc import Iterable

from .results import Results

RULES = {
    "relative": "|residual| / |b|",
    "absolute": "|residual|",
    "initial": "|residual| / |residual at x0|",
    "max_violation": "largest violation / that at x0",
    "normal": "|A'(Ax - b)| / |A'b|",
    "rse": "|x - x*|^2 / |x*|^2",
}


def title(results: Results) -> str:
    config = results.config
    quick = " [scale=quick]" if config["scale"] == "quick" else ""
    return f"{results.name}{quick}" + (f": {config['title']}" if config["title"] else "")


def caveats(results: Results) -> list[str]:
    config, trials = results.config, results.trials
    lines = [" ".join(config["caption"].split())] if config["caption"] else []
    if config["view"]["kind"] == "figure" and not (trials.empty and results.properties.empty):
        fewer = config["paper"] != "runs" and config["trials"] < config["planned_trials"]
        lines.append(
            f"Trials: {config['trials']}" + f", where the experiment has {config['planned_trials']}" * fewer + "."
        )
    if config["scale"] == "quick":
        lines.append("scale=quick: shrunk to run in seconds. This is not the paper's experiment, and is not scored.")
    if config["changes"]:
        lines.append(f"Changed from the protocol by {' '.join(config['changes'])}; the scorecard leaves this run out.")
    if config["clock"] == "paper":
        lines.append("clock=paper: CPU includes a full stopping test at every iteration.")
    for frame in (trials, results.properties):
        for note, group in frame.loc[frame["notes"].fillna("") != ""].groupby("notes", sort=False):
            lines.append(f"{', '.join(group['problem'].unique())}: {note}.")
    if uncompiled := list(trials.loc[~trials["compiled"].astype(bool), "series"].unique()):
        lines.append(
            f"Not compiled, so its times (marked ~) are not comparable with the others: {', '.join(uncompiled)}."
        )
    return list(dict.fromkeys(lines + mixed_cpus(trials["host_cpu"].dropna())))


def mixed_cpus(cpus: Iterable[str]) -> list[str]:
    names = sorted(set(cpus))
    return [f"Warning: these times come from different CPUs and are not comparable: {'; '.join(names)}."] * (
        len(names) > 1
    )


def stopping(results: Results) -> str:
    """The stopping rules in words."""
    rules = results.summary.groupby("rule", sort=False)["tol"].unique()
    return "; ".join(f"{RULES[str(rule)]} <= {', '.join(f'{tol:g}' for tol in tols)}" for rule, tols in rules.items())
