"""What is settled before a trial runs."""

from tests.helpers.runs import SMALL


def test_jobs_are_lowered_to_fit_memory(cli, monkeypatch):
    monkeypatch.setattr("kaczbench.runners.plan.IDLE_WORKER", 1e15)
    assert "jobs is lowered from 8 to 1" in cli(f"solver=rp {SMALL} trials=3 jobs=8").err


def test_jobs_fit_the_job_s_memory_limit_and_not_the_machine_s(cli, monkeypatch):
    monkeypatch.setattr("kaczbench.problems.support.memory.available", lambda: 700e6)
    assert "for jobs=2" in cli(f"solver=rp {SMALL} jobs=8 dry_run=true").out
