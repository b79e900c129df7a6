"""The built-in methods by name. A method's file is imported only when it is used."""

from importlib import import_module

from ..problems.errors import unknown
from .core.method import Method

MODULES = {
    **{name: name for name in ("rp", "motzkin", "skm", "gskm", "paskm", "rmr", "grmr", "hildreth")},
    **{name: name for name in ("rk", "block_kaczmarz", "gtrk", "rgs", "rgs2", "trgs", "rek", "prek", "trek")},
    **dict.fromkeys(("grabp_c", "grabp_a"), "grabp"),
    **dict.fromkeys(("highs_ipm", "highs_simplex", "highs_pdlp"), "highs"),
    **{name: name for name in ("lbfgs", "lsqr")},
}


def find(name: str) -> Method:
    if name not in MODULES:
        raise unknown("solver", name, MODULES)
    return getattr(import_module(f".{MODULES[name]}", __package__), name)
