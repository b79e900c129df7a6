"""How much memory this process may still take."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath

import psutil

MEMBERSHIP, CGROUPS = Path("/proc/self/cgroup"), Path("/sys/fs/cgroup")
# By version: the files of the limit and of the usage, and how memory.stat starts the names of the file cache.
CGROUP_FILES = {
    1: ("memory.limit_in_bytes", "memory.usage_in_bytes", "total_"),
    2: ("memory.max", "memory.current", ""),
}


def available() -> int:
    """In bytes: the least of the machine's free memory and of what `ulimit` and cgroups, as on SLURM, leave."""
    return max(0, min([psutil.virtual_memory().available, *_left_by_ulimit(), *_left_by_cgroups()]))


def _left_by_ulimit() -> Iterator[int]:
    if psutil.LINUX:
        import resource

        for kind, used in ((resource.RLIMIT_AS, "vms"), (resource.RLIMIT_DATA, "data")):
            if (limit := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY:
                yield limit - getattr(psutil.Process().memory_info(), used)


def _left_by_cgroups() -> Iterator[int]:
    """A limit may be set on any group above ours. Cached files count as used, but the kernel gives them back."""
    for folder, version in _cgroups():
        limit, usage, prefix = CGROUP_FILES[version]
        with suppress(OSError, ValueError):  # no such group in this container, or the limit is "max"
            left = int((folder / limit).read_text()) - int((folder / usage).read_text())
            with suppress(OSError):
                stats = dict(line.split() for line in (folder / "memory.stat").read_text().splitlines())
                left += sum(int(stats.get(f"{prefix}{kind}_file", 0)) for kind in ("active", "inactive"))
            yield left


def _cgroups() -> Iterator[tuple[Path, int]]:
    """The folder and version of each memory cgroup that holds this process."""
    with suppress(OSError):
        for line in MEMBERSHIP.read_text().splitlines():
            _, controllers, path = line.split(":", 2)
            if not controllers or "memory" in controllers.split(","):
                group = PurePosixPath(path.lstrip("/"))
                for level in (group, *group.parents):
                    yield CGROUPS / controllers / level, 1 if controllers else 2
