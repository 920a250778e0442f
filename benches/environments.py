"""Steps a second with random actions, resets included, beside Gymnasium's LunarLander. Needs gymnasium[box2d]."""

import time
from collections.abc import Callable
from statistics import median
from typing import Any

import gymnasium

import lowgate

ROUNDS, STEPS, COPIES = 5, 30_000, 64


def single(env: gymnasium.Env[Any, Any]) -> Callable[[], float]:
    env.action_space.seed(0)
    env.reset(seed=0)

    def run() -> float:
        actions, begun = [env.action_space.sample() for _ in range(STEPS)], time.perf_counter()
        for action in actions:
            if any(env.step(action)[2:4]):
                env.reset()
        return STEPS / (time.perf_counter() - begun)

    return run


def vector(envs: lowgate.VectorEnv) -> Callable[[], float]:
    envs.action_space.seed(0)
    envs.reset(seed=0)

    def run() -> float:
        batches, begun = [envs.action_space.sample() for _ in range(STEPS // 10)], time.perf_counter()
        for actions in batches:
            envs.step(actions)
        return len(batches) * envs.num_envs / (time.perf_counter() - begun)

    return run


def main() -> None:
    runs = {
        "LunarLander-v3": single(gymnasium.make("LunarLander-v3")),
        "Lowgate/Lander-v0": single(gymnasium.make("Lowgate/Lander-v0")),
        f"Lowgate/Lander-v0 × {COPIES}": vector(lowgate.VectorEnv(COPIES)),
    }
    rounds = [[run() for run in runs.values()] for _ in range(ROUNDS)]
    for column, name in enumerate(runs):
        rate, ratio = median(row[column] for row in rounds), median(row[column] / row[0] for row in rounds)
        print(f"{name:26}{rate:10,.0f} steps/s {ratio:6.2f}×")


if __name__ == "__main__":
    main()
