//! The near field: domain-warped fBm, a ridged multifractal, and mottling of the soil's tone.

use crate::field::noise::Octave;
use crate::field::{Channel, Field};
use crate::random::Random;
use crate::world::{NoiseKind, World};

const MOTTLING: [(f64, f64); 7] = [
    (800.0, 0.04),
    (150.0, 0.04),
    (28.0, 0.035),
    (5.0, 0.035),
    (0.9, 0.04),
    (0.16, 0.04),
    (0.03, 0.05),
];

pub(crate) struct Regolith(Vec<(Octave, Channel)>);

impl Regolith {
    pub fn new(world: &World) -> Self {
        let mut octaves = Vec::new();
        let mut series =
            |name, kind, first: (f64, f64), ratios: (f64, f64), count: u32, channel| {
                let mut random = Random::new(world.seed, name);
                let (mut wavelength, mut amplitude) = (
                    first.0 * world.scale,
                    first.1 * world.scale * world.roughness,
                );
                for _ in 0..count {
                    octaves.push((
                        Octave::new(
                            &mut random,
                            kind,
                            wavelength,
                            amplitude,
                            0.5 * world.distortion,
                        ),
                        channel,
                    ));
                    (wavelength, amplitude) = (wavelength / ratios.0, amplitude * ratios.1);
                }
            };
        let (fbm, ridged) = (&world.fbm, &world.ridged);
        if fbm.enabled {
            series(
                "fbm",
                fbm.noise,
                (fbm.wavelength, fbm.amplitude),
                (fbm.lacunarity, fbm.persistence),
                fbm.octaves,
                Channel::Young,
            );
        }
        if ridged.enabled {
            series(
                "ridged",
                ridged.noise,
                (ridged.wavelength, ridged.amplitude),
                (ridged.lacunarity, ridged.persistence),
                ridged.octaves,
                Channel::Fine,
            );
        }
        let mut random = Random::new(world.seed, "mottling");
        for (wavelength, amplitude) in MOTTLING.into_iter().filter(|_| fbm.enabled) {
            octaves.push((
                Octave::new(
                    &mut random,
                    NoiseKind::Perlin,
                    wavelength * world.scale,
                    amplitude,
                    world.distortion,
                ),
                Channel::Tone,
            ));
        }
        Self(octaves)
    }

    pub fn add_to(&self, field: &mut Field) {
        for (octave, channel) in &self.0 {
            if field.shaded || *channel != Channel::Tone {
                octave.add_to(field, *channel);
            }
        }
    }
}
