"""One colour, marker and dash for each method, in every figure.

The colours are Okabe and Ito's and Paul Tol's, which the colour-blind can tell apart. Markers and
dashes repeat what they say, for greyscale.
"""

from typing import Any

from matplotlib import colormaps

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
    "pdf.fonttype": 42,  # journals refuse Type 3 fonts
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
    "rk": ("#000000", "<", ":"),
    "block_kaczmarz": ("#D55E00", "s", "--"),
    "gtrk": ("#CC79A7", ">", "-."),
    "rgs": ("#0072B2", "o", "--"),
    "rgs2": ("#009E73", "s", "-."),
    "trgs": ("#D55E00", "D", "-"),
    "rek": ("#332288", "v", ":"),
    "prek": ("#E69F00", "^", "--"),
    "trek": ("#56B4E9", "P", "-"),
    "highs_ipm": ("#666666", "1", "-"),
    "highs_simplex": ("#666666", "2", "--"),
    "highs_pdlp": ("#666666", "3", ":"),
    "lbfgs": ("#CC6677", "+", "-"),
    "lsqr": ("#666666", "+", "-"),
}
GUESTS = ("#AA3377", "#228833", "#997700", "#6699CC")  # for the user's own methods


def method_style(series: str, solver: str, rank: int) -> dict[str, Any]:
    guest = (GUESTS[rank % len(GUESTS)], "*", DASHES[4 + rank % 3])
    colour, marker, dash = METHODS.get(series.lower().replace("-", "")) or METHODS.get(solver, guest)
    return {"color": colour, "marker": marker, "linestyle": dash}


def unsolved_style(cell: Any) -> dict[str, Any]:
    """The mark on a row of the summary that is not solved, by what ended most of its unsolved trials."""
    label = "diverged" if 2 * cell["diverged"] > cell["trials"] - cell["converged"] else "capped"
    mark = {"marker": UNSOLVED[label], "markersize": 9 if label == "diverged" else 7}  # to look equally large
    return mark | {"label": label, "color": "black", "linestyle": "none", "zorder": 5}


def value_style(rank: int, count: int) -> dict[str, Any]:
    """For the values of a parameter: from dark to light."""
    colour = colormaps["viridis"](0.88 * rank / max(count - 1, 1))
    return {"color": colour, "marker": MARKERS[rank % len(MARKERS)], "linestyle": DASHES[rank % 4]}
