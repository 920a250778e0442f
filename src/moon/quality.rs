//! How much detail is drawn, and what this machine can draw with.

use anyhow::{Result, anyhow};
use bevy::prelude::*;
use lowgate_terrain::cube::FACE_SIZE;
use lowgate_terrain::tiles::Resolution;
use serde::{Deserialize, Serialize};

#[derive(Resource, Clone, Copy, Debug, PartialEq, clap::ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Quality {
    Low,
    Medium,
    High,
}

impl Quality {
    pub fn resolution(self) -> Resolution {
        if self == Self::High {
            Resolution {
                texels: 256,
                cells: 64,
            }
        } else {
            Resolution {
                texels: 128,
                cells: 32,
            }
        }
    }

    /// A tile of this level splits when the camera is within this many metres. From orbit there are
    /// few tiles, so they split sooner.
    pub fn split_distance(self, level: u8) -> f64 {
        let sides = if self == Self::Low { 1.7 } else { 1.9 };
        sides * (1.0 + 0.3 * f64::from(5_u8.saturating_sub(level))).min(2.0) * FACE_SIZE
            / f64::from(1 << level)
    }

    /// Tiles kept, drawn or not. Each takes about 0.35 MB, and 1.3 MB at high quality.
    pub fn tile_budget(self) -> usize {
        if self == Self::High { 1200 } else { 1500 }
    }

    pub fn msaa(self) -> Msaa {
        if self == Self::Low {
            Msaa::Off
        } else {
            Msaa::Sample4
        }
    }

    /// How many shadow maps there are, and their size.
    pub fn shadow_maps(self) -> (usize, usize) {
        match self {
            Self::Low => (3, 1024),
            Self::Medium => (4, 2048),
            Self::High => (4, 4096),
        }
    }

    /// `asked`, or else what suits the adapter. Fails if there is none to draw with.
    pub fn choose(asked: Option<Self>) -> Result<Self> {
        let mut descriptor = wgpu::InstanceDescriptor::new_without_display_handle_from_env();
        descriptor.backends &= wgpu::Backends::PRIMARY;
        let options = wgpu::RequestAdapterOptions {
            power_preference: wgpu::PowerPreference::HighPerformance,
            ..default()
        };
        let adapter = bevy::tasks::block_on(wgpu::Instance::new(descriptor).request_adapter(&options)).map_err(|_| {
            anyhow!(
                "no graphics adapter was found. Install your card's Vulkan driver, or mesa-vulkan-drivers to draw in \
                 software. `lowgate sim`, `export`, `stats` and `info` need neither"
            )
        })?;
        Ok(
            asked.unwrap_or(if adapter.get_info().device_type == wgpu::DeviceType::Cpu {
                Self::Low
            } else {
                Self::Medium
            }),
        )
    }
}
