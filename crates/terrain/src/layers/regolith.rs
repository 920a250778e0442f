//! The texture of the soil, as three sums of noise octaves: domain-warped fBm for its undulation, a
//! ridged multifractal for its finest relief, and a mottling of its tone.

use crate::field::octave::{Octave, Octaves};
use crate::field::{Channel, Field};
use crate::random::Random;
use crate::world::{NoiseKind, World};

/// The relief's domain warp at a `distortion` of 1, in wavelengths.
const WARP: f64 = 0.5;
/// Wavelength in metres and amplitude in tone of the mottling's octaves, chosen by eye.
const MOTTLING: [(f64, f64); 7] = [
    (800.0, 0.04),
    (150.0, 0.04),
    (28.0, 0.035),
    (5.0, 0.035),
    (0.9, 0.04),
    (0.16, 0.04),
    (0.03, 0.05),
];

pub(crate) struct Regolith {
    octaves: Octaves,
}

/// Octaves whose wavelengths and amplitudes fall in geometric series.
struct Series {
    /// The name keys the random stream.
    name: &'static str,
    kind: NoiseKind,
    /// The first octave's wavelength and amplitude, in metres.
    wavelength: f64,
    amplitude: f64,
    /// Each octave's wavelength is the last one's divided by this.
    lacunarity: f64,
    /// Each octave's amplitude is the last one's multiplied by this.
    persistence: f64,
    count: u32,
}

impl Regolith {
    pub fn new(world: &World) -> Self {
        let mut octaves = Octaves::default();
        if world.fbm.enabled {
            octaves.extend(Channel::Young, Series::fbm(world).octaves(world));
            octaves.extend(Channel::Tone, mottling(world));
        }
        if world.ridged.enabled {
            octaves.extend(Channel::Fine, Series::ridged(world).octaves(world));
        }
        Self { octaves }
    }

    pub fn add_to(&self, field: &mut Field) {
        self.octaves.add_to(field);
    }
}

impl Series {
    fn fbm(World { fbm, .. }: &World) -> Self {
        Self {
            name: "fbm",
            kind: fbm.noise,
            wavelength: fbm.wavelength,
            amplitude: fbm.amplitude,
            lacunarity: fbm.lacunarity,
            persistence: fbm.persistence,
            count: fbm.octaves,
        }
    }

    fn ridged(World { ridged, .. }: &World) -> Self {
        Self {
            name: "ridged",
            kind: ridged.noise,
            wavelength: ridged.wavelength,
            amplitude: ridged.amplitude,
            lacunarity: ridged.lacunarity,
            persistence: ridged.persistence,
            count: ridged.octaves,
        }
    }

    fn octaves(&self, world: &World) -> Vec<Octave> {
        let mut random = Random::new(world.seed, self.name);
        let warp = WARP * world.distortion;
        let mut wavelength = self.wavelength * world.scale;
        let mut amplitude = self.amplitude * world.scale * world.roughness;
        let mut octaves = Vec::new();
        for _ in 0..self.count {
            octaves.push(Octave::new(
                &mut random,
                self.kind,
                wavelength,
                amplitude,
                warp,
            ));
            wavelength /= self.lacunarity;
            amplitude *= self.persistence;
        }
        octaves
    }
}

fn mottling(world: &World) -> Vec<Octave> {
    let mut random = Random::new(world.seed, "mottling");
    let warp = world.distortion;
    let octave = |(wavelength, amplitude): (f64, f64)| {
        let wavelength = wavelength * world.scale;
        Octave::new(&mut random, NoiseKind::Perlin, wavelength, amplitude, warp)
    };
    MOTTLING.into_iter().map(octave).collect()
}
