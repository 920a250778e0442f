#!/usr/bin/env python3
"""Fits the crust, the lava and the tone of the preset `luna` to maps of the real Moon.

The program draws craters, mountains and rays on top of these three fields, so they cannot simply be
read from the maps. One run is one round: it exports the Moon that the present coefficients give,
and corrects them by what that Moon still lacks. The coefficients are built into the program, so
rebuild it between rounds. docs/luna.md has the commands.

Every map here is equirectangular, with north at the top and 180°W at the left. Heights are in
metres, and distances on the ground are in kilometres.
"""

import argparse
import csv
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image

Map = NDArray[np.float64]
Mask = NDArray[np.bool_]
# Indexed by order and then degree. The real part multiplies the cosine, and the imaginary the sine.
Coefficients = NDArray[np.complex128]
# Two inputs and their outputs. It is straight between them, and level beyond them.
Ramp = tuple[tuple[float, float], tuple[float, float]]

TABLES = Path(__file__).resolve().parent.parent / "crates/terrain/assets/luna"
RADIUS = 1737.4
DEGREE = 64
# The rows of the maps that are fitted, of those that are exported and searched for maria, and of
# those that are compared for the report.
ROWS = 180
FINE_ROWS = 720
REPORT_ROWS = 90
# Several seeds are averaged, so that the fit does not learn the hills of any one of them.
SEEDS = (101, 102, 103, 104)

# The program's albedo of mature soil, and the grey of the colour map that stands for the first.
HIGHLAND_ALBEDO = 0.198
MARE_ALBEDO = 0.106
HIGHLAND_GREY = 160.0
# The table gives tone in thousandths.
TONE_UNIT = 1e-3

# Ground is mare if its gradient is below this limit, which goes by its grey. So lava that rays have
# brightened still counts if it is very smooth.
STEEPEST_MARE: Ramp = ((98.0, 138.0), (0.04, 0.01))
BRIGHTEST_MARE = 141.0
# A real crater hides the ground within this many of its radii.
CRATER_COVER = 1.3
# One that is younger than this, in billions of years, adds this much grey within this many radii.
BRIGHT_AGE = 1.0
NIMBUS_GREY = 35.0
NIMBUS_COVER = 7.0

# The mare's share of the ground is averaged over these distances, to tell how far a shore is.
NEAR = 35.0
FAR = 120.0
# The near share at a shore. It is over a half, because lava also finds its way into craters on land.
SHORE_SHARE = 0.55
# The lava is at least as deep as the sum of these, by the near share and by the far one.
NEAR_DEPTH: Ramp = ((SHORE_SHARE, 1.0), (-200.0, 1200.0))
FAR_DEPTH: Ramp = ((0.7, 0.98), (0.0, 1100.0))
# On land it lies at least this far down, so that it makes no ponds in the highlands' craters.
NEAR_CLEARANCE: Ramp = ((0.15, SHORE_SHARE), (2200.0, 300.0))
FAR_CLEARANCE: Ramp = ((0.0, 0.12), (3500.0, 0.0))
# That clearance matters this much beside the level of the lava that shows.
CLEARANCE_WEIGHT = 0.08

# The solver takes this many steps, and carries this share of each on into the next.
STEPS = 300
MOMENTUM = 0.9
# Each step takes these shares off the highest degree, to keep a field smooth where it is free.
CRUST_DAMPING = 0.03
LAVA_DAMPING = 0.01
TONE_DAMPING = 0.3

HEADER = """\
# The real Moon's crust, lava and tone as spherical harmonics. scripts/fit_luna.py writes this file.
# Each line is: degree, order, the cosine's three coefficients, and the sine's three.
# The three are the crust's height (m), the lava's level (m) and the soil's tone (thousandths).
# The harmonics have a mean square of 1, and longitude is measured eastwards from 180°W.
# Fitted to GLD100 (Scholten et al. 2012; NASA/GSFC/ASU/DLR), and to the LROC WAC colour map of the
# CGI Moon Kit (NASA's Scientific Visualization Studio).
"""


@dataclass
class Fields:
    crust: Coefficients
    lava: Coefficients
    tone: Coefficients


