"""Regional input-output tables and bilingual reports. The names in `__all__` are the public API.

Data flows one way: `sheets` turns files into cells, `inputs` turns those into values, `analysis` runs the
`core` on them, and `render` words and draws the findings. `build`, `api` and `cli` drive these.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from reportgen.errors import InputError, ReportgenError

if TYPE_CHECKING:
    from reportgen.api import Results, ScenarioResults, TradeResults, compute, provinces, trade

__version__ = "0.3.0"
__all__ = [
    "InputError",
    "ReportgenError",
    "Results",
    "ScenarioResults",
    "TradeResults",
    "compute",
    "provinces",
    "trade",
]


def __getattr__(name: str) -> object:
    # Imported on first use, so that the command line starts without pandas.
    if name in __all__:
        return getattr(import_module("reportgen.api"), name)
    raise AttributeError(f"module 'reportgen' has no attribute {name!r}")
