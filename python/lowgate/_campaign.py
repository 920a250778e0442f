"""Many episodes, on any `concurrent.futures` executor.

The seeds are cut into chunks, and a worker flies each chunk. Results are gathered in order of seed, so the summary does
not depend on which worker was quickest.
"""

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
_SWITCH_WORDS = {None: None, True: "on", False: "off"}


@dataclass(frozen=True)
class _Job:
    """What a worker needs; it can be pickled."""

    make_controller: Callable[[], Controller] | None
    scenario: PathLike
    world: World
    vehicle: PathLike | None

    def __call__(self, seeds: range) -> tuple[list[Record], str | None]:
        """Flies the seeds up to the first error, and returns their results and that error."""
        setup = self.world._setup(self.scenario, self.vehicle)
        results: list[Record] = []
        for seed in seeds:
            try:
                controller = self.make_controller() if self.make_controller else None
                simulation = _native.Simulation(setup, seed, record=False)
                results.append(run(simulation, controller))
            except Exception as error:
                return results, f"episode {seed}: {type(error).__name__}: {error}"
        return results, None

    def replay(self) -> str:
        """What to run to watch an episode, with `{seed}` standing for its seed."""
        if self.make_controller is None and self._fits_the_command_line():
            return self._command_line()
        return self._python_line()

    def _fits_the_command_line(self) -> bool:
        """The command line can give keys other than `file` only to its last elevation model."""
        earlier_models = self.world._models()[:-1]
        return all(len(model) <= 1 for model in earlier_models)

    def _python_line(self) -> str:
        arguments = f"{str(self.scenario)!r}, {{seed}}, world={self.world!r}, vehicle={self.vehicle!r}, record=True"
        controller = "" if self.make_controller is None else "make_controller()"
        fly = f"s = Simulation({arguments}); s.run({controller}); s.save('worst.jsonl')"
        return f"{fly}  # then: lowgate replay worst.jsonl"

    def _command_line(self) -> str:
        world = self.world
        flags: list[tuple[str, object]] = [
            ("--world", world.file),
            ("--preset", world._chosen_preset()),
            ("--seed", world.seed),
            ("--geology", world.geology),
            ("--albedo", world.albedo),
            ("--date", world._date()),
            ("--site", world._site()),
            ("--vehicle", self.vehicle),
            ("--scenario", self.scenario),
            ("--detail", _SWITCH_WORDS[world.detail]),
        ]
        for model in world._models():
            flags += [_model_flag(key, value) for key, value in model.items()]
        words = []
        for name, value in flags:
            if value is not None:
                words += [name, str(value)]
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
    setup = job.world._setup(scenario, vehicle)
    with closing(_native.Campaign(setup, folder, name)) as gathered:
        with ThreadPoolExecutor() as threads:
            error = _fly(job, chunks, executor or threads, gathered)
        summary = gathered.finish(error, job.replay())
    return parse(summary)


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
