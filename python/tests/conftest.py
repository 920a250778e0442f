import json
import os
import subprocess

import pytest


@pytest.fixture
def program(tmp_path):
    """Runs the `lowgate` program in an empty folder and returns its JSON."""
    if "LOWGATE_PROGRAM" not in os.environ:
        pytest.skip("LOWGATE_PROGRAM does not name the built program; scripts/test sets it")

    def run(*arguments):
        command = [os.environ["LOWGATE_PROGRAM"], *map(str, arguments), "--json"]
        return json.loads(subprocess.run(command, cwd=tmp_path, check=True, capture_output=True).stdout)

    return run
