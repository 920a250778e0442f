"""Drives a rover that skids straight at its goal, by naming each wheel. It does not avoid hazards.

lowgate sim --scenario rover-traverse --vehicle examples/vehicles/six-wheeler.toml \\
    --controller 'exec:python3 examples/python/skid_driver.py'
"""

import json
import math
import sys
from typing import Any

from pilot import clamp, to_body

# As shares of the top speed.
CRUISE = 0.6
SHARPEST_TURN = 0.4


def control(observation: dict[str, Any], parts: dict[str, Any]) -> dict[str, Any]:
    estimate = observation["estimate"]
    to_goal = [-metres for metres in estimate["position"]]
    ahead, left, _ = to_body(estimate["attitude"], to_goal)
    bearing = math.atan2(left, ahead)
    forward = CRUISE * max(0.0, math.cos(bearing))
    turn = clamp(bearing, SHARPEST_TURN)
    sides = [math.copysign(1.0, wheel["foot"][1]) for wheel in parts["wheel"]]
    return {"wheels": [forward - turn * side for side in sides]}


if __name__ == "__main__":
    for line in sys.stdin:
        message = json.loads(line)
        if "start" in message:
            vehicle_parts = message["start"]["vehicle"]["parts"]
        print(json.dumps(control(message["observation"], vehicle_parts)), flush=True)
