import json
import runpy
import shlex
import sys
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import pytest

import lowgate

PILOT = Path(__file__).parents[2] / "examples/python/pilot.py"


def example_pilot():
    return runpy.run_path(str(PILOT))["control"]


@pytest.mark.parametrize("scenario", ["touchdown", "low-gate"])
def test_python_and_exec_fly_the_example_to_the_same_hash(program, tmp_path, scenario):
    simulation = lowgate.Simulation(scenario, 5, record=True)
    result = simulation.run(example_pilot())
    controller = "exec:" + shlex.join([sys.executable, str(PILOT)])
    outside = program("sim", "--scenario", scenario, "--episode-seed", 5, "--controller", controller)
    assert result["outcome"] == "landed" and result == outside["results"][0]
    simulation.save(tmp_path / "flight.jsonl")
    assert program("replay", "flight.jsonl", "--verify")["verified"]


def test_the_programs_commands_give_its_hash_in_python(program, tmp_path):
    flown = program("sim", "--scenario", "boulder-field", "--episode-seed", 2, "--record", "flight.jsonl")
    simulation = lowgate.Simulation("boulder-field", 2)
    for line in (tmp_path / "flight.jsonl").read_text().splitlines()[1:]:
        simulation.step(json.loads(line)["command"])
    assert simulation.state_hash == flown["results"][0]["state_hash"]


def test_terrain_arrays_are_the_programs_exports(program, tmp_path):
    program("export", "-o", "a.npy", "--preset", "highland", "--seed", 4, "--site", "-30,40", "--size", 64)
    moon = lowgate.Moon(lowgate.World(preset="highland", seed=4, site=(-30, 40)))
    assert np.array_equal(moon.grid(64), np.load(tmp_path / "a.npy"))
    assert np.allclose(np.linalg.norm(moon.grid(8, layer="normal"), axis=2), 1)
    loaded = lowgate.Moon(lowgate.World(dem=tmp_path / "a.npy", detail=False))
    assert np.allclose(loaded.grid(64), moon.grid(64), atol=1e-3)


def test_a_campaign_is_the_same_on_threads_processes_dask_and_the_command_line(program, tmp_path):
    from distributed import Client, LocalCluster

    options = {"scenario": "touchdown", "episodes": 12, "chunk": 5}
    expected = program("sim", "--scenario", "touchdown", "--episodes", 12)
    assert lowgate.campaign(**options, out=tmp_path / "report") == expected
    assert "lowgate fly" in (tmp_path / "report/report.html").read_text()
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        assert lowgate.campaign(example_pilot, **options, executor=pool) == lowgate.campaign(example_pilot, **options)
    local = {"host": "127.0.0.1", "dashboard_address": None, "worker_dashboard_address": "127.0.0.1:0"}
    local["scheduler_kwargs"] = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=2, **local) as cluster, Client(cluster) as client:
        assert cluster.scheduler_address.startswith("tcp://127.0.0.1:")
        assert lowgate.campaign(**options, executor=client.get_executor()) == expected


def test_a_controller_that_fails_keeps_the_results_so_far():
    throttles = iter([0.0, 0.0, float("nan")])

    def make():
        throttle = next(throttles)
        return lambda observation, truth: {"throttle": throttle}

    summary = lowgate.campaign(make, scenario="touchdown", episodes=5)
    assert summary["episodes"] == 2 and "episode 3" in summary["error"] and "finite" in summary["error"]
