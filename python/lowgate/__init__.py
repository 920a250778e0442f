"""Lunar lander and rover environments on a procedural Moon.

Importing this registers `Lowgate/Lander-v0` and `Lowgate/Rover-v0` with Gymnasium.
"""

import gymnasium

from ._campaign import campaign
from ._environments import Env, VectorEnv
from ._simulation import Controller, Simulation
from ._world import Moon, World, sky

__all__ = ["Controller", "Env", "Moon", "Simulation", "VectorEnv", "World", "campaign", "sky"]

_DEFAULT_SCENARIOS = {"Lander": "touchdown", "Rover": "rover-traverse"}

for _name, _scenario in _DEFAULT_SCENARIOS.items():
    gymnasium.register(
        f"Lowgate/{_name}-v0",
        entry_point="lowgate:Env",
        vector_entry_point="lowgate:VectorEnv",
        kwargs={"scenario": _scenario},
    )