@dataclass
class Face:
    """The heights and the albedo of a Moon, real or generated."""

    height: Map
    albedo: Map


class Harmonics:
    """Turns a map of `ROWS` rows into coefficients, and back."""

    def __init__(self) -> None:
        self.legendre = legendre_functions(latitudes(ROWS))
        root_area = np.sqrt(np.cos(latitudes(ROWS)))
        self.inverse = np.linalg.pinv(self.legendre * root_area[:, None]) * root_area
        orders = np.arange(DEGREE + 1)
        longitudes = (np.arange(2 * ROWS) + 0.5) * np.pi / ROWS
        self.waves = np.exp(1j * np.outer(longitudes, orders))
        self.wave_power = np.where(orders == 0, 2 * ROWS, ROWS)

    def analyse(self, values: Map) -> Coefficients:
        by_order = (values @ self.waves / self.wave_power).T
        return np.asarray(np.einsum("mnr,mr->mn", self.inverse, by_order))

    def synthesise(self, coefficients: Coefficients) -> Map:
        by_order = np.einsum("mrn,mn->rm", self.legendre, coefficients)
        return np.asarray((by_order @ self.waves.conj().T).real)

    def blur(self, values: Map, distance: float) -> Map:
        degrees = np.arange(DEGREE + 1)
        gaussian = np.exp(-0.5 * degrees * (degrees + 1) * (distance / RADIUS) ** 2)
        return self.synthesise(self.analyse(values) * gaussian)

    def fit(self, target: Map, weight: Map, ceiling: Map, ceiling_weight: Map, damping: float) -> Coefficients:
        """The field that is nearest to `target` and stays under `ceiling`, each as its weight asks."""
        kept = low_pass(damping)
        coefficients = self.analyse(weight * target + (1.0 - weight) * ceiling)
        previous = coefficients
        for _ in range(STEPS):
            ahead = coefficients + MOMENTUM * (coefficients - previous)
            field = self.synthesise(ahead)
            pull = weight * (target - field) + ceiling_weight * np.minimum(ceiling - field, 0.0)
            previous = coefficients
            coefficients = (ahead + self.analyse(pull)) * kept
        return coefficients


def low_pass(damping: float) -> Map:
    """The share of each degree that is kept, when the highest loses the share `damping`."""
    return np.asarray(1.0 - damping * (np.arange(DEGREE + 1) / DEGREE) ** 4)


def latitudes(rows: int) -> Map:
    return np.asarray(np.pi / 2 - (np.arange(rows) + 0.5) * np.pi / rows)


def legendre_functions(latitude: Map) -> Map:
    """Indexed by order, row and degree. This is the recurrence of landmarks/harmonics.rs."""
    table = np.zeros((DEGREE + 1, len(latitude), DEGREE + 1))
    sectoral = np.ones_like(latitude)
    for order in range(DEGREE + 1):
        if order > 0:
            growth = 3.0 if order == 1 else (2 * order + 1) / (2 * order)
            sectoral = sectoral * np.sqrt(growth) * np.cos(latitude)
        previous = np.zeros_like(latitude)
        current = sectoral
        for degree in range(order, DEGREE + 1):
            table[order, :, degree] = current
            following = np.sin(latitude) * current - coupling(degree, order) * previous
            previous = current
            current = following / coupling(degree + 1, order)
    return table


def coupling(degree: int, order: int) -> float:
    return float(np.sqrt(abs((degree**2 - order**2) / (4 * degree**2 - 1))))


def ramp(values: Map, ends: Ramp) -> Map:
    return np.asarray(np.interp(values, *ends))


def resized(values: Map, rows: int) -> Map:
    image = Image.fromarray(values.astype(np.float32))
    return np.asarray(image.resize((2 * rows, rows), Image.Resampling.BOX), dtype=np.float64)


def read_map(path: Path) -> Map:
    with Image.open(path) as image:
        return np.asarray(image.convert("F"), dtype=np.float64)


