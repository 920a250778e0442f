//! Settings of the generated layers. The defaults are part of the format: changing one changes
//! every stored world that leaves it out. docs/worlds.md gives each key's meaning.

use serde::{Deserialize, Serialize};

/// Declares a table of a world file, with each key's default beside it.
macro_rules! table {
    ($name:ident { $($key:ident: $kind:ty = $default:expr),* $(,)? }) => {
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
        #[serde(default, deny_unknown_fields)]
        pub(crate) struct $name { $(pub $key: $kind,)* }

        impl Default for $name {
            fn default() -> Self {
                Self { $($key: $default,)* }
            }
        }
    };
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Ground {
    Mixed,
    Mare,
    Highland,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum NoiseKind {
    Value,
    Perlin,
    Simplex,
    Billow,
    Ridged,
}

table!(Age {
    highland: f64 = 4.1,
    mare: f64 = 3.5
});

table!(Relief {
    enabled: bool = true,
    noise: NoiseKind = NoiseKind::Perlin,
    amplitude: f64 = 1.0,
    basins: u32 = 16,
    mare_cover: f64 = 0.17,
});

table!(Craters {
    enabled: bool = true,
    min_diameter: f64 = 2.0,
    max_diameter: f64 = 300_000.0,
    wear: f64 = 1.0,
    rays: f64 = 1.0,
});

table!(Cracks {
    enabled: bool = true,
    rilles: f64 = 1.0,
    ridges: f64 = 1.0
});

table!(Fbm {
    enabled: bool = true,
    noise: NoiseKind = NoiseKind::Perlin,
    wavelength: f64 = 40.0,
    amplitude: f64 = 0.22,
    octaves: u32 = 10,
    lacunarity: f64 = 2.3,
    persistence: f64 = 0.56,
});

table!(Ridged {
    enabled: bool = true,
    noise: NoiseKind = NoiseKind::Ridged,
    wavelength: f64 = 1.4,
    amplitude: f64 = 0.014,
    octaves: u32 = 6,
    lacunarity: f64 = 2.4,
    persistence: f64 = 0.52,
});

table!(MicroCraters {
    enabled: bool = true,
    size: f64 = 1.4,
    ancient: f64 = 1.0,
    recent: f64 = 0.35,
    clods: f64 = 1.0,
});

table!(Levels {
    black: f64 = 0.0,
    white: f64 = 1.0
});

// Surveyor VI's counts (DSNE 3.4.1.4).
table!(Rocks {
    enabled: bool = true,
    density: f64 = 5.8e-4,
    exponent: f64 = -2.51,
    rims: f64 = 1.0
});
