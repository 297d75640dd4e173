"""How fast scenarios run: `impact --all` against `trade --all`, and the scenario page's time to answer.

    python benchmarks/scenarios.py

It exits with 1 if a target is missed. The page needs Playwright and an installed Chromium, Chrome or Edge.
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from playwright.sync_api import sync_playwright

from reportgen.render.formats.pdf import find_browser

MOST_TIMES_TRADE, MOST_MILLISECONDS = 2, 100
REPEATS = 3
PROVINCE = "kerman"
NATIONAL_EVENTS = "phase,kind,sector,amount\noil,exports,A05,-30%\nfuel,price,A23,+100%\n"
FIVE_PHASES = (
    "spending~investment~2e7~once~~~building",
    "output~A30~8e6~yearly~~~operating",
    "output~S01~-20pct~yearly~~~drought",
    "cut~A42~-15pct~yearly~3~~summer",
    "price~foreign~50pct~yearly~~~reform",
)
# Types twenty amounts, and times each until the new answer has been laid out.
TYPING = """Array.from({length: 20}, (_, at) => {
    const box = document.querySelector('[name=amount]'), start = performance.now();
    box.value = 1000 + at;
    box.dispatchEvent(new Event('input', {bubbles: true}));
    document.body.offsetHeight;
    return performance.now() - start;
})"""


def seconds(folder: Path, *arguments: str) -> float:
    """Returns how long the command takes, by the clock."""
    start = time.perf_counter()
    subprocess.run(
        [sys.executable, "-m", "reportgen", *arguments], cwd=folder, check=True, capture_output=True
    )
    return time.perf_counter() - start


def country_ratio(folder: Path) -> float:
    (folder / "events.csv").write_text(NATIONAL_EVENTS, encoding="utf-8")
    pairs = [
        (
            seconds(folder, "impact", "--all", "--shock", "events.csv", "--out", "impact"),
            seconds(folder, "trade", "--all", "--out", "trade"),
        )
        for _ in range(REPEATS)
    ]
    return median(impact / trade for impact, trade in pairs)


def page_milliseconds(folder: Path) -> float:
    seconds(folder, "build", "--province", PROVINCE, "--lang", "fa", "--no-pdf")
    address = (folder / "site/fa" / PROVINCE / "scenarios/index.html").as_uri()
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=find_browser()).new_page()
        page.goto(f"{address}?{'&'.join(f'event={event}' for event in FIVE_PHASES)}")
        if page.locator(".answer").count() != len(FIVE_PHASES):
            raise SystemExit("The page did not answer.")
        return float(median(page.evaluate(TYPING)))


def main() -> int:
    with tempfile.TemporaryDirectory() as scratch:
        ratio, milliseconds = country_ratio(Path(scratch)), page_milliseconds(Path(scratch))
    print(f"impact --all over trade --all: {ratio:.2f} (target {MOST_TIMES_TRADE})")
    print(f"The page's answer to five phases: {milliseconds:.0f} ms (target {MOST_MILLISECONDS})")
    return int(ratio > MOST_TIMES_TRADE or milliseconds > MOST_MILLISECONDS)


if __name__ == "__main__":
    sys.exit(main())
