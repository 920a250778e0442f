//! Planetary relief: a high far side, impact basins, rolling highlands, and the level to which lava
//! rose. Maria are wherever that level lies above the old ground, so shores follow every crater.

use crate::craters::profile::BASIN;
use crate::craters::stamp::{Stamp, add_stamps};
use crate::field::noise::Octave;
use crate::field::{Channel, Field};
use crate::math::smoothstep;
use crate::random::Random;
use crate::world::{Ground, NoiseKind, World};
use crate::{RADIUS, Site};
use glam::DVec3;
use noise::{NoiseFn, Perlin};

/// Wavelength and amplitude of the highlands' octaves, fitted with the craters to LOLA's height
/// differences at the long end and LROC's at the short.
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
const MARE_OCTAVES: [(f64, f64); 6] = [
    (400e3, 350.0),
    (70e3, 70.0),
    (9e3, 24.0),
    (2500.0, 20.0),
    (800.0, 10.5),
    (260.0, 0.8),
];
/// Lava flows of different ages and compositions.
const TONE_OCTAVES: [(f64, f64); 6] = [
    (520e3, 0.17),
    (190e3, 0.15),
    (70e3, 0.11),
    (26e3, 0.09),
    (9e3, 0.06),
    (3e3, 0.04),
];
const TYPICAL_LAVA_LEVEL: f64 = -1900.0;

struct Basin {
    centre: DVec3,
    radius: f64,
    depth: f64,
    wear: f64,
    random: Random,
}

pub(crate) struct Relief {
    ground: Ground,
    amplitude: f64,
    slow: Perlin,
    basins: Vec<Basin>,
    octaves: Vec<(Octave, Channel)>,
    lava_level: f64,
}

impl Relief {
    pub fn new(world: &World) -> Self {
        let mut random = Random::new(world.seed, "relief");
        let amplitude = if world.relief.enabled {
            world.relief.amplitude
        } else {
            0.0
        };
        let slow = Perlin::new(random.bits() as u32);
        let mut octaves = Vec::new();
        let mut add = |table: &[(f64, f64)], kind, gain: f64, channel, wanted: bool| {
            for &(wavelength, height) in table {
                let roughness = if wavelength < 1000.0 {
                    world.roughness
                } else {
                    1.0
                };
                let octave = Octave::new(
                    &mut random,
                    kind,
                    wavelength,
                    height * gain * roughness,
                    0.7 * world.distortion,
                );
                octaves.extend(wanted.then_some((octave, channel)));
            }
        };
        let (highland, mare) = Self::channels(world.ground);
        add(
            &HIGHLAND_OCTAVES,
            world.relief.noise,
            amplitude,
            highland,
            world.ground != Ground::Mare,
        );
        add(
            &MARE_OCTAVES,
            world.relief.noise,
            amplitude,
            mare,
            world.ground != Ground::Highland,
        );
        add(
            &TONE_OCTAVES,
            NoiseKind::Perlin,
            amplitude.min(1.0),
            Channel::Tone,
            true,
        );
        let count = if world.ground == Ground::Mare {
            0
        } else {
            world.relief.basins
        };
        let mut basins: Vec<Basin> = Vec::new();
        for index in 0..count {
            // The roomiest of a few, so that maria stay distinct, with mountains between them.
            let room = |basin: &Basin| {
                basins
                    .iter()
                    .filter(|other| other.radius < 1e6)
                    .map(|other| {
                        other.centre.distance(basin.centre) * RADIUS / (other.radius + basin.radius)
                    })
                    .fold(0.95, f64::min)
            };
            let candidates =
                (0..4).map(|attempt| Basin::new(index, random.fork(index.into()).fork(attempt)));
            basins.extend(candidates.max_by(|a, b| room(a).total_cmp(&room(b))));
        }
        Self {
            ground: world.ground,
            amplitude,
            slow,
            basins,
            octaves,
            lava_level: TYPICAL_LAVA_LEVEL * amplitude,
        }
    }

