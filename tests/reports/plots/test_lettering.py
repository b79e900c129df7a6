"""Labels, ticks and fonts."""

import matplotlib
import pytest
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure

from kaczbench.reports.plots import lettering
from kaczbench.reports.plots.figure import Picture


@pytest.mark.parametrize(
    ("limits", "labels"),
    [
        ((0.018, 0.6), ["0.02", "0.05", "0.1", "0.2", "0.5"]),
        ((0.011, 0.027), ["0.015", "0.02", "0.025"]),
        ((1.5e-4, 1.2e-3), ["0.0002", "0.0005", "0.001"]),
        ((0.5, 200), ["1", "10", "100"]),
        ((0.5, 2000), [f"$\\mathdefault{{10^{{{k}}}}}$" for k in range(4)]),
    ],
)
def test_a_short_logarithmic_axis_has_plain_numbers(limits, labels):
    figure = Figure()
    axes = figure.add_subplot(yscale="log", ylim=limits)
    lettering.plain_ticks(axes.yaxis)
    figure.draw_without_rendering()
    shown = [text for text in axes.get_yticklabels(which="both") if limits[0] <= text.get_position()[1] <= limits[1]]
    assert [text.get_text() for text in shown if text.get_text()] == labels


@pytest.mark.parametrize("fonttype", [3, 42])
def test_no_file_has_a_type_3_font(tmp_path, fonttype):
    figure = Picture()
    figure.add_subplot(title=r"Erdős $\beta^2$")
    with matplotlib.rc_context({"pdf.fonttype": fonttype, "ps.fonttype": fonttype}):
        with PdfPages(tmp_path / "pages.pdf") as pages:
            pages.savefig(figure)
        figure.savefig(tmp_path / "one.pdf")
        figure.savefig(tmp_path / "one.eps")
        assert matplotlib.rcParams["pdf.fonttype"] == matplotlib.rcParams["ps.fonttype"] == fonttype
    pages, pdf, eps = ((tmp_path / name).read_bytes() for name in ("pages.pdf", "one.pdf", "one.eps"))
    assert b"/Type3" not in pages + pdf
    assert b"FontType 3" not in eps
    assert b"FontType 42" in eps
    assert b"/CIDFontType2" in pdf
    assert (b"/CIDFontType2" in pages) == (fonttype == 42)
