//! Planetary relief: a high far side, impact basins, rolling highlands, and the level of the lava.
//!
//! The highlands are a tilt towards the far side, octaves of noise and the basins. The lava is a
//! second surface, which stands highest in the basins of the near side and sinks out of sight
//! elsewhere. There is a mare wherever it lies above the first. Heights are in metres.

use super::basin::{self, Basin};
use super::lava::{highland_channel, mare_channel};
use crate::craters::stamp::add_stamps;
use crate::field::octave::{Octave, Octaves};
use crate::field::{Channel, Field};
use crate::math::{Ramp, ramp};
use crate::random::Random;
use crate::world::{Ground, NoiseKind, World};
use glam::DVec3;
use noise::{NoiseFn, Perlin};

/// Wavelength and amplitude, in metres, of the highlands' octaves. Together with the craters they
/// are fitted to LOLA's height differences at the long end, and to LROC's at the short end.
const HIGHLAND_OCTAVES: [(f64, f64); 14] = [
    (900e3, 2600.0),
    (380e3, 1100.0),
    (150e3, 650.0),
    (61e3, 700.0),
    (26e3, 700.0),
    (11e3, 330.0),
    (4700.0, 60.0),
    (2000.0, 26.0),
    (860.0, 24.0),
    (370.0, 15.0),
    (160.0, 5.2),
    (68.0, 1.1),
    (29.0, 0.38),
    (12.5, 0.14),
];
/// Wavelength and amplitude, in metres, of the swells on the lava.
const MARE_OCTAVES: [(f64, f64); 6] = [
    (400e3, 350.0),
    (70e3, 70.0),
    (9e3, 24.0),
    (2500.0, 20.0),
    (800.0, 10.5),
    (260.0, 0.8),
];
/// Wavelength in metres and amplitude in tone of the patches that stand for lava flows of different
/// ages and compositions.
const TONE_OCTAVES: [(f64, f64); 6] = [
    (520e3, 0.17),
    (190e3, 0.15),
    (70e3, 0.11),
    (26e3, 0.09),
    (9e3, 0.06),
    (3e3, 0.04),
];
/// The world's `roughness` scales only the octaves that are shorter than this.
const ROUGHNESS_BELOW: f64 = 1000.0;
/// The octaves' domain warp at a `distortion` of 1, in wavelengths.
const WARP: f64 = 0.7;

/// The highlands' mean height.
const HIGHLAND_LEVEL: f64 = 100.0;
/// The middle of the far side is this much higher, and that of the near side this much lower.
const FAR_SIDE_RISE: f64 = 2900.0;
/// The amplitude of swells about as wide as the Moon's radius.
const SWELL_HEIGHT: f64 = 2600.0;

/// The lava's level before it is adjusted to cover the share of the Moon that the world asks for.
const TYPICAL_LAVA_LEVEL: f64 = -1900.0;
/// Lava came up where the crust is thin, which is towards the Earth (x) and away from the poles
/// (z).
const THIN_TOWARDS_EARTH: Ramp = ramp(-0.55, 0.45);
const THIN_AWAY_FROM_POLES: Ramp = ramp(0.97, 0.7);
/// How far noise moves the edge of the thin crust, in lunar radii.
const THIN_CRUST_WANDER: f64 = 0.35;
/// How far outside a basin a place is, by its distance in the basin's radii.
const OUTSIDE_BASIN: Ramp = ramp(0.55, 1.7);
/// The lava stands this much lower under thick crust, and this much lower outside every basin.
const THICK_CRUST_DROP: f64 = 7000.0;
const OUTSIDE_BASINS_DROP: f64 = 3600.0;
/// The depth that the home basin gains for each metre by which its floor must sink.
const DEPTH_PER_METRE_SUNK: f64 = 1.5;
/// The two planet-wide surfaces have no detail finer than this.
const PLANETARY_SMOOTHNESS: f64 = 60e3;

pub(crate) struct Relief {
    ground: Ground,
    amplitude: f64,
    planetary_noise: Perlin,
    basins: Vec<Basin>,
    octaves: Octaves,
    lava_level: f64,
}

