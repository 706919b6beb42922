"""What made this run: the commit, the versions and the parameter files."""

import hashlib
import platform
import subprocess
from importlib.metadata import version
from pathlib import Path
from typing import Any

_PACKAGES = (
    "porowave",
    "numpy",
    "numba",
    "scipy",
    "xarray",
    "pandas",
    "matplotlib",
    "mpmath",
    "papermill",
    "snakemake",
)


def _git(*arguments: str) -> str | None:
    try:
        done = subprocess.run(["git", *arguments], capture_output=True, text=True, check=True, timeout=60)
    except (OSError, subprocess.SubprocessError):
        return None
    return done.stdout.strip()


def provenance() -> dict[str, Any]:
    return {
        "commit": _git("rev-parse", "HEAD") if _git("ls-files", "Snakefile") else None,
        "dirty": bool(_git("status", "--porcelain", "--", ".", ":!results", ":!.snakemake")),
        "machine": f"Python {platform.python_version()} on {platform.system()} {platform.machine()}",
        "versions": {package: version(package) for package in _PACKAGES},
    }


def sha256(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()