def steepness(height: Map) -> Map:
    """The mean gradient within each cell of a map of `FINE_ROWS` rows."""
    step = 1000.0 * RADIUS * np.pi / len(height)
    southward = np.gradient(height, axis=0) / step
    eastward = np.gradient(height, axis=1) / (step * np.cos(latitudes(len(height)))[:, None])
    return resized(np.hypot(southward, eastward), FINE_ROWS)


def near_craters(radii: float, oldest: float = np.inf) -> Mask:
    """The cells of a map of `FINE_ROWS` rows that are within some `radii` of a crater of the table."""
    latitude = latitudes(FINE_ROWS)[:, None]
    longitude = (np.arange(2 * FINE_ROWS) + 0.5) * np.pi / FINE_ROWS - np.pi
    covered = np.zeros((FINE_ROWS, 2 * FINE_ROWS), dtype=np.bool_)
    lines = (TABLES / "craters.csv").read_text(encoding="utf-8").splitlines()
    for crater in csv.DictReader(line for line in lines if not line.startswith("#")):
        if float(crater["age"]) > oldest:
            continue
        centre = np.radians(float(crater["latitude"]))
        reach = radii * 0.5 * float(crater["diameter"]) / RADIUS
        rows = np.abs(latitude[:, 0] - centre) < reach
        turn = np.cos(longitude - np.radians(float(crater["longitude"])))
        cosine = np.sin(latitude[rows]) * np.sin(centre) + np.cos(latitude[rows]) * np.cos(centre) * turn
        covered[rows] |= cosine > np.cos(reach)
    return covered


@dataclass
class Maria:
    """Where the real lava lies, leaving out the floors of the craters that the program draws."""

    # The share of each cell that is open lava, and the height of that lava.
    open_share: Map
    level: Map
    # The share that is mare, if each crater is taken to lie on the same ground as its surroundings.
    share: Map


def find_maria(harmonics: Harmonics, real: Face) -> Maria:
    grey = resized(real.albedo, FINE_ROWS) * HIGHLAND_GREY / HIGHLAND_ALBEDO
    grey -= NIMBUS_GREY * near_craters(NIMBUS_COVER, oldest=BRIGHT_AGE)
    is_hidden = near_craters(CRATER_COVER)
    is_smooth = steepness(real.height) < ramp(grey, STEEPEST_MARE)
    is_open = (is_smooth & (grey < BRIGHTEST_MARE) & ~is_hidden).astype(np.float64)
    open_share = resized(is_open, ROWS)
    level = resized(is_open * resized(real.height, FINE_ROWS), ROWS) / np.maximum(open_share, 1e-6)
    hidden = resized(is_hidden.astype(np.float64), ROWS)
    around = harmonics.blur(open_share, 0.5 * FAR) / harmonics.blur(1.0 - hidden, 0.5 * FAR).clip(0.1, 1.0)
    return Maria(open_share, level, (open_share + hidden * around).clip(0.0, 1.0))


def fit_ground(harmonics: Harmonics, maria: Maria, surface: Map) -> tuple[Coefficients, Coefficients]:
    """The crust and the lava. The crust follows `surface` on land, and dips under the lava at a shore."""
    near = harmonics.blur(maria.share, NEAR)
    far = harmonics.blur(maria.share, FAR)
    at_sea = (near > SHORE_SHARE).astype(np.float64)
    on_land = 1.0 - at_sea

    clearance = ramp(near, NEAR_CLEARANCE) + ramp(far, FAR_CLEARANCE)
    lava_weight = at_sea * maria.open_share
    lava = harmonics.fit(maria.level, lava_weight, surface - clearance, CLEARANCE_WEIGHT * on_land, LAVA_DAMPING)

    depth = ramp(near, NEAR_DEPTH) + ramp(far, FAR_DEPTH)
    crust = harmonics.fit(surface, on_land, harmonics.synthesise(lava) - depth, at_sea, CRUST_DAMPING)
    return crust, lava


def first_fields(harmonics: Harmonics, real: Face) -> Fields:
    """A fit that takes no account of what the program draws on top."""
    crust, lava = fit_ground(harmonics, find_maria(harmonics, real), resized(real.height, ROWS))
    return Fields(crust, lava, np.zeros_like(crust))


