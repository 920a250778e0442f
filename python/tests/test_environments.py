import multiprocessing
import sys
import threading
from pathlib import Path

import gymnasium
import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env

import lowgate

CASES = Path(__file__).parents[2] / "tests/cases"

every_environment = pytest.mark.parametrize(
    ("name", "continuous"), [(f"Lowgate/{name}-v0", mode) for name in ("Lander", "Rover") for mode in (True, False)]
)


@every_environment
@pytest.mark.filterwarnings("error")
def test_gymnasiums_checker_passes(name, continuous):
    check_env(gymnasium.make(name, continuous=continuous).unwrapped)


@every_environment
@pytest.mark.filterwarnings("error")
def test_stable_baselines_checker_passes(name, continuous, stable_baselines_checker):
    stable_baselines_checker(gymnasium.make(name, continuous=continuous).unwrapped, skip_render_check=False)


def test_stable_baselines_checker_can_fail(stable_baselines_checker):
    env = lowgate.Env()
    env.observation_space = gymnasium.spaces.Box(-0.01, 0.01, env.observation_space.shape)
    with pytest.raises(AssertionError, match="bounds"):
        stable_baselines_checker(env)


def roll(env, seed, steps=400):
    env.action_space.seed(seed)
    trail = [env.reset(seed=seed)[0]]
    for _ in range(steps):
        observation, reward, terminated, truncated, _ = env.step(env.action_space.sample())
        assert observation in env.observation_space and np.isfinite(reward)
        trail.append(env.reset()[0] if terminated or truncated else observation)
    return np.array(trail)


@every_environment
def test_a_reused_environment_equals_a_fresh_one(name, continuous):
    used, fresh = (gymnasium.make(name, continuous=continuous, action_repeat=5) for _ in range(2))
    other = roll(used, 1)
    assert np.array_equal(roll(used, 2), roll(fresh, 2))
    assert not np.array_equal(other, roll(fresh, 2))


@pytest.mark.parametrize("continuous", [True, False])
def test_the_native_vector_equals_gymnasiums(continuous):
    options = {"continuous": continuous, "action_repeat": 10}
    native = gymnasium.make_vec("Lowgate/Lander-v0", 4, **options)
    plain = gymnasium.make_vec("Lowgate/Lander-v0", 4, vectorization_mode="sync", **options)
    assert isinstance(native, lowgate.VectorEnv)
    assert np.array_equal(native.reset(seed=3)[0], plain.reset(seed=3)[0])
    native.action_space.seed(0)
    endings = 0
    for _ in range(200):
        actions = native.action_space.sample()
        ours, theirs = native.step(actions), plain.step(actions)
        assert all(np.array_equal(a, b) for a, b in zip(ours[:4], theirs[:4], strict=True))
        assert ours[4].keys() == theirs[4].keys()
        endings += ours[2].sum()
    assert endings > 4


def another_thread_runs_during(work):
    started, seen = threading.Event(), []
    watcher = threading.Thread(target=lambda: seen.append(started.wait()))
    interval = sys.getswitchinterval()
    # With so long an interval, another thread runs only if this one gives the GIL up.
    sys.setswitchinterval(1000)
    try:
        watcher.start()
        started.set()
        for _ in range(10):
            work()
        return bool(seen)
    finally:
        sys.setswitchinterval(interval)
        watcher.join()


@pytest.mark.parametrize("count", [1, 32])
def test_stepping_releases_the_gil(count):
    # NumPy gives the GIL up by itself, so the native step is called alone, on an array made beforehand.
    native = lowgate.VectorEnv(count, "hover", action_repeat=100)._batch.native
    actions = np.zeros(count * 4)
    native.step(actions, [])
    assert not another_thread_runs_during(lambda: sum(range(200_000)))
    assert another_thread_runs_during(lambda: native.step(actions, []))


def test_roaming_to_the_time_limit_truncates_and_is_no_failure():
    env = lowgate.Env(CASES / "b3-roam.toml", action_repeat=100)
    env.reset(seed=1)
    _, reward, terminated, truncated, info = env.step(np.zeros(2))
    assert (terminated, truncated, info["is_success"]) == (False, True, True) and abs(reward) < 1


def test_the_picture_shows_the_lander_over_lit_ground():
    env = gymnasium.make("Lowgate/Lander-v0", render_mode="rgb_array")
    env.reset(seed=1)
    picture = env.render().astype(int)
    gold = picture[..., 0] > picture[..., 2] + 50
    assert picture.shape == (240, 320, 3) and gold.sum() > 200 and 40 < np.median(picture) < 220


def test_bad_input_is_refused():
    env = lowgate.Env()
    env.reset(seed=1)
    for action in ([0, 0, 0, np.nan], [0, 0]):
        with pytest.raises(ValueError, match="4 finite"):
            env.step(action)
    with pytest.raises(ValueError, match="low-gate"):
        lowgate.Env("lowgate")
    with pytest.raises(ValueError, match="action_repeat"):
        lowgate.Env(action_repeat=0)
    with pytest.raises(OSError, match="missing.tif"):
        lowgate.Moon(lowgate.World(dem="missing.tif"))


def use_every_core():
    envs = lowgate.VectorEnv(32)
    return envs.reset(seed=0)[0].tobytes() + lowgate.Moon().grid(300, 2.0).tobytes()


@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="this system does not fork")
def test_a_forked_process_works_after_its_parent_has_used_threads():
    expected = use_every_core()
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(use_every_core).get(60) == expected


def test_an_episodes_rewards_do_not_depend_on_the_episode_before():
    env = gymnasium.make("Lowgate/Lander-v0")
    sink = np.array([-0.3, 0, 0, 0], dtype=np.float32)
    first_rewards = []
    for _ in range(2):
        env.reset(seed=3)
        _, reward, terminated, truncated, _ = env.step(sink)
        first_rewards.append(reward)
        while not (terminated or truncated):
            _, _, terminated, truncated, _ = env.step(sink)
    assert first_rewards[0] == first_rewards[1]
