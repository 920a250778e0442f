"""The Gymnasium environments.

Both kinds wrap a native batch of environments, which computes the observations and rewards. `Env` has a batch of one.
This module adds Gymnasium's spaces, seeding and automatic resets.
"""

from typing import Any

import gymnasium
import numpy as np
from gymnasium import spaces
from gymnasium.vector import AutoresetMode
from gymnasium.vector.utils import batch_space
from numpy.typing import NDArray

from . import _native
from ._simulation import parse
from ._world import PathLike, World

# No value of an observation is further from zero. python/src/task/observation.rs has the same number.
_BOUND = 20.0
_DISCRETE_ACTIONS = 9
_PICTURE_WIDTH = 320
_PICTURE_HEIGHT = 240
_PICTURE_CHANNELS = 3
_STEPS_PER_SECOND = 50
# Seeds are drawn below this, so that a program which reads JSON numbers as doubles gets them exactly.
_SEED_LIMIT = 2**53
_SUCCESSES = ("landed", "hovered", "arrived", "roamed")


class _Batch:
    """What the single and the vector environment share."""

    def __init__(
        self,
        count: int,
        render_mode: str | None,
        scenario: PathLike,
        *,
        continuous: bool = True,
        action_repeat: int = 1,
        world: World | None = None,
        vehicle: PathLike | None = None,
    ) -> None:
        if render_mode not in (None, "rgb_array"):
            raise ValueError(f"render_mode {render_mode!r} is not supported; use 'rgb_array' or None")
        world = world or World()
        setup = world._setup(scenario, vehicle)
        # A negative number becomes 0, so that the native half refuses it with its usual message.
        self.native = _native.Environments(
            setup,
            count=max(count, 0),
            discrete=not continuous,
            repeat=max(action_repeat, 0),
        )
        self.render_fps = _STEPS_PER_SECOND / action_repeat
        observation_size, action_size = self.native.sizes()
        self.observation_space = spaces.Box(-_BOUND, _BOUND, (observation_size,), np.float32)
        self.action_space: spaces.Space[Any]
        if continuous:
            self.action_space = spaces.Box(-1.0, 1.0, (action_size,), np.float32)
        else:
            self.action_space = spaces.Discrete(_DISCRETE_ACTIONS)

    def info(self, index: int) -> dict[str, Any]:
        """Gymnasium's `info` for one environment, which is empty until its verdict."""
        text = self.native.result(index)
        if text is None:
            return {}
        result = parse(text)
        return {"result": result, "is_success": result["outcome"] in _SUCCESSES}

    def pictures(self) -> NDArray[np.uint8]:
        pixels = self.native.render(_PICTURE_WIDTH, _PICTURE_HEIGHT)
        return pixels.reshape(-1, _PICTURE_HEIGHT, _PICTURE_WIDTH, _PICTURE_CHANNELS)


def _draw_seed(generator: np.random.Generator) -> int:
    return int(generator.integers(_SEED_LIMIT))


def _flatten(actions: Any) -> NDArray[np.float64]:
    return np.asarray(actions, np.float64).ravel()


class Env(gymnasium.Env[NDArray[np.float32], Any]):
    """A lander or a rover, as the scenario has it. `reset(seed=n)` starts the episode that `lowgate sim` calls n."""

    metadata = {"render_modes": ["rgb_array"], "render_fps": _STEPS_PER_SECOND}

    def __init__(
        self,
        scenario: PathLike = "touchdown",
        *,
        continuous: bool = True,
        action_repeat: int = 1,
        world: World | None = None,
        vehicle: PathLike | None = None,
        render_mode: str | None = None,
    ) -> None:
        batch = _Batch(
            1, render_mode, scenario, continuous=continuous, action_repeat=action_repeat, world=world, vehicle=vehicle
        )
        self._batch = batch
        self.render_mode = render_mode
        self.observation_space = batch.observation_space
        self.action_space = batch.action_space
        self.metadata = {**self.metadata, "render_fps": batch.render_fps}

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[NDArray[np.float32], dict[str, Any]]:
        super().reset(seed=seed)
        if seed is None:
            seed = _draw_seed(self.np_random)
        return self._batch.native.reset([seed]), {}

    def step(self, action: Any) -> tuple[NDArray[np.float32], float, bool, bool, dict[str, Any]]:
        observation, rewards, terminations, truncations = self._batch.native.step(_flatten(action), [])
        terminated = terminations.item()
        truncated = truncations.item()
        info = self._batch.info(0) if terminated or truncated else {}
        return observation, rewards.item(), terminated, truncated, info

    def render(self) -> Any:
        return self._batch.pictures()[0] if self.render_mode else None


