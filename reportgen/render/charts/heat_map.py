"""A matrix as stepped colours, with each cell's figure printed on it."""

from collections.abc import Callable, Sequence

import altair as alt
import numpy as np

from reportgen.core.arrays import Array
from reportgen.render.charts.canvas import INK, MUTED, STEPS, Canvas, Drawing, Label, chart_of

# Parts of the largest cell at which the colour steps up. Flows are skewed, so the steps are too.
THRESHOLDS = (0.02, 0.08, 0.25, 0.6)
FIRST_DARK_STEP = 3  # from here on, a cell's figure is white
MOST_COLUMNS, NARROW_MOST_COLUMNS = 7, 3
DESCRIBED_CELLS = 5  # in the alt text
# In pixels.
LABEL_WIDTH, NARROW_LABEL_WIDTH = 150, 112
ROW_HEIGHT = 30
HEADER_SIZE = 10


def step_of(value: float, largest: float) -> int:
    """Returns the number of a cell's colour, from 0 for the palest."""
    return int(np.searchsorted(THRESHOLDS, value / largest if largest > 0 else 0, side="right"))


def heat_map(
    canvas: Canvas,
    matrix: Array,
    row_names: Sequence[str],
    column_names: Sequence[str],
    axes: tuple[str, str],
    written: Callable[[float], str],
) -> Drawing:
    """Draws as many of the first columns as the width allows. `axes` names the rows and the columns."""
    columns = min(len(column_names), NARROW_MOST_COLUMNS if canvas.narrow else MOST_COLUMNS)
    matrix = matrix[:, :columns]
    label_width = NARROW_LABEL_WIDTH if canvas.narrow else LABEL_WIDTH
    length = canvas.width - label_width
    cell_width, largest = length / columns, float(matrix.max())

    cells, labels = [], []
    for (row, column), value in np.ndenumerate(matrix):
        step, text = step_of(float(value), largest), written(float(value))
        tip = f"{row_names[row]} / {column_names[column]}: {text}"
        cells.append({"row": row, "column": column, "step": step, "tip": tip, "value": float(value)})
        x = canvas.along((column + 0.5) * cell_width, length)
        color = "#ffffff" if step >= FIRST_DARK_STEP else INK
        labels.append(Label(x, (row + 0.5) * ROW_HEIGHT, text, "center", 11, color))
    for row, name in enumerate(row_names):
        lines = canvas.wrap(name, label_width - 10, size=11)
        labels += canvas.block(lines, canvas.along(-8, length), (row + 0.5) * ROW_HEIGHT, canvas.end, 11)
    headers = [
        canvas.wrap(name, cell_width - 4, most_lines=4, size=HEADER_SIZE) for name in column_names[:columns]
    ]
    line_height = HEADER_SIZE + 1.5
    for column, lines in enumerate(headers):
        x = canvas.along((column + 0.5) * cell_width, length)
        labels += canvas.block(lines, x, -5 - len(lines) * line_height / 2, "center", HEADER_SIZE)
    header_height = max(map(len, headers)) * line_height + 26
    labels.append(Label(canvas.along(-8, length), -10, axes[0], canvas.end, 11, MUTED, "bold"))
    labels.append(Label(length / 2, 8 - header_height, axes[1], "center", 11, MUTED, "bold"))

    layer = (
        chart_of(cells)
        .mark_rect(stroke="white", strokeWidth=2)
        .encode(
            x=alt.X("column:O", axis=None, scale=alt.Scale(reverse=canvas.voice.rtl)),
            y=alt.Y("row:O", axis=None),
            fill=alt.Fill(
                "step:O", scale=alt.Scale(domain=list(range(len(STEPS))), range=list(STEPS)), legend=None
            ),
            description=alt.Description("tip:N"),
        )
    )
    margins = {canvas.start: label_width, "top": header_height}
    chart = canvas.finish([layer], labels, len(row_names) * ROW_HEIGHT, legend=(), **margins)
    darkest = sorted(cells, key=lambda cell: -cell["value"])[:DESCRIBED_CELLS]
    return Drawing(chart, canvas.voice.with_semicolons(cell["tip"] for cell in darkest))
