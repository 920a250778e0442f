"""The Gymnasium environments."""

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

_BOUND = 20.0
_PICTURE = (240, 320, 3)
_STEPS_PER_SECOND = 50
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
        setup = (world or World())._setup(scenario, vehicle)
        self.native = _native.Environments(setup, max(count, 0), not continuous, max(action_repeat, 0))
        self.render_fps = _STEPS_PER_SECOND / action_repeat
        observed, controlled = self.native.sizes()
        self.observation_space = spaces.Box(-_BOUND, _BOUND, (observed,), np.float32)
        self.action_space: spaces.Space[Any] = (
            spaces.Box(-1.0, 1.0, (controlled,), np.float32) if continuous else spaces.Discrete(9)
        )

    def info(self, index: int) -> dict[str, Any]:
        result = self.native.result(index)
        if result is None:
            return {}
        parsed = parse(result)
        return {"result": parsed, "is_success": parsed["outcome"] in _SUCCESSES}

    def pictures(self) -> NDArray[np.uint8]:
        return self.native.render(_PICTURE[1], _PICTURE[0]).reshape(-1, *_PICTURE)


def _draw(generator: np.random.Generator) -> int:
    return int(generator.integers(2**53))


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
        self._batch, self.render_mode = batch, render_mode
        self.observation_space, self.action_space = batch.observation_space, batch.action_space
        self.metadata = {**self.metadata, "render_fps": batch.render_fps}

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[NDArray[np.float32], dict[str, Any]]:
        super().reset(seed=seed)
        return self._batch.native.reset([_draw(self.np_random) if seed is None else seed]), {}

    def step(self, action: Any) -> tuple[NDArray[np.float32], float, bool, bool, dict[str, Any]]:
        observation, reward, terminated, truncated = self._batch.native.step(np.asarray(action, np.float64).ravel(), [])
        ended, cut_short = terminated.item(), truncated.item()
        return observation, reward.item(), ended, cut_short, self._batch.info(0) if ended or cut_short else {}

    def render(self) -> Any:
        return self._batch.pictures()[0] if self.render_mode else None


class VectorEnv(gymnasium.vector.VectorEnv[NDArray[np.float32], Any, NDArray[Any]]):
    """Environments stepped on every core with the GIL released. It takes the keywords of `Env`.

    It gives the same results as Gymnasium's `SyncVectorEnv` over `Env`, resetting on the step after an episode ends.
    """

    def __init__(
        self, num_envs: int = 1, scenario: PathLike = "touchdown", *, render_mode: str | None = None, **options: Any
    ) -> None:
        self._batch = batch = _Batch(num_envs, render_mode, scenario, **options)
        self.num_envs, self.render_mode = num_envs, render_mode
        self.metadata = {**Env.metadata, "render_fps": batch.render_fps, "autoreset_mode": AutoresetMode.NEXT_STEP}
        self.single_observation_space, self.single_action_space = batch.observation_space, batch.action_space
        self.observation_space = batch_space(batch.observation_space, num_envs)
        self.action_space = batch_space(batch.action_space, num_envs)
        self._generators = [np.random.default_rng() for _ in range(num_envs)]
        self._ended: list[int] = []

    def reset(
        self, *, seed: int | list[int | None] | None = None, options: dict[str, Any] | None = None
    ) -> tuple[NDArray[np.float32], dict[str, Any]]:
        seeds = seed if isinstance(seed, list) else [None if seed is None else seed + i for i in range(self.num_envs)]
        if len(seeds) != self.num_envs:
            raise ValueError(f"there are {self.num_envs} environments and {len(seeds)} seeds; give one each")
        chosen = (options or {}).get("reset_mask", [True] * self.num_envs)
        starts: list[int | None] = [None] * self.num_envs
        for index in np.flatnonzero(chosen).tolist():
            if seeds[index] is not None:
                self._generators[index] = np.random.default_rng(seeds[index])
            starts[index] = _draw(self._generators[index]) if seeds[index] is None else seeds[index]
        self._ended = [index for index in self._ended if not chosen[index]]
        return self._batch.native.reset(starts).reshape(self.num_envs, -1), {}

    def step(
        self, actions: Any
    ) -> tuple[NDArray[np.float32], NDArray[Any], NDArray[Any], NDArray[Any], dict[str, Any]]:
        resets = [(index, _draw(self._generators[index])) for index in self._ended]
        observations, rewards, terminated, truncated = self._batch.native.step(
            np.asarray(actions, np.float64).ravel(), resets
        )
        self._ended = (terminated | truncated).nonzero()[0].tolist()
        infos: dict[str, Any] = {}
        for index in self._ended:
            infos = self._add_info(infos, self._batch.info(index), index)
        return observations.reshape(self.num_envs, -1), rewards, terminated, truncated, infos

    def render(self) -> Any:
        return tuple(self._batch.pictures()) if self.render_mode else None
