//! The three levels of detail, and what each means.

use bevy::light::ShadowFilteringMethod;
use bevy::prelude::*;
use lowgate_terrain::tiles::Resolution;
use serde::{Deserialize, Serialize};

const MEGABYTE: usize = 1 << 20;
/// What a tile takes, in main memory and on the adapter together, for each of its texels. It is
/// measured as the growth of the circuit benchmark's peak from low quality to medium.
const BYTES_PER_TEXEL: usize = 32;

/// How much detail every camera gets: an error in its pixels, and the memory that may be spent on
/// reaching that. It may be changed at any time.
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Quality {
    /// No antialiasing and hard shadows, for drawing in software.
    Low,
    /// Antialiasing, soft shadows and somewhat finer ground.
    #[default]
    Medium,
    /// Ground and shadows twice as fine again, for twice the memory.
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

    /// A tile splits when its texels would look more pixels wide than this. The grain that is laid
    /// over it is three times as fine.
    pub(super) fn pixel_error(self) -> f64 {
        match self {
            Self::Low => 3.6,
            Self::Medium => 3.2,
            Self::High => 1.6,
        }
    }

    /// The bytes that each camera's tiles may take, drawn or not.
    fn memory_budget(self) -> usize {
        match self {
            Self::Low => 768 * MEGABYTE,
            Self::Medium => 1152 * MEGABYTE,
            Self::High => 2304 * MEGABYTE,
        }
    }

    /// The tiles that fit in the memory budget.
    pub(super) fn tile_budget(self) -> usize {
        self.memory_budget() / (BYTES_PER_TEXEL * self.resolution().texels.pow(2))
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
