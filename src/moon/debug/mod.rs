//! The debug views. The shaders paint them, and this tells each camera's overlay which to paint.

mod hazard;
mod view;

pub use hazard::{HazardMap, Survey, SurveyArea};
pub use view::DebugView;

use super::cameras::{MoonCamera, Viewpoint};
use super::ground::Ground;
use super::schedule::{MoonUpdate, Phase, require};
use super::shading::{self, Overlay};
use bevy::prelude::*;

/// Gives each [`MoonCamera`] a [`DebugView`] and a [`HazardMap`] of its own. It brings
/// [`MoonShadingPlugin`](crate::moon::MoonShadingPlugin)'s work along.
#[derive(Clone, Copy, Debug, Default)]
pub struct MoonDebugViewsPlugin;

impl Plugin for MoonDebugViewsPlugin {
    fn build(&self, app: &mut App) {
        require(app, shading::plugin);
        let update = (choose_overlay, hazard::update, hazard::write);
        app.add_observer(equip)
            .add_systems(MoonUpdate, update.chain().in_set(Phase::Choose));
    }
}

fn equip(added: On<Add, MoonCamera>, mut commands: Commands) {
    let equipment = (DebugView::default(), HazardMap::default());
    commands.entity(added.entity).try_insert_if_new(equipment);
}

fn choose_overlay(
    mut cameras: Query<(Option<&DebugView>, &Viewpoint, &mut Overlay)>,
    ground: Res<Ground>,
) {
    for (view, viewpoint, mut overlay) in &mut cameras {
        let view = view.copied().unwrap_or_default();
        overlay.mode = view as u32;
        if view == DebugView::Contours {
            let height = ground.clearance(viewpoint.position);
            overlay.contour_interval = DebugView::contour_interval(height);
        }
    }
}
