//! What the shaders are to paint over one camera's ground. The debug views fill it in.

use bevy::asset::RenderAssetUsages;
use bevy::prelude::*;
use bevy::render::storage::ShaderBuffer;

/// Samples along a side of the hazard map.
pub const HAZARD_SIZE: usize = 256;
/// Floats in its buffer before the samples.
pub const HAZARD_HEADER_FLOATS: usize = 12;
const HAZARD_BYTES: usize = size_of::<f32>() * (HAZARD_HEADER_FLOATS + HAZARD_SIZE * HAZARD_SIZE);

#[derive(Component)]
pub struct Overlay {
    /// One of the shaders' `VIEW_` constants, or 0 for none.
    pub mode: u32,
    /// In metres.
    pub contour_interval: f64,
    /// `HazardMap` in shaders/terrain.wgsl.
    pub hazard: Handle<ShaderBuffer>,
}

impl Overlay {
    pub fn new(buffers: &mut Assets<ShaderBuffer>) -> Self {
        let blank = ShaderBuffer::new(&vec![0; HAZARD_BYTES], RenderAssetUsages::default());
        Self {
            mode: 0,
            contour_interval: 0.0,
            hazard: buffers.add(blank),
        }
    }
}
