"""A Python program written against release 789b4c4 prints what it printed then."""

import platform
import shutil
import subprocess
import sys
from pathlib import Path

RELEASED = Path(__file__).parents[2] / "tests/released/789b4c4"
SAME_PLATFORM = (sys.platform, platform.machine()) == ("linux", "x86_64")


def promised(printed):
    """Elsewhere the physics may round differently."""
    return [line for line in printed.splitlines() if SAME_PLATFORM or "one build only" not in line]


def test_the_released_program_prints_what_it_did(tmp_path):
    folder = shutil.copytree(RELEASED, tmp_path / "released")
    ran = subprocess.run([sys.executable, "python/api.py"], cwd=folder, capture_output=True, text=True)
    assert ran.returncode == 0, ran.stderr
    assert promised(ran.stdout) == promised((folder / "expected/api.txt").read_text())
