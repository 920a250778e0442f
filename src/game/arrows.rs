//! Draws the ground's normals as arrows, in a small grid about the cursor.

use super::input::Intent;
use super::ui::theme::INK;
use super::ui::{Layer, Overlay, Panels};
use crate::craft::Silhouette;
use crate::main_camera::OfMainCamera;
use bevy::math::DVec3;
use bevy::prelude::*;
use bevy_egui::{EguiContexts, EguiPrimaryContextPass};
use lowgate::moon::{DebugView, Ground, Viewpoint};
use lowgate_terrain::{RADIUS, Site};

/// The grid reaches this many arrows each way from the cursor.
const REACH: i32 = 5;
/// Arrows are about this share of the picture's height apart.
const SPACING_SHARE: f64 = 0.035;
/// An arrow's length, and the length over which its slope is taken, in those spacings.
const LENGTH: f64 = 1.1;
const BASELINE: f64 = 0.5;

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, show.in_set(Layer::Legend));
}

fn show(
    mut contexts: EguiContexts,
    panels: Res<Panels>,
    intent: Res<Intent>,
    ground: Res<Ground>,
    camera: OfMainCamera<(&Viewpoint, &DebugView)>,
    silhouette: Silhouette,
) -> Result {
    let (viewpoint, &view) = *camera;
    let is_wanted = view == DebugView::Normals && panels.normal_arrows;
    let cursor = intent.cursor.filter(|_| is_wanted);
    let Some(middle) = cursor.and_then(|cursor| ground.pick(viewpoint, cursor)) else {
        return Ok(());
    };
    let overlay = Overlay::new(contexts.ctx_mut()?, viewpoint).behind(&silhouette);
    let picture_height =
        middle.distance(viewpoint.position) * f64::from(viewpoint.rows) / viewpoint.focal_length();
    let spacing = SPACING_SHARE * picture_height;
    let site = Site::beneath(middle);
    for north in -REACH..=REACH {
        for east in -REACH..=REACH {
            if east * east + north * north <= REACH * REACH {
                let place = [east, north].map(|count| f64::from(count) * spacing);
                let (foot, normal) = surface(&ground, &site, place, BASELINE * spacing);
                overlay.arrow_between(foot, foot + normal * LENGTH * spacing, INK);
            }
        }
    }
    Ok(())
}

/// The point and the normal of the ground, some metres east and north of a site.
fn surface(ground: &Ground, site: &Site, [east, north]: [f64; 2], baseline: f64) -> (DVec3, DVec3) {
    let point = |further_east: f64, further_north: f64| {
        let up = site.direction(east + further_east, north + further_north);
        up * (RADIUS + ground.height(up, baseline))
    };
    let half = 0.5 * baseline;
    let eastward = point(half, 0.0) - point(-half, 0.0);
    let northward = point(0.0, half) - point(0.0, -half);
    (
        point(0.0, 0.0),
        eastward.cross(northward).normalize_or(site.up()),
    )
}
