import pytest

from reportgen.inputs.site import Site
from reportgen.render.charts.bars import Bar, ranked_bars
from reportgen.render.formats.html import Press
from reportgen.render.templates import Templates


@pytest.mark.parametrize("language", ["en", "fa"])
def test_a_figure_that_the_reference_line_would_cross_stands_beyond_it(language):
    canvas = Press(language, Templates(), Site()).canvas()
    bars = [Bar("Bar", [value], f"{value}%") for value in (100, 50, 48, 20)]
    labels = ranked_bars(canvas, bars, reference=(50, "Line")).chart.labels
    place = {label.text: label.x for label in labels}
    assert place["48%"] == pytest.approx(place["50%"])
    # A bar far short of the line keeps its figure at its own end.
    assert (place["50%"] - place["20%"]) / (place["100%"] - place["50%"]) == pytest.approx(30 / 50)
