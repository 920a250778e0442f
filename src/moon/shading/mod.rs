//! Materials, the light and the sky. The shaders are in shaders/.
//!
//! The shaders do their own lighting. Each frame, [`scene`] writes the sun, the [`exposure`] and the
//! vehicle's lamp, as each camera needs them, to one buffer that all [`materials`] read. Each camera
//! also has a light of Bevy's, which casts the [`shadows`] of rocks and vehicles.

mod continents;
mod exposure;
mod materials;
mod overlay;
mod scene;
mod shadows;
mod sky;
mod stars;
mod vehicle_light;

pub use exposure::{ExposureBias, FixedExposure};
pub use materials::{
    Effect, EffectMaterial, MoonMaterials, ObjectMaterial, TerrainMaterial, TileUniform,
    half_float_image,
};
pub use overlay::{HAZARD_HEADER_FLOATS, HAZARD_SIZE, Overlay};
pub use shadows::RockDepths;
pub use vehicle_light::{Dust, VehicleLight};

use super::cameras::{self, Slot, strip};
use super::earth::Earth;
use super::failure::MoonFailure;
use super::firmament::Firmament;
use super::quality::Quality;
use super::reach::Reach;
use super::schedule::{MoonUpdate, Phase, require};
use super::settings::Streaming;
use super::sun::{self, Sun};
use bevy::core_pipeline::tonemapping::{DebandDither, Tonemapping};
use bevy::light::DirectionalLightShadowMap;
use bevy::light::cluster::ClusterConfig;
use bevy::prelude::*;
use bevy::render::camera::MipBias;
use bevy::render::storage::ShaderBuffer;
use exposure::Meter;
use sky::Sky;

/// Gives each [`MoonCamera`](crate::moon::MoonCamera) its sky, sunlight, shadows and exposure, and
/// draws what is [`Placed`](crate::moon::Placed). It draws no ground by itself.
#[derive(Clone, Copy, Debug, Default)]
pub struct MoonShadingPlugin;

impl Plugin for MoonShadingPlugin {
    fn build(&self, app: &mut App) {
        require(app, plugin);
    }
}

pub fn plugin(app: &mut App) {
    require(app, cameras::plugin);
    app.add_plugins(materials::plugin);
    let materials = MoonMaterials::new(app.world_mut(), scene::BYTES);
    app.insert_resource(materials)
        .init_resource::<Sky>()
        .init_resource::<Sun>()
        .init_resource::<Earth>()
        .init_resource::<Firmament>()
        .init_resource::<Quality>()
        .init_resource::<Streaming>()
        .init_resource::<VehicleLight>()
        .add_message::<MoonFailure>()
        .add_observer(strip::<(Meter, Overlay, Reach, RockDepths, MipBias)>)
        .add_systems(
            MoonUpdate,
            (
                (equip, apply_quality, sun::normalise).in_set(Phase::Equip),
                (shadows::aim_suns, scene::write).in_set(Phase::Place),
            ),
        );
}

fn equip(
    mut commands: Commands,
    cameras: Query<(Entity, &Slot), Added<Slot>>,
    sky: Res<Sky>,
    mut buffers: ResMut<Assets<ShaderBuffer>>,
) {
    for (camera, &slot) in &cameras {
        commands.spawn((shadows::sun(), slot.scenery(camera)));
        commands.spawn((sky.backdrop(), slot.scenery(camera)));
        commands.spawn((sky.stars(), slot.scenery(camera)));
        commands.entity(camera).insert((
            Meter::default(),
            Reach::default(),
            RockDepths::default(),
            Overlay::new(&mut buffers),
            scene::name_tag(slot),
            // The shaders do their own exposure and tone curve, which saves a full-screen pass.
            Tonemapping::None,
            DebandDither::Disabled,
            ClusterConfig::Single,
        ));
    }
}

fn apply_quality(
    mut commands: Commands,
    quality: Res<Quality>,
    cameras: Query<(Entity, Ref<Slot>)>,
) {
    for (camera, slot) in &cameras {
        if quality.is_changed() || slot.is_added() {
            let smoothing = (quality.msaa(), quality.shadow_filter());
            commands.entity(camera).insert(smoothing);
        }
    }
    if quality.is_changed() {
        let size = quality.shadow_map_size();
        commands.insert_resource(DirectionalLightShadowMap { size });
    }
}