    /// Where highland and mare features go. Ground of one kind needs no flooding, so one sum does.
    pub fn channels(ground: Ground) -> (Channel, Channel) {
        if ground == Ground::Mixed {
            (Channel::Old, Channel::Lava)
        } else {
            (Channel::Young, Channel::Young)
        }
    }

    pub fn raise_lava(&mut self, metres: f64) {
        self.lava_level += metres;
    }

    /// Deepens the basin under the default site, so that every seed has a mare to land on there.
    pub fn deepen_home_basin(&mut self, metres: f64) {
        if let Some(home) = self.basins.first_mut() {
            home.depth += 1.5 * metres;
        }
    }

    pub fn add_to(&self, field: &mut Field) {
        for (octave, channel) in &self.octaves {
            if field.shaded || *channel != Channel::Tone {
                octave.add_to(field, *channel);
            }
        }
        if field.band.measured.is_finite() {
            return;
        }
        let (highland, mare) = Self::channels(self.ground);
        let slow =
            |at: DVec3, scale: f64, shift: f64| self.slow.get((at * scale + shift).to_array());
        if self.ground != Ground::Mare {
            sweep(field, highland, |at| {
                self.amplitude * (100.0 - 2900.0 * at.x + 2600.0 * slow(at, 1.1, 3.7))
            });
        }
        match self.ground {
            Ground::Highland => {}
            Ground::Mare => sweep(field, mare, |_| self.lava_level),
            // Lava came up through the thin crust under the near side's basins, and not at the poles.
            Ground::Mixed => sweep(field, mare, |at| {
                let thin_crust = smoothstep(-0.55, 0.45, at.x + 0.35 * slow(at, 1.7, 11.3))
                    * smoothstep(0.97, 0.7, at.z.abs());
                let outside = self
                    .basins
                    .iter()
                    .filter(|basin| basin.radius < 1e6)
                    .map(|basin| {
                        smoothstep(0.55, 1.7, basin.centre.distance(at) * RADIUS / basin.radius)
                    });
                self.lava_level - 7000.0 * (1.0 - thin_crust) - 3600.0 * outside.product::<f64>()
            }),
        }
        let stamp = |&Basin {
                         centre,
                         radius,
                         depth,
                         wear,
                         random,
                     }: &Basin| {
            let depth = depth * self.amplitude;
            Stamp {
                table: &BASIN,
                centre,
                radius,
                depth,
                wear,
                warp: 0.2,
                spokes: 0.04,
                rubble: 0.1,
                random,
            }
        };
        add_stamps(field, highland, self.basins.iter().map(stamp));
    }
}

/// Adds a function of direction that varies only over hundreds of kilometres.
fn sweep(field: &mut Field, channel: Channel, value: impl Fn(DVec3) -> f64) {
    field.lattice(60e3).sweep_slowly(channel, value);
}

impl Basin {
    fn new(index: u32, mut random: Random) -> Self {
        let anywhere = random.direction();
        let (centre, radius, depth, wear) = match index {
            0 => (
                (Site::default().up() + 0.06 * anywhere).normalize(),
                400e3,
                4000.0,
                0.002,
            ),
            // One ancient giant on the far side, as South Pole–Aitken is.
            1 => (
                (DVec3::NEG_X + 0.9 * anywhere).normalize(),
                1150e3,
                6500.0,
                0.015,
            ),
            _ => {
                let pull = if index.is_multiple_of(4) { 0.0 } else { 1.05 };
                let size = random.unit();
                (
                    (anywhere + pull * DVec3::X).normalize(),
                    210e3 + 420e3 * size * size,
                    random.range(3500.0, 5200.0),
                    random.range(0.0002, 0.004),
                )
            }
        };
        Self {
            centre,
            radius,
            depth,
            wear,
            random,
        }
    }
}

/// The surface where lava at `lava` meets ground at `old`, and how much of it is mare.
#[inline]
pub(crate) fn flood(old: f64, lava: f64) -> (f64, f64) {
    const SHORE: f64 = 60.0;
    let overlap = (1.0 - (old - lava).abs() / SHORE).max(0.0);
    (
        old.max(lava) + overlap * overlap * SHORE * 0.25,
        smoothstep(-450.0, 1350.0, lava - old),
    )
}
