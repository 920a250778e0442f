//! Asks the graphics adapter which quality suits it.

use anyhow::{Result, anyhow};
use bevy::prelude::default;
use lowgate::moon::Quality;

/// `asked`, or else what suits the adapter. Fails if there is none to draw with.
pub fn choose_quality(asked: Option<Quality>) -> Result<Quality> {
    let suitable = match find_adapter()?.get_info().device_type {
        wgpu::DeviceType::Cpu => Quality::Low,
        _ => Quality::Medium,
    };
    Ok(asked.unwrap_or(suitable))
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
