"""Runs reportgen from a checkout, after setting up whatever is missing. It needs only Python 3.11 or later.

python run.py build --province kurdistan    any reportgen command
python run.py test [pytest's arguments]
python run.py lint                          ruff and mypy
python run.py wheel                         installs the last commit in a clean place, and builds with it
"""

from __future__ import annotations  # so that an older Python gets as far as saying that it is too old

import ctypes.util
import hashlib
import os
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
MOST_TEST_PROCESSES = 4
# A library that WeasyPrint loads, and the Debian package that has it.
PDF_LIBRARIES = {
    "pango-1.0": "libpango-1.0-0",
    "pangoft2-1.0": "libpangoft2-1.0-0",
    "harfbuzz-subset": "libharfbuzz-subset0",
}


def main(arguments: list[str]) -> int:
    command = arguments[0] if arguments else "--help"
    if command == "wheel":
        install_pdf_libraries()
        return prove_wheel()
    python = prepare_environment("dev" if command in ("test", "lint") else "runtime")
    if command in ("build", "doctor", "test"):
        install_pdf_libraries()
    if command == "test":
        install_test_tools(python)
        in_parallel = [
            "--numprocesses",
            str(min(os.cpu_count() or 1, MOST_TEST_PROCESSES)),
            "--dist",
            "worksteal",
        ]
        # As in the program itself. With more threads, the processes spend their time waiting on each other.
        one_thread = {"OPENBLAS_NUM_THREADS": "1"} | dict(os.environ)
        pytest = [python, "-m", "pytest", *(arguments[1:] or in_parallel)]
        return subprocess.call(pytest, cwd=ROOT, env=one_thread)
    if command == "lint":
        checks = (["ruff", "check"], ["ruff", "format", "--check"], ["mypy"])
        return max(subprocess.call([python, "-m", *check], cwd=ROOT) for check in checks)
    return subprocess.call([python, "-m", "reportgen", *(arguments or ["--help"])])


def python_in(environment: Path) -> str:
    return str(environment / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))


def pip(python: str, *arguments: str | Path) -> None:
    subprocess.run([python, "-m", "pip", "--quiet", "--disable-pip-version-check", *arguments], check=True)


def prepare_environment(needs: str) -> str:
    """Returns the Python of .venv, after installing the `runtime` or `dev` lock file if it has changed."""
    python = python_in(ENVIRONMENT)
    if not Path(python).exists():
        create_environment(ENVIRONMENT)
    # The libraries for development include those for running.
    if not is_installed(needs) and not is_installed("dev"):
        print(f"Setting up {ENVIRONMENT.name}; this takes a minute or two, once.", file=sys.stderr)
        pip(python, "install", "--require-hashes", "--no-deps", "--requirement", lock_file(needs))
        pip(python, "install", "--no-deps", "--editable", ROOT)
        (ENVIRONMENT / f"installed-{needs}").write_text(stamp_of(needs), encoding="ascii")
    return python


def create_environment(folder: Path) -> None:
    if not has_module("ensurepip", sys.executable):
        apt_install(["python3-venv"])
    venv.create(folder, with_pip=True)


def lock_file(needs: str) -> Path:
    return ROOT / "requirements" / f"{needs}.txt"


def stamp_of(needs: str) -> str:
    """Returns a hash that changes with the lock file, the project's settings, or the checkout's place."""
    settings = (ROOT / "pyproject.toml").read_bytes()
    return hashlib.sha256(lock_file(needs).read_bytes() + settings + bytes(ROOT)).hexdigest()


def is_installed(needs: str) -> bool:
    stamp = ENVIRONMENT / f"installed-{needs}"
    return stamp.exists() and stamp.read_text(encoding="ascii") == stamp_of(needs)


def has_module(name: str, python: str) -> bool:
    return subprocess.run([python, "-c", f"import {name}"], capture_output=True, check=False).returncode == 0


def install_pdf_libraries() -> None:
    """Installs WeasyPrint's libraries. Without them PDFs are printed by a browser, as on Windows."""
    if sys.platform == "linux":
        apt_install(
            [package for name, package in PDF_LIBRARIES.items() if not ctypes.util.find_library(name)]
        )
    elif sys.platform == "darwin" and shutil.which("brew") and not shutil.which("pango-view"):
        subprocess.call(["brew", "install", "pango"])


def install_test_tools(python: str) -> None:
    """Installs a browser and Pandoc, if they are missing."""
    probe = [python, "-c", "from reportgen.render.formats.pdf import find_browser; exit(not find_browser())"]
    is_present = {"chromium": subprocess.call(probe) == 0, "pandoc": shutil.which("pandoc") is not None}
    apt_install([package for package, present in is_present.items() if not present])
    if subprocess.call(probe):
        subprocess.call([python, "-m", "playwright", "install", "chromium"])


def apt_install(packages: list[str]) -> None:
    """Installs Debian packages where it can, and otherwise says which are needed."""
    if not packages or not shutil.which("apt-get"):
        return
    as_root = [] if os.geteuid() == 0 else ["sudo"]
    print(f"Installing {', '.join(packages)}.", file=sys.stderr)
    apt = [
        *as_root,
        "env",
        "DEBIAN_FRONTEND=noninteractive",
        "apt-get",
        "-qq",
        "-o",
        "DPkg::Lock::Timeout=300",
    ]
    try:
        subprocess.run([*apt, "update"], check=False)
        subprocess.run(
            [*apt, "install", "-y", "--no-install-recommends", *packages],
            check=True,
            stdout=subprocess.DEVNULL,
        )
    except (OSError, subprocess.CalledProcessError):
        print(f"That failed. Install them yourself: apt install {' '.join(packages)}", file=sys.stderr)


def prove_wheel() -> int:
    """Installs the last commit in a clean environment, and builds a province there.

    The wheel is built from a git URL, so this proves both ways of installing.
    """
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        create_environment(folder / "clean")
        clean = python_in(folder / "clean")
        pip(clean, "wheel", "--no-deps", "--wheel-dir", folder, f"git+{ROOT.as_uri()}")
        pip(clean, "install", "--no-compile", *folder.glob("*.whl"))
        program = Path(clean).with_name("reportgen")
        subprocess.run([program, "build", "--province", "kurdistan"], cwd=folder, check=True)
        briefs = sorted(path.relative_to(folder).as_posix() for path in folder.glob("site/*/*/brief.pdf"))
        print(f"The installed wheel built: {', '.join(briefs)}")
        return 0 if len(briefs) == 2 else 1


if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"reportgen needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    if sysconfig.get_platform() == "win-arm64":
        sys.exit(
            "The libraries that draw charts have no build for Windows on ARM. Install the 64-bit (x64) "
            "Python, which Windows 11 runs on this computer too, and start run.py with that."
        )
    try:
        sys.exit(main(sys.argv[1:]))
    except subprocess.CalledProcessError as error:
        sys.exit(f"This step failed, with the messages above: {' '.join(map(str, error.cmd))}")
    except KeyboardInterrupt:
        sys.exit(130)
