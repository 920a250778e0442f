"""Chooses a Moon, and gives its ground as arrays.

A `World` holds only what was asked for, so it can be pickled and sent to a worker. The native half reads the files.
"""

import datetime
import json
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native

PathLike = str | os.PathLike[str]
Site = str | tuple[float, float]
Date = str | datetime.date

_DEFAULT_PRESET = "moon"
# A world file stores its seed as a signed 64-bit integer.
_MAX_SEED = 2**63 - 1


def _optional_path(path: PathLike | None) -> str | None:
    return None if path is None else os.fspath(path)


def _site_text(site: Site) -> str:
    """The site as it would be typed on the command line."""
    return site if isinstance(site, str) else ",".join(map(str, site))


def _date_text(date: Date) -> str:
    """The date as it would be typed on the command line."""
    return date.isoformat() if isinstance(date, datetime.date) else date


def sky(site: Site, date: Date) -> dict[str, float]:
    """Where the Sun and the Earth stand, from `site` on `date`. A time with no zone is UTC.

    The keys are `sun_azimuth`, `sun_elevation`, `earth_azimuth` and `earth_elevation`, in degrees, and `earth_lit`,
    the share of the Earth's disc that is sunlit.
    """
    angles: dict[str, float] = json.loads(_native.sky(_site_text(site), _date_text(date)))
    return angles


@dataclass(frozen=True, kw_only=True)
class World:
    """The command line's ground flags.

    `file` is a world file, used instead of `preset`. Each `dem` is a path, or a mapping with the keys of a world
    file's `[[dem]]`. `site` is a latitude and longitude, or a name such as `"apollo15"`. `geology` is 1 or 2,
    and `albedo` is a map of brightness or colour. `date` places the Sun, for a scenario and for a hillshade.
    """

    preset: str = _DEFAULT_PRESET
    file: PathLike | None = None
    seed: int | None = None
    dem: PathLike | Mapping[str, Any] | Sequence[PathLike | Mapping[str, Any]] = ()
    detail: bool | None = None
    site: Site | None = None
    geology: int | None = None
    albedo: PathLike | None = None
    date: Date | None = None

    def _models(self) -> list[dict[str, Any]]:
        """Each elevation model, with the keys of a `[[dem]]`."""
        models = [self.dem] if isinstance(self.dem, str | os.PathLike | Mapping) else self.dem
        return [dict(model) if isinstance(model, Mapping) else {"file": model} for model in models]

    def _choice(self) -> dict[str, str | int | bool | None]:
        """The ground flags, as the native half takes them."""
        if self.seed is not None and not 0 <= self.seed <= _MAX_SEED:
            raise ValueError(f"seed {self.seed} is out of range; use 0 to 2**63 - 1")
        if self.geology not in (None, 1, 2):
            raise ValueError(f"there is no geology {self.geology!r}; use 1 or 2")
        return {
            "preset": self._chosen_preset(),
            "file": _optional_path(self.file),
            "seed": self.seed,
            "dem": json.dumps(self._models(), default=os.fspath),
            "detail": self.detail,
            "geology": self.geology,
            "albedo": _optional_path(self.albedo),
            "date": self._date(),
        }

    def _chosen_preset(self) -> str | None:
        """The default preset is no choice, so it gives way to a world file or to a scenario's preset."""
        return None if self.preset == _DEFAULT_PRESET else self.preset

    def _site(self) -> str | None:
        return None if self.site is None else _site_text(self.site)

    def _date(self) -> str | None:
        return None if self.date is None else _date_text(self.date)

    def _setup(self, scenario: PathLike, vehicle: PathLike | None) -> _native.Setup:
        return _native.Setup(os.fspath(scenario), _optional_path(vehicle), self._site(), self._choice())


class Moon:
    """The ground of one `World`."""

    def __init__(self, world: World | None = None) -> None:
        self._world = world or World()
        self._moon = _native.Moon(self._world._choice())

    def grid(
        self,
        size: int = 512,
        spacing: float = 2.0,
        *,
        offset: tuple[float, float] = (0.0, 0.0),
        layer: str = "height",
        rocks: bool = False,
    ) -> NDArray[np.float32]:
        """What `lowgate export` writes: centred `offset` east and north of the site, first row north."""
        if size < 2:
            raise ValueError(f"size {size} is out of range; use 2 or more")
        values = self._moon.grid(self._world._site(), size, spacing, offset, layer, rocks)
        channels = values.size // (size * size)
        shape = (size, size) if channels == 1 else (size, size, channels)
        return values.reshape(shape)
