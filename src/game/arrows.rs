//! Draws the ground's normals as arrows, in a small grid about the cursor.

use super::input::Intent;
use super::ui::theme::INK;
use super::ui::{Layer, Overlay, Panels};
use crate::craft::Silhouette;
use crate::main_camera::OfMainCamera;
use bevy::math::{DVec2, DVec3};
use bevy::prelude::*;
use bevy_egui::{EguiContexts, EguiPrimaryContextPass};
use lowgate::moon::{DebugView, Ground, Viewpoint};
use lowgate_terrain::{RADIUS, Site};

/// The grid reaches this many arrows each way from the cursor.
const COLUMNS: i32 = 5;
const ROWS: i32 = 2;
/// Rows are this many times as far apart as columns, so that upright arrows do not run together.
const ROW_GAP: f64 = 1.7;
const MOST_FORESHORTENING: f64 = 0.2;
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
    let (bearing, depression) = site.bearing(middle - viewpoint.position);
    let away = DVec2::from_angle(bearing.to_radians()).yx();
    // Ground that is seen at a slant is foreshortened, so its rows are laid further apart.
    let foreshortening = depression.to_radians().sin().abs().max(MOST_FORESHORTENING);
    for row in -ROWS..=ROWS {
        for column in -COLUMNS..=COLUMNS {
            let across = away.perp() * f64::from(column) * spacing;
            let along = away * f64::from(row) * ROW_GAP * spacing / foreshortening;
            let (foot, normal) =
                surface(&ground, &site, (across + along).into(), BASELINE * spacing);
            overlay.arrow_between(foot, foot + normal * LENGTH * spacing, INK);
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
