//! The three levels of detail, what each means, and which suits the graphics adapter.

use anyhow::{Result, anyhow};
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

#[derive(Resource, Clone, Copy, Debug, PartialEq, clap::ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Quality {
    Low,
    Medium,
    High,
}

impl Quality {
    pub fn resolution(self) -> Resolution {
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
    pub fn split_distance(self, level: u8) -> f64 {
        let tile_sides = match self {
            Self::Low => 1.7,
            Self::Medium | Self::High => 1.9,
        };
        let levels_coarser = f64::from(ORBITAL_LEVELS.saturating_sub(level));
        let boost = (1.0 + ORBITAL_BOOST_PER_LEVEL * levels_coarser).min(MOST_ORBITAL_BOOST);
        let tiles_across_face = f64::from(1 << level);
        tile_sides * boost * FACE_SIZE / tiles_across_face
    }

    /// Tiles kept, drawn or not. Each takes about 0.35 MB, and 1.3 MB at high quality.
    pub fn tile_budget(self) -> usize {
        match self {
            Self::Low | Self::Medium => 1500,
            Self::High => 1200,
        }
    }

    pub fn msaa(self) -> Msaa {
        match self {
            Self::Low => Msaa::Off,
            Self::Medium | Self::High => Msaa::Sample4,
        }
    }

    pub fn shadow_filter(self) -> ShadowFilteringMethod {
        match self {
            Self::Low => ShadowFilteringMethod::Hardware2x2,
            Self::Medium | Self::High => ShadowFilteringMethod::Gaussian,
        }
    }

    pub fn shadow_map_count(self) -> usize {
        match self {
            Self::Low => 3,
            Self::Medium | Self::High => 4,
        }
    }

    /// Texels along a side.
    pub fn shadow_map_size(self) -> usize {
        match self {
            Self::Low => 1024,
            Self::Medium => 2048,
            Self::High => 4096,
        }
    }

    /// `asked`, or else what suits the adapter. Fails if there is none to draw with.
    pub fn choose(asked: Option<Self>) -> Result<Self> {
        let suitable = match find_adapter()?.get_info().device_type {
            wgpu::DeviceType::Cpu => Self::Low,
            _ => Self::Medium,
        };
        Ok(asked.unwrap_or(suitable))
    }
}

fn find_adapter() -> Result<wgpu::Adapter> {
    let mut descriptor = wgpu::InstanceDescriptor::new_without_display_handle_from_env();
    descriptor.backends &= wgpu::Backends::PRIMARY;
    let options = wgpu::RequestAdapterOptions {
        power_preference: wgpu::PowerPreference::HighPerformance,
        ..default()
    };
    let instance = wgpu::Instance::new(descriptor);
    bevy::tasks::block_on(instance.request_adapter(&options)).map_err(|_| {
        anyhow!(
            "no graphics adapter was found. Install your card's Vulkan driver, or \
             mesa-vulkan-drivers to draw in software. `lowgate sim`, `export`, `stats` and `info` \
             need neither"
        )
    })
}