impl Relief {
    pub fn new(world: &World) -> Self {
        let settings = &world.relief;
        let amplitude = if settings.enabled {
            settings.amplitude
        } else {
            0.0
        };
        let mut random = Random::new(world.seed, "relief");
        let planetary_noise = Perlin::new(random.bits() as u32);

        // All three are drawn whatever the ground, so that each always gets the same random
        // numbers.
        let mut draw = |table, kind, gain| draw_octaves(world, &mut random, table, kind, gain);
        let highlands = draw(&HIGHLAND_OCTAVES, settings.noise, amplitude);
        let swells = draw(&MARE_OCTAVES, settings.noise, amplitude);
        let flows = draw(&TONE_OCTAVES, NoiseKind::Perlin, amplitude.min(1.0));

        let mut octaves = Octaves::default();
        let mut basins = Vec::new();
        if world.ground != Ground::Mare {
            octaves.extend(highland_channel(world.ground), highlands);
            basins = basin::lay_out(settings.basins, &random);
        }
        if world.ground != Ground::Highland {
            octaves.extend(mare_channel(world.ground), swells);
        }
        octaves.extend(Channel::Tone, flows);
        Self {
            ground: world.ground,
            amplitude,
            planetary_noise,
            basins,
            octaves,
            lava_level: TYPICAL_LAVA_LEVEL * amplitude,
        }
    }

    pub fn raise_lava(&mut self, metres: f64) {
        self.lava_level += metres;
    }

    /// Deepens the basin under the default site, so that every seed has a mare to land on there.
    pub fn deepen_home_basin(&mut self, metres: f64) {
        if let Some(home) = self.basins.first_mut() {
            home.depth += DEPTH_PER_METRE_SUNK * metres;
        }
    }

    pub fn add_to(&self, field: &mut Field) {
        self.octaves.add_to(field);
        // Any elevation model already holds relief as large as the rest.
        if field.band.measured.is_finite() {
            return;
        }
        let highland = highland_channel(self.ground);
        let mare = mare_channel(self.ground);
        if self.ground != Ground::Mare {
            add_planetary(field, highland, |at| self.highland_height(at));
        }
        match self.ground {
            Ground::Highland => {}
            Ground::Mare => add_planetary(field, mare, |_| self.lava_level),
            Ground::Mixed => add_planetary(field, mare, |at| self.lava_height(at)),
        }
        let basins = self.basins.iter().map(|basin| basin.stamp(self.amplitude));
        add_stamps(field, highland, basins);
    }

    fn highland_height(&self, direction: DVec3) -> f64 {
        let swell = self.planetary_noise(direction * 1.1 + 3.7);
        self.amplitude * (HIGHLAND_LEVEL - FAR_SIDE_RISE * direction.x + SWELL_HEIGHT * swell)
    }

    fn lava_height(&self, direction: DVec3) -> f64 {
        let wander = THIN_CRUST_WANDER * self.planetary_noise(direction * 1.7 + 11.3);
        let near_side = THIN_TOWARDS_EARTH.at(direction.x + wander);
        let thin_crust = near_side * THIN_AWAY_FROM_POLES.at(direction.z.abs());
        let flooded = self.basins.iter().filter(|basin| !basin.is_giant());
        let outside_each = flooded.map(|basin| OUTSIDE_BASIN.at(basin.radii_to(direction)));
        let outside_all: f64 = outside_each.product();
        self.lava_level - THICK_CRUST_DROP * (1.0 - thin_crust) - OUTSIDE_BASINS_DROP * outside_all
    }

    /// Each caller scales and shifts the direction differently, to get a pattern of its own.
    fn planetary_noise(&self, place: DVec3) -> f64 {
        self.planetary_noise.get(place.to_array())
    }
}

/// One octave for each wavelength and amplitude of `table`, with the amplitudes multiplied by
/// `gain`.
pub(crate) fn draw_octaves(
    world: &World,
    random: &mut Random,
    table: &[(f64, f64)],
    kind: NoiseKind,
    gain: f64,
) -> Vec<Octave> {
    let warp = WARP * world.distortion;
    let octave = |&(wavelength, amplitude): &(f64, f64)| {
        let is_short = wavelength < ROUGHNESS_BELOW;
        let roughness = if is_short { world.roughness } else { 1.0 };
        Octave::new(random, kind, wavelength, amplitude * gain * roughness, warp)
    };
    table.iter().map(octave).collect()
}

/// Adds a function of direction that varies only over hundreds of kilometres.
fn add_planetary(field: &mut Field, channel: Channel, height: impl Fn(DVec3) -> f64) {
    field
        .lattice(PLANETARY_SMOOTHNESS)
        .sweep_slowly(channel, height);
}
