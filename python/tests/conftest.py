import importlib
import importlib.util
import json
import os
import subprocess
import sys
from unittest import mock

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


@pytest.fixture(scope="session")
def stable_baselines_checker():
    """Stable-Baselines3's own `check_env`.

    It calls nothing of PyTorch, which takes gigabytes, though its modules import that. So it is loaded without the
    package's `__init__`, and with stand-ins for PyTorch and the plotting libraries.
    """
    package = importlib.util.find_spec("stable_baselines3")
    if package is None:
        pytest.skip("stable_baselines3 is not installed; scripts/test installs it")
    unused = ["torch", "torch.nn", "torch.utils.tensorboard", "pandas", "matplotlib", "matplotlib.figure"]
    stand_ins = {name: mock.MagicMock() for name in unused}
    with mock.patch.dict(sys.modules, stand_ins, stable_baselines3=importlib.util.module_from_spec(package)):
        return importlib.import_module("stable_baselines3.common.env_checker").check_env
