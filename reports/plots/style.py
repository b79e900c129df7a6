"""One colour, marker and dash for each method, in every figure.

The colours are Okabe and Ito's and Paul Tol's, which the colour-blind can tell apart. Markers and
dashes repeat what they say, for greyscale.
"""

import zlib
from collections.abc import Mapping
from typing import Any

from matplotlib import colormaps

from ..summary import has_diverged

SETTINGS: Any = {
    "font.size": 8,
    "axes.titlesize": 8.5,
    "xtick.labelsize": 7,
    "ytick.labelsize": 7,
    "axes.grid": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.limits": (-2, 5),
    "axes.formatter.use_mathtext": True,
    "axes.formatter.useoffset": False,
    "grid.color": "0.9",
    "grid.linewidth": 0.5,
    "legend.frameon": False,
    "legend.handlelength": 3,
    "lines.linewidth": 1.2,
    "lines.markersize": 4,
    "figure.autolayout": False,
    "figure.constrained_layout.use": False,  # each figure asks for it
    "pdf.fonttype": 42,  # journals refuse Type 3 fonts
    "ps.fonttype": 42,
}
UNSOLVED = {"capped": "x", "diverged": "+"}
DASHES = ("-", "--", ":", "-.", (0, (5, 1, 1, 1, 1, 1)), (0, (8, 2)), (0, (1, 3)))
MARKERS = "os^Dv<P>ph"

METHODS = {  # by label where a paper numbers its variants, else by solver
    "rp": ("#999933", "<", ":"),
    "motzkin": ("#882255", ">", "-."),
    "skm": ("#000000", "o", "-"),
    "gskm": ("#0072B2", "s", "--"),
    "gskm2": ("#56B4E9", "D", ":"),
    "paskm1": ("#009E73", "^", "-."),
    "paskm": ("#D55E00", "v", "--"),
    "rmr": ("#E69F00", "P", ":"),
    "grmr": ("#CC79A7", "d", "-"),
    "grabp_c": ("#44AA99", "p", "--"),
    "grabp_a": ("#332288", "h", "-"),
    "hildreth": ("#AA4499", "H", ":"),
    "two_cut": ("#117733", "X", "--"),
    "auto": ("#CC3311", "*", "-"),
    "rk": ("#000000", "<", ":"),
    "block_kaczmarz": ("#D55E00", "s", "--"),
    "gtrk": ("#CC79A7", ">", "-."),
    "cyclic": ("#999933", "^", "-."),
    "grk": ("#0072B2", "o", "-"),
    "mwrk": ("#56B4E9", "D", "--"),
    "fdbk": ("#009E73", "v", "-"),
    "rabk": ("#E69F00", "P", "-."),
    "amrabk": ("#882255", "h", "-"),
    "grcd": ("#AA4499", "d", "--"),
    "reabk": ("#44AA99", "p", ":"),
    "rgs": ("#0072B2", "o", "--"),
    "rgs2": ("#009E73", "s", "-."),
    "trgs": ("#D55E00", "D", "-"),
    "rek": ("#332288", "v", ":"),
    "prek": ("#E69F00", "^", "--"),
    "trek": ("#56B4E9", "P", "-"),
    "sirt": ("#0072B2", "s", "-"),
    "tark": ("#009E73", "d", "-."),
    "quantile_rk": ("#D55E00", "o", "-"),
    "sparse_kaczmarz": ("#CC79A7", "D", "-"),
    "highs_ipm": ("#666666", "1", "-"),
    "highs_simplex": ("#666666", "2", "--"),
    "highs_pdlp": ("#666666", "3", ":"),
    "trust_constr": ("#882255", "1", "-"),
    "slsqp": ("#882255", "2", "--"),
    "lbfgs": ("#CC6677", "+", "-"),
    "lsqr": ("#666666", "+", "-"),
    "cgls": ("#666666", "1", "--"),
    "lstsq": ("#CC6677", "2", ":"),
    "cholesky": ("#CC6677", "*", "-."),
}
SPARE_COLOURS = ("#AA3377", "#228833", "#997700", "#6699CC", "#EE7733", "#009988", "#555555", "#004488")
SPARE_MARKERS = "*X8Hd"


def method_styles(solvers: Mapping[str, str]) -> dict[str, dict[str, Any]]:
    """For the solver of each line's name. One that is not listed, or whose look is taken, gets one by its name."""
    looks: dict[str, tuple[str, str, Any]] = {}
    for name, solver in solvers.items():
        look = METHODS.get(name.lower().replace("-", "")) or METHODS.get(solver)
        if look and look not in looks.values():
            looks[name] = look
    for name in [name for name in solvers if name not in looks]:
        first = zlib.crc32(name.encode())
        spares = [_spare(first + k) for k in range(len(SPARE_COLOURS) * len(SPARE_MARKERS))]
        colours = [colour for colour, _, _ in looks.values()]
        looks[name] = min(spares, key=lambda look: (look in looks.values(), colours.count(look[0])))
    return {name: dict(zip(("color", "marker", "linestyle"), looks[name], strict=True)) for name in solvers}


def _spare(k: int) -> tuple[str, str, Any]:
    return SPARE_COLOURS[k % len(SPARE_COLOURS)], SPARE_MARKERS[k % len(SPARE_MARKERS)], DASHES[k % 4]


def unsolved_style(cell: Any) -> dict[str, Any]:
    """The mark on a row of the summary that is not solved."""
    label = "diverged" if has_diverged(cell) else "capped"
    mark = {"marker": UNSOLVED[label], "markersize": 9 if label == "diverged" else 7}  # to look equally large
    return mark | {"label": label, "color": "black", "linestyle": "none", "zorder": 5}


def value_style(rank: int, count: int) -> dict[str, Any]:
    """For the values of a parameter: from dark to light."""
    colour = colormaps["viridis"](0.88 * rank / max(count - 1, 1))
    return {"color": colour, "marker": MARKERS[rank % len(MARKERS)], "linestyle": DASHES[rank % 4]}