class VectorEnv(gymnasium.vector.VectorEnv[NDArray[np.float32], Any, NDArray[Any]]):
    """Environments stepped on every core with the GIL released. It takes the keywords of `Env`.

    It gives the same results as Gymnasium's `SyncVectorEnv` over `Env`, resetting on the step after an episode ends.
    """

    def __init__(
        self, num_envs: int = 1, scenario: PathLike = "touchdown", *, render_mode: str | None = None, **options: Any
    ) -> None:
        batch = _Batch(num_envs, render_mode, scenario, **options)
        self._batch = batch
        self.num_envs = num_envs
        self.render_mode = render_mode
        self.metadata = {**Env.metadata, "render_fps": batch.render_fps, "autoreset_mode": AutoresetMode.NEXT_STEP}
        self.single_observation_space = batch.observation_space
        self.single_action_space = batch.action_space
        self.observation_space = batch_space(batch.observation_space, num_envs)
        self.action_space = batch_space(batch.action_space, num_envs)
        self._generators = [np.random.default_rng() for _ in range(num_envs)]
        # The environments whose episodes ended on the last step, and which the next step resets.
        self._ended: list[int] = []

    def reset(
        self, *, seed: int | list[int | None] | None = None, options: dict[str, Any] | None = None
    ) -> tuple[NDArray[np.float32], dict[str, Any]]:
        seeds = self._seed_for_each(seed)
        options = options or {}
        is_chosen = options.get("reset_mask", [True] * self.num_envs)
        episode_seeds: list[int | None] = [None] * self.num_envs
        for index in np.flatnonzero(is_chosen).tolist():
            episode_seeds[index] = self._episode_seed(index, seeds[index])
        self._ended = [index for index in self._ended if not is_chosen[index]]
        observations = self._batch.native.reset(episode_seeds)
        return observations.reshape(self.num_envs, -1), {}

    def _seed_for_each(self, seed: int | list[int | None] | None) -> list[int | None]:
        """A single seed is the first environment's, and the others count on from it."""
        if seed is None:
            return [None] * self.num_envs
        if not isinstance(seed, list):
            return [seed + index for index in range(self.num_envs)]
        if len(seed) != self.num_envs:
            raise ValueError(f"there are {self.num_envs} environments and {len(seed)} seeds; give one each")
        return seed

    def _episode_seed(self, index: int, given: int | None) -> int:
        """The seed of an environment's next episode. One that is given also decides all the later ones."""
        if given is None:
            return _draw_seed(self._generators[index])
        self._generators[index] = np.random.default_rng(given)
        return given

    def step(
        self, actions: Any
    ) -> tuple[NDArray[np.float32], NDArray[Any], NDArray[Any], NDArray[Any], dict[str, Any]]:
        resets = [(index, _draw_seed(self._generators[index])) for index in self._ended]
        observations, rewards, terminated, truncated = self._batch.native.step(_flatten(actions), resets)
        self._ended = (terminated | truncated).nonzero()[0].tolist()
        infos: dict[str, Any] = {}
        for index in self._ended:
            infos = self._add_info(infos, self._batch.info(index), index)
        return observations.reshape(self.num_envs, -1), rewards, terminated, truncated, infos

    def render(self) -> Any:
        return tuple(self._batch.pictures()) if self.render_mode else None
