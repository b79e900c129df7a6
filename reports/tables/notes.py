"""The notes under a table: what its numbers are, and how its runs ended."""

from ..caveats import few, stopping, without_passes
from ..judging import published
from ..judging.rankings import CLOCKS, agreement
from ..judging.verdicts import VERDICTS
from ..results import Results
from .lines import INEXACT

NOUNS = {"IT": "IT", "CPU": "CPU (seconds)", "passes": "passes"}


def on_measures(results: Results, rows: list[str]) -> list[str]:
    if results.trials.empty:
        return []
    nouns = [NOUNS[row] for row in rows if row in NOUNS] or ["Values"]
    subject = " and ".join(filter(None, [", ".join(nouns[:-1]), nouns[-1]]))
    count = results.experiment.trials
    repeats = "of one trial" if count == 1 else f"are medians of {count} trials"
    notes = [f"{subject[0].upper()}{subject[1:]} {repeats}, to {stopping(results)}."]
    if "spread" in rows:
        notes.append("Spread: from the first to the third quartile.")
    if "clocks" in rows:
        notes.append("The paper's clock adds a full stopping test to every iteration; our own does not.")
    if "passes" in rows:
        notes += ["Passes: multiply-adds, set-up included, over those of one product $Ax$.", *without_passes(results)]
    if "IT" in rows and False in set(results.summary["exact"]):
        notes.append(f"{INEXACT}: the method's own count, which may not be the first that meets the rule.")
    return notes


def on_outcomes(results: Results, rows: list[str]) -> list[str]:
    trials, notes = results.trials, []
    if set(trials["status"]) - {"converged", "error"}:
        notes.append("(k/n): only k of n trials converged. >: a cap, so a lower bound and not a count.")
    if results.experiment.about is None and "verdict" in rows:
        said = trials.loc[(trials["status"] != "error") & (trials["message"].fillna("") != "")]
        for trial in said.drop_duplicates(["problem", "label"]).head(5).to_dict("records"):
            notes.append(f"{trial['label']} on {trial['problem']}: status {trial['status']}: {trial['message']}.")
    return notes + (_on_the_paper(results) if "verdict" in rows else []) + strays(results)


def _on_the_paper(results: Results) -> list[str]:
    notes = []
    if not results.scorecard.empty:
        tally = ", ".join(f"{(results.scorecard['verdict'] == verdict).sum()} {verdict}" for verdict in VERDICTS)
        notes.append(f"Verdicts, with the ratio of our {results.experiment.statistic} to the paper's count: {tally}.")
    (own, pairs), (paper, _) = (agreement(results, clock) for clock in CLOCKS)
    if pairs:
        notes.append(
            f"Of {pairs} pairs of times, {own} are in the paper's order under clock=own and {paper} under clock=paper."
        )
    return notes


def strays(results: Results) -> list[str]:
    """Published numbers that match no cell are most often mistyped, so the note gives the right spellings."""
    names = published.unmatched(results.published, results.trials, results.properties)
    if not names:
        return []
    note = f"These published numbers match no cell, and are not judged: {few(names)}."
    if not results.experiment.is_built_in:
        problems, labels = (list(results.summary[column].unique()) for column in ("problem", "label"))
        note += f" The problems are {few(problems)}; the labels are {few(labels)}."
    return [note]
