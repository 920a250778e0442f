"""Lands a lander with one gimballed engine by naming each actuator. It has the guidance of pilot.py.

lowgate sim --vehicle examples/vehicles/tripod.toml --controller 'exec:python3 examples/python/gimbal_pilot.py'
"""

import json
import sys
from typing import Any

from pilot import guide

# The angular acceleration, in rad/s², for each rad/s of error.
RATE_GAIN = 3.0
# A thruster's duty for each rad/s of error in yaw and each metre of its arm.
YAW_GAIN = 10.0


def control(observation: dict[str, Any], parts: dict[str, Any]) -> dict[str, Any]:
    if any(observation["all_contacts"]):
        return {}
    acceleration, (roll, pitch, yaw) = guide(observation["estimate"])
    (engine,) = parts["engine"]
    thrust = acceleration * observation["mass"]

    # The engine is below the centre of mass, so it swings one way to turn the lander the other.
    arm = parts["centre_of_mass"][2] - engine["place"][2]
    swing_per_rate = -RATE_GAIN * parts["inertia"][0] / (thrust * arm)
    return {
        "engines": [thrust / engine["thrust"]],
        "gimbals": [[swing_per_rate * roll, swing_per_rate * pitch]],
        "thrusters": [max(0.0, YAW_GAIN * yaw * yaw_arm(thruster)) for thruster in parts["thruster"]],
    }


def yaw_arm(thruster: dict[str, Any]) -> float:
    """The torque about z for each newton, if the thruster's direction has length 1."""
    x, y, _ = thruster["place"]
    push_x, push_y, _ = thruster["direction"]
    return float(x * push_y - y * push_x)


if __name__ == "__main__":
    for line in sys.stdin:
        message = json.loads(line)
        if "start" in message:
            vehicle_parts = message["start"]["vehicle"]["parts"]
        print(json.dumps(control(message["observation"], vehicle_parts)), flush=True)
