//! The keys at the top of a world file, and their defaults.

use super::features::{Boulder, ElevationFile, Pad, PlacedCrater};
use super::layers::*;
use super::presets::PRESETS;
use crate::files;
use serde::{Deserialize, Serialize};
use std::path::PathBuf;

/// The newest version of the world file.
pub(super) const VERSION: u32 = 1;

/// The settings of a Moon. Those that are not fields here are set through [`World::parse`], with
/// the keys of a world file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct World {
    version: u32,
    #[serde(skip_serializing, deserialize_with = "known_preset")]
    preset: Option<String>,
    /// Chooses one Moon among those with these statistics.
    pub seed: u64,
    /// Which model makes the ground: 1, or 2 for the one that is closer to the real Moon.
    #[serde(skip_serializing_if = "is_first_geology")]
    pub geology: u32,
    /// Whether the real Moon's maria, basins, craters and mountains are in their true places.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub landmarks: bool,
    /// Stretches the noise layers and micro-craters.
    pub scale: f64,
    /// Multiplies the height of the noise layers.
    pub roughness: f64,
    /// Multiplies domain warp and the unevenness of crater outlines.
    pub distortion: f64,
    /// Multiplies the number of craters.
    pub crater_density: f64,
    /// Power curve on albedo and fine relief.
    pub contrast: f64,
    /// Whether ground is added below the resolution of elevation files and of the albedo map.
    pub detail: bool,
    /// A real map of brightness or colour, draped over the ground.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub albedo: Option<PathBuf>,
    pub(crate) ground: Ground,
    pub(crate) age: Age,
    pub(crate) relief: Relief,
    pub(crate) craters: Craters,
    pub(crate) cracks: Cracks,
    pub(crate) fbm: Fbm,
    pub(crate) ridged: Ridged,
    pub(crate) micro_craters: MicroCraters,
    pub(crate) levels: Levels,
    pub(crate) rocks: Rocks,
    /// Craters that are placed on top of the natural ones.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub crater: Vec<PlacedCrater>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) boulder: Vec<Boulder>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) pad: Vec<Pad>,
    /// Real elevation models laid over the generated ground.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub dem: Vec<ElevationFile>,
}

/// A world of geology 1 is written as it was before there was a choice.
fn is_first_geology(geology: &u32) -> bool {
    *geology == 1
}

/// Checked as it is read, so that the error has its line.
fn known_preset<'de, D: serde::Deserializer<'de>>(text: D) -> Result<Option<String>, D::Error> {
    let name = String::deserialize(text)?;
    files::built_in("preset", &name, PRESETS)
        .map(|_| Some(name))
        .map_err(serde::de::Error::custom)
}

impl Default for World {
    /// The `moon` preset.
    fn default() -> Self {
        Self {
            version: VERSION,
            preset: None,
            seed: 1,
            geology: 1,
            landmarks: false,
            scale: 1.0,
            roughness: 1.0,
            distortion: 1.0,
            crater_density: 1.0,
            contrast: 1.0,
            detail: true,
            albedo: None,
            ground: Ground::Mixed,
            age: Age::default(),
            relief: Relief::default(),
            craters: Craters::default(),
            cracks: Cracks::default(),
            fbm: Fbm::default(),
            ridged: Ridged::default(),
            micro_craters: MicroCraters::default(),
            levels: Levels::default(),
            rocks: Rocks::default(),
            crater: Vec::new(),
            boulder: Vec::new(),
            pad: Vec::new(),
            dem: Vec::new(),
        }
    }
}

impl World {
    /// Whether there is relief too small to draw, which darkens ground that is seen at a slant.
    pub fn has_regolith(&self) -> bool {
        self.fbm.enabled || self.ridged.enabled || self.micro_craters.enabled
    }

    pub(crate) fn with_models(self, dem: Vec<ElevationFile>) -> Self {
        Self { dem, ..self }
    }
}
