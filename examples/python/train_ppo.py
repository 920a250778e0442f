"""Trains PPO on `touchdown`, printing the learning curve as a Markdown table. Needs stable-baselines3."""

from collections.abc import Callable
from statistics import mean
from typing import Any

from stable_baselines3 import PPO
from stable_baselines3.common.env_util import make_vec_env

import lowgate

STEPS, REPORT_EVERY, TRIALS = 196_608, 49_152, 100


def make() -> lowgate.Env:
    return lowgate.Env("touchdown", action_repeat=10)


def evaluate(label: str, policy: Callable[[Any], Any]) -> None:
    env, returns, landings = make(), [], 0
    for seed in range(1_000_000, 1_000_000 + TRIALS):
        (observation, info), total = env.reset(seed=seed), 0.0
        while not info:
            observation, reward, _, _, info = env.step(policy(observation))
            total += reward
        returns.append(total)
        landings += info["is_success"]
    print(f"| {label} | {mean(returns):.1f} | {landings} |", flush=True)


def main() -> None:
    print(f"| Steps | Mean return | Landings of {TRIALS} |\n|-|-|-|")
    actions = make().action_space
    actions.seed(0)
    evaluate("Random policy", lambda _: actions.sample())
    envs = make_vec_env(make, n_envs=16, seed=0)
    model = PPO(
        "MlpPolicy", envs, n_steps=256, batch_size=512, learning_rate=1e-3, policy_kwargs={"log_std_init": -1}, seed=0
    )
    while model.num_timesteps < STEPS:
        model.learn(REPORT_EVERY, reset_num_timesteps=False)
        evaluate(f"{model.num_timesteps:,}", lambda observation: model.predict(observation, deterministic=True)[0])


if __name__ == "__main__":
    main()
