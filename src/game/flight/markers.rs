//! Marks drawn over the ground: the target, the player's marker and the predicted touchdown.

use super::prediction;
use super::session::Session;
use crate::craft::{Pose, Shown, Silhouette};
use crate::game::ui::Overlay;
use crate::game::ui::theme::{CYAN, GOLD, INK, metres};
use crate::main_camera::OfMainCamera;
use bevy::math::DVec3;
use bevy::prelude::*;
use bevy_egui::EguiContexts;
use bevy_egui::egui::Color32;
use lowgate::moon::{Ground, Viewpoint};
use lowgate_sim::Goal;

/// Metres in the radius of a target's ring, if its scenario sets none.
const TARGET_RADIUS: f64 = 7.0;
/// In metres.
const MARKER_RADIUS: f64 = 5.5;
/// The predicted touchdown's ring, as a multiple of the landing gear's radius.
const TOUCHDOWN_RING_SCALE: f64 = 1.15;
/// A place has a ring when it is nearer than this many metres.
const FURTHEST_RING: f64 = 20_000.0;
/// A place has a pointer when it is further than this many metres.
const NEAREST_POINTER: f64 = 18.0;

struct Place {
    name: &'static str,
    /// In the target frame.
    position: DVec3,
    radius: f64,
    colour: Color32,
}

pub fn show(
    mut contexts: EguiContexts,
    session: Res<Session>,
    shown: Res<Shown>,
    viewpoint: OfMainCamera<&Viewpoint>,
    silhouette: Silhouette,
    ground: Res<Ground>,
) -> Result {
    let Some(pose) = &shown.0 else {
        return Ok(());
    };
    if session.has_verdict() {
        return Ok(());
    }
    let overlay = Overlay::new(contexts.ctx_mut()?, &viewpoint).behind(&silhouette);
    let scenario = pose.setup.scenario();
    if scenario.goal != Goal::Roam {
        let target = Place {
            name: "target",
            position: DVec3::ZERO,
            radius: scenario.target.radius.unwrap_or(TARGET_RADIUS),
            colour: GOLD,
        };
        mark(&overlay, &ground, pose, &target);
    }
    if let Some(position) = session.diverted_aim() {
        let marker = Place {
            name: "marker",
            position,
            radius: MARKER_RADIUS,
            colour: INK,
        };
        mark(&overlay, &ground, pose, &marker);
    }
    if let Some(flight) = pose.setup.flight()
        && let Some(touchdown) = prediction::touchdown(&session)
    {
        let radius = TOUCHDOWN_RING_SCALE * flight.radius;
        overlay.ring(&ground, pose.frame.to_moon(touchdown), radius, CYAN);
    }
    Ok(())
}

fn mark(overlay: &Overlay, ground: &Ground, pose: &Pose, place: &Place) {
    let range = pose.frame.range(pose.state.position, place.position);
    let centre = pose.frame.to_moon(place.position);
    if range < FURTHEST_RING {
        overlay.ring(ground, centre, place.radius, place.colour);
    }
    if range > NEAREST_POINTER {
        let label = format!("{} {}", place.name, metres(range));
        overlay.pointer(centre, &label, place.colour);
    }
}
