"""Calls Quarto, where it is installed."""

import shutil
import subprocess
from pathlib import Path

from reportgen.errors import ReportgenError

HOW_TO_GET_QUARTO = "Get it from https://quarto.org/docs/get-started/."


def render(project: Path) -> None:
    """Runs `quarto render` in the project's folder."""
    quarto = shutil.which("quarto")
    if quarto is None:
        raise ReportgenError(
            f"The project is written, but Quarto is not on PATH. {HOW_TO_GET_QUARTO} "
            f"Then run `quarto render` in {project}."
        )
    if status := subprocess.run([quarto, "render"], cwd=project, check=False).returncode:
        raise ReportgenError(
            f"`quarto render` failed in {project} with status {status}. Its messages are above."
        )
