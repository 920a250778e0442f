"""Many episodes, on any `concurrent.futures` executor."""

import json
import shlex
from collections.abc import Callable
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

from . import _native
from ._simulation import Controller, Record, parse, run
from ._world import PathLike, World

_MAX_EPISODES = 1_000_000


@dataclass(frozen=True)
class _Job:
    """What a worker needs; it can be pickled."""

    make_controller: Callable[[], Controller] | None
    scenario: PathLike
    world: World
    vehicle: PathLike | None

    def __call__(self, seeds: range) -> tuple[list[Record], str | None]:
        setup, results = self.world._setup(self.scenario, self.vehicle), []
        for seed in seeds:
            try:
                controller = self.make_controller() if self.make_controller else None
                results.append(run(_native.Simulation(setup, seed, False), controller))
            except Exception as error:
                return results, f"episode {seed}: {type(error).__name__}: {error}"
        return results, None

    def replay(self) -> str:
        """What to run to watch an episode, with `{seed}` standing for its seed."""
        # The command line describes only its last elevation model.
        describes_several_models = any(len(model) > 1 for model in self.world._models()[:-1])
        if self.make_controller is None and not describes_several_models:
            return self._command_line()
        arguments = f"{str(self.scenario)!r}, {{seed}}, world={self.world!r}, vehicle={self.vehicle!r}, record=True"
        controller = "" if self.make_controller is None else "make_controller()"
        fly = f"s = Simulation({arguments}); s.run({controller}); s.save('worst.jsonl')"
        return f"{fly}  # then: lowgate replay worst.jsonl"

    def _command_line(self) -> str:
        world = self.world
        flags = [("--world", world.file), ("--preset", world._chosen_preset()), ("--seed", world.seed)]
        flags += [("--site", world._site()), ("--vehicle", self.vehicle), ("--scenario", self.scenario)]
        flags += [("--detail", {None: None, True: "on", False: "off"}[world.detail])]
        for model in world._models():
            flags += [_model_flag(key, value) for key, value in model.items()]
        words = [str(word) for flag in flags if flag[1] is not None for word in flag]
        return f"lowgate fly {shlex.join(words)} --controller autopilot --episode-seed {{seed}}"


def _model_flag(key: str, value: object) -> tuple[str, str | None]:
    """The command line's flag for one key of an elevation model."""
    name = "--dem" if key == "file" else f"--dem-{key}"
    if isinstance(value, list | tuple):
        return name, ",".join(map(str, value))
    return name, None if value is None else str(value)


def campaign(
    make_controller: Callable[[], Controller] | None = None,
    *,
    scenario: PathLike = "low-gate",
    episodes: int = 100,
    first_seed: int = 1,
    world: World | None = None,
    vehicle: PathLike | None = None,
    executor: Executor | None = None,
    chunk: int = 10,
    out: PathLike | None = None,
) -> Record:
    """Flies consecutive seeds, and returns what `lowgate sim --json` prints.

    `make_controller` gives a fresh controller for each episode; without it the autopilot flies. Each task sent to
    `executor` is `chunk` episodes. The default executor is threads, which suits the autopilot; for a controller in
    Python, pass a process pool or a cluster's. If a controller raises, the campaign stops and the summary has the
    results so far and an `error`.

    With `out`, `results.csv` and `report.html` are written there. Every episode is flown again, and the results of
    other seeds that the folder holds are kept. If a seed now ends differently, the controller has changed, and the
    folder's earlier files are set aside instead. A folder that holds another campaign is refused with a `ValueError`.
    """
    if not 1 <= episodes <= _MAX_EPISODES or chunk < 1 or first_seed < 0:
        raise ValueError(f"episodes must be 1 to {_MAX_EPISODES}, chunk 1 or more, and first_seed 0 or more")
    job = _Job(make_controller, scenario, world or World(), vehicle)
    name = "autopilot" if make_controller is None else getattr(make_controller, "__name__", "python")
    folder = None if out is None else Path(out)
    seeds = range(first_seed, first_seed + episodes)
    chunks = [seeds[start : start + chunk] for start in range(0, episodes, chunk)]
    with closing(_native.Campaign(job.world._setup(scenario, vehicle), folder, name)) as gathered:
        with ThreadPoolExecutor() as threads:
            error = _fly(job, chunks, executor or threads, gathered)
        return parse(gathered.finish(error, job.replay()))


def _fly(job: _Job, chunks: list[range], executor: Executor, gathered: _native.Campaign) -> str | None:
    """Gathers the results in order of seed, up to the first error, which it returns."""
    futures = [executor.submit(job, seeds) for seeds in chunks]
    try:
        for future in futures:
            results, error = future.result()
            gathered.add(json.dumps(results))
            if error:
                return error
        return None
    finally:
        for future in futures:
            future.cancel()