def corrected(harmonics: Harmonics, fields: Fields, real: Face, generated: Face) -> Fields:
    maria = find_maria(harmonics, real)
    bare = np.maximum(harmonics.synthesise(fields.crust), harmonics.synthesise(fields.lava))
    surface = bare + resized(real.height, ROWS) - resized(generated.height, ROWS)
    crust, lava = fit_ground(harmonics, maria, surface)

    soil = HIGHLAND_ALBEDO + (MARE_ALBEDO - HIGHLAND_ALBEDO) * maria.share
    lacking = (resized(real.albedo, ROWS) - resized(generated.albedo, ROWS)) / soil
    tone = (fields.tone + harmonics.analyse(lacking)) * low_pass(TONE_DAMPING)
    return Fields(crust, lava, tone)


def export(program: Path, layer: str, seed: int) -> Map:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "map.npy"
        world = ["--preset", "luna", "--seed", str(seed)]
        grid = ["--global", "--size", str(FINE_ROWS), "--layer", layer]
        subprocess.run([str(program), "export", *world, *grid, "-o", str(path)], check=True)
        return np.asarray(np.load(path), dtype=np.float64)


def correlation(first: Map, second: Map) -> float:
    """Pearson's, on cells of 2° that are weighted by their area."""
    cells = [resized(values, REPORT_ROWS).ravel() for values in (first, second)]
    areas = np.repeat(np.cos(latitudes(REPORT_ROWS)), 2 * REPORT_ROWS)
    covariance = np.cov(cells, aweights=areas)
    return float(covariance[0, 1] / np.sqrt(covariance[0, 0] * covariance[1, 1]))


def generate(program: Path, real: Face) -> Face:
    """The mean of the program's Moons. Prints how well each of them matches the real one."""
    faces = []
    for seed in SEEDS:
        face = Face(export(program, "height", seed), export(program, "albedo", seed))
        heights = correlation(face.height, real.height)
        brightness = correlation(face.albedo, real.albedo)
        print(f"seed {seed}: heights correlate at {heights:.3f}, and brightness at {brightness:.3f}")
        faces.append(face)
    height = np.mean([face.height for face in faces], axis=0)
    albedo = np.mean([face.albedo for face in faces], axis=0)
    return Face(height, albedo)


def read_fields(path: Path) -> Fields:
    parts = np.zeros((3, DEGREE + 1, DEGREE + 1), dtype=np.complex128)
    for line in np.loadtxt(path, encoding="utf-8", ndmin=2):
        degree = int(line[0])
        order = int(line[1])
        if degree <= DEGREE:
            parts[:, order, degree] = line[2:5] + 1j * line[5:8]
    return Fields(parts[0], parts[1], parts[2] * TONE_UNIT)


def write_fields(path: Path, fields: Fields) -> None:
    parts = np.array([fields.crust, fields.lava, fields.tone / TONE_UNIT])
    lines = [HEADER]
    for order in range(DEGREE + 1):
        for degree in range(order, DEGREE + 1):
            term = parts[:, order, degree]
            numbers = [degree, order, *term.real, *term.imag]
            lines.append(" ".join(str(round(number)) for number in numbers) + "\n")
    path.write_text("".join(lines), encoding="utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("program", type=Path, help="a `lowgate` that was built with the present tables")
    parser.add_argument("heights", type=Path, help="an image of the real heights, in metres")
    parser.add_argument("colours", type=Path, help="an 8-bit image of the real colours")
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--start", action="store_true", help="start from nothing, without running the program")
    mode.add_argument("--check", action="store_true", help="print the match, and change nothing")
    arguments = parser.parse_args()

    table = TABLES / "harmonics.txt"
    albedo = read_map(arguments.colours) * HIGHLAND_ALBEDO / HIGHLAND_GREY
    real = Face(read_map(arguments.heights), albedo)
    if arguments.start:
        write_fields(table, first_fields(Harmonics(), real))
        return
    generated = generate(arguments.program.resolve(), real)
    if not arguments.check:
        write_fields(table, corrected(Harmonics(), read_fields(table), real, generated))


if __name__ == "__main__":
    main()
