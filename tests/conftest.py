import errno
import os
import shlex
from types import SimpleNamespace

import pytest
from hypothesis import settings

os.environ["KACZBENCH_OFFLINE"] = "1"

settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=50)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def data_store():
    from kaczbench.problems.datasets.store import DataStore

    return DataStore()


@pytest.fixture(scope="session")
def data(data_store):
    """The folder of real data. Tests that need it are skipped without it."""
    found = data_store.find("suitesparse/LPnetlib")
    if found is None:
        pytest.skip("no data folder; see docs/reference/problems.md")
    return found.parent.parent


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    """Results left in the checkout would take the reference's place in `make report`."""
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def cli(capsys):
    """Run the command in this process, on one job unless told otherwise."""
    from kaczbench.runners.cli import main

    def run(line, expect=0):
        arguments = shlex.split(line)
        if "=" in line and "jobs=" not in line and not arguments[0].isalpha():
            arguments.append("jobs=1")
        with pytest.raises(SystemExit) as end:
            main(arguments)
        out, err = capsys.readouterr()
        assert end.value.code == expect, out + err
        return SimpleNamespace(out=out, err=err)

    return run


@pytest.fixture
def no_locks(monkeypatch):
    """A file system that has none."""
    from kaczbench.problems.support import locks

    def refuse(*_, **__):
        raise OSError(errno.ENOLCK, "No locks available")

    monkeypatch.setattr(locks.FileLock, "acquire", refuse)
