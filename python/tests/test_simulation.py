import datetime
import json
import runpy
import shlex
import socket
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import pytest

import lowgate

PILOT = Path(__file__).parents[2] / "examples/python/pilot.py"
CASES = Path(__file__).parents[2] / "tests/cases"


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


def test_a_campaign_is_the_same_on_threads_processes_and_the_command_line(program, tmp_path):
    options = {"scenario": "touchdown", "episodes": 12, "chunk": 5}
    expected = program("sim", "--scenario", "touchdown", "--episodes", 12)
    assert lowgate.campaign(**options, out=tmp_path / "report") == expected
    assert "lowgate fly" in (tmp_path / "report/report.html").read_text()
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        assert lowgate.campaign(example_pilot, **options, executor=pool) == lowgate.campaign(example_pilot, **options)


@pytest.mark.skipif(
    [name for _, name in socket.if_nameindex()] != ["lo"],
    reason="Dask opens sockets, so it runs only in a network namespace with nothing but loopback; see scripts/test",
)
def test_a_campaign_is_the_same_on_dask():
    from distributed import Client, LocalCluster

    options = {"scenario": "touchdown", "episodes": 12, "chunk": 5}
    expected = lowgate.campaign(**options)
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


def test_a_campaigns_folder_keeps_its_rows_and_refuses_what_is_not_its_own(tmp_path):
    options = {"scenario": CASES / "tiny.toml", "out": tmp_path}
    lowgate.campaign(**options, episodes=3)
    assert lowgate.campaign(**options, episodes=2, first_seed=3)["others"] == 2
    rows = (tmp_path / "results.csv").read_text()
    assert [row.split(",")[0] for row in rows.splitlines()] == ["seed", "1", "2", "3", "4"]
    with pytest.raises(ValueError, match="another scenario"):
        lowgate.campaign(scenario="hover", out=tmp_path)
    assert (tmp_path / "results.csv").read_text() == rows
    (tmp_path / "report.html").write_text("my thesis")
    with pytest.raises(ValueError, match="would be overwritten"):
        lowgate.campaign(**options)


def test_a_changed_controller_is_not_mixed_with_the_one_before_it(tmp_path):
    def holding(throttle):
        return lambda: lambda observation, truth: {"throttle": throttle}

    options = {"scenario": CASES / "tiny.toml", "out": tmp_path}
    lowgate.campaign(holding(0.2), **options, episodes=4, first_seed=2)
    earlier = (tmp_path / "results.csv").read_text()
    assert "others" not in lowgate.campaign(holding(0.6), **options, episodes=2)
    assert len((tmp_path / "results.csv").read_text().splitlines()) == 1 + 2
    assert (tmp_path / "results.earlier-1.csv").read_text() == earlier


def test_a_world_is_combined_with_a_scenario_as_on_the_command_line(program, tmp_path):
    scenario = tmp_path / "own.toml"
    scenario.write_text("base = 'touchdown'\ntime_limit = 0.1\nworld = { preset = 'highland', seed = 9 }")
    expected = program("sim", "--scenario", scenario, "--dem", CASES / "site.tif", "--seed", 4)["results"][0]
    assert lowgate.Simulation(scenario, 4, world=lowgate.World(dem=CASES / "site.tif", seed=4)).run() == expected
    with pytest.raises(ValueError, match="own.toml, line 3"):
        lowgate.Simulation(scenario, world=lowgate.World(preset="mare"))
    with pytest.raises(ValueError, match="both the preset"):
        lowgate.Moon(lowgate.World(preset="mare", file=CASES / "my-world.toml"))


def test_a_layer_is_named_in_any_letter_case():
    assert lowgate.Moon(lowgate.World(preset="Mare")).grid(4, layer="Normal").shape == (4, 4, 3)


@pytest.mark.skipif(sys.platform != "linux", reason="it limits the address space as Linux does")
@pytest.mark.parametrize(
    "greedy", ["lowgate.Moon().grid(32768)", "lowgate.VectorEnv(4096, 'hover', render_mode='rgb_array').render()"]
)
def test_running_out_of_memory_raises_memory_error(greedy):
    script = f"""
import resource, lowgate
lowgate.Moon().grid(600)
in_use = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (in_use + 600_000_000,) * 2)
try:
    {greedy}
except MemoryError as error:
    print(error)
"""
    ran = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert ran.returncode == 0 and "memory" in ran.stdout, ran.stderr


def test_the_sky_is_the_command_lines_for_any_form_of_date(program):
    expected = program("sky", "--site", "apollo17", "--date", "1972-12-11T19:54:57Z")
    houston = datetime.timezone(datetime.timedelta(hours=-6))
    for date in ["1972-12-11 19:54:57", datetime.datetime(1972, 12, 11, 13, 54, 57, tzinfo=houston)]:
        assert lowgate.sky("apollo17", date).items() <= expected.items()
    with pytest.raises(ValueError, match="1900 to 2099"):
        lowgate.sky((0, 0), datetime.date(1800, 1, 1))


def test_a_world_takes_a_geology_a_map_and_a_date(program, tmp_path):
    picture = Path(__file__).parents[2] / "crates/terrain/tests/fixtures/albedo/halves.jpg"
    moon = lowgate.Moon(lowgate.World(geology=2, albedo=picture, date="1969-07-21"))
    export = ["export", "-o", "a.npy", "--size", 16, "--geology", 2]
    for layer, flags in [("albedo", ["--albedo", picture]), ("hillshade", ["--date", "1969-07-21"])]:
        program(*export, "--layer", layer, *flags)
        assert np.array_equal(moon.grid(16, layer=layer), np.load(tmp_path / "a.npy"))
    with pytest.raises(ValueError, match="use 1 or 2"):
        lowgate.Moon(lowgate.World(geology=3))
    with pytest.warns(UserWarning, match="next rises"):
        lowgate.Simulation("hover", world=lowgate.World(date="1969-07-15"))
