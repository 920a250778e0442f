//! The three levels of detail, and what each means.

use bevy::light::ShadowFilteringMethod;
use bevy::prelude::*;
use lowgate_terrain::cube::FACE_SIZE;
use lowgate_terrain::tiles::Resolution;
use serde::{Deserialize, Serialize};

/// From orbit there are few tiles, so those coarser than this level can afford to split sooner.
const ORBITAL_LEVELS: u8 = 5;
/// Each level coarser adds this share to the split distance...
const ORBITAL_BOOST_PER_LEVEL: f64 = 0.3;
/// ...up to this multiple of it.
const MOST_ORBITAL_BOOST: f64 = 2.0;

/// How much detail every camera gets. It may be changed at any time.
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Quality {
    /// No antialiasing and hard shadows, for drawing in software.
    Low,
    /// Antialiasing, soft shadows and somewhat finer ground.
    #[default]
    Medium,
    /// Ground and shadows twice as fine again, for four times the memory.
    High,
}

impl Quality {
    pub(super) fn resolution(self) -> Resolution {
        match self {
            Self::Low | Self::Medium => Resolution {
                texels: 128,
                cells: 32,
            },
            Self::High => Resolution {
                texels: 256,
                cells: 64,
            },
        }
    }

    /// A tile of this level splits when the camera is within this many metres.
    pub(super) fn split_distance(self, level: u8) -> f64 {
        let tile_sides = match self {
            Self::Low => 1.7,
            Self::Medium | Self::High => 1.9,
        };
        let levels_coarser = f64::from(ORBITAL_LEVELS.saturating_sub(level));
        let boost = (1.0 + ORBITAL_BOOST_PER_LEVEL * levels_coarser).min(MOST_ORBITAL_BOOST);
        let tiles_across_face = f64::from(1 << level);
        tile_sides * boost * FACE_SIZE / tiles_across_face
    }

    /// Tiles kept for each camera, drawn or not. Each takes about 0.35 MB, and 1.3 MB at high quality.
    pub(super) fn tile_budget(self) -> usize {
        match self {
            Self::Low | Self::Medium => 1500,
            Self::High => 1200,
        }
    }

    pub(super) fn msaa(self) -> Msaa {
        match self {
            Self::Low => Msaa::Off,
            Self::Medium | Self::High => Msaa::Sample4,
        }
    }

    pub(super) fn shadow_filter(self) -> ShadowFilteringMethod {
        match self {
            Self::Low => ShadowFilteringMethod::Hardware2x2,
            Self::Medium | Self::High => ShadowFilteringMethod::Gaussian,
        }
    }

    pub(super) fn shadow_map_count(self) -> usize {
        match self {
            Self::Low => 3,
            Self::Medium | Self::High => 4,
        }
    }

    /// Texels along a side.
    pub(super) fn shadow_map_size(self) -> usize {
        match self {
            Self::Low => 1024,
            Self::Medium => 2048,
            Self::High => 4096,
        }
    }
}
