//! The keys that work on every screen: panels, the lamp, the debug views and screenshots.

use super::actions::Action;
use super::debug_panel::toggle_freeze;
use super::input::Intent;
use super::notices::Notices;
use super::screen::Screen;
use super::store::{Folder, fresh_path};
use crate::craft::Lamp;
use crate::game::flight::Session;
use crate::game::store::{Settings, Stored};
use crate::game::ui::Panels;
use crate::moon::shading::{HazardMap, Look, View};
use crate::moon::stage::{Stage, Step, Viewpoint};
use crate::moon::streaming::Streaming;
use bevy::math::DVec3;
use bevy::prelude::*;
use bevy::render::view::screenshot::{Screenshot, ScreenshotCaptured};
use clap::ValueEnum;
use lowgate_sim::internal::Goal;
use lowgate_terrain::files;

/// The keys 8 and 9, as `Intent::digit` counts them. The keys before them pick a view.
const COLLIDERS_DIGIT: usize = 7;
const FREEZE_DIGIT: usize = 8;
/// Below this many metres, the hazard map lies under the vehicle instead of where it is making for.
const OWN_GROUND_ALTITUDE: f64 = 25.0;
/// Metres.
const FLIGHT_HAZARD_SPACING: f64 = 1.0;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, apply.after(Step::Look).before(Step::Dress));
}

fn apply(
    mut commands: Commands,
    intent: Res<Intent>,
    mut panels: ResMut<Panels>,
    mut look: ResMut<Look>,
    mut lamp: ResMut<Lamp>,
    mut streaming: ResMut<Streaming>,
    mut settings: ResMut<Stored<Settings>>,
    mut hazards: ResMut<HazardMap>,
    mut stage: ResMut<Stage>,
    viewpoint: Res<Viewpoint>,
    screen: Res<State<Screen>>,
    session: Option<Res<Session>>,
) {
    toggle_panels(&intent, &mut panels);
    if intent.wants(Action::Help) {
        settings.value.key_help = !settings.value.key_help;
    }
    if intent.wants(Action::Lamp) {
        lamp.0 = !lamp.0;
    }
    if intent.wants(Action::Hazards) {
        look.view = match look.view {
            View::Hazard => View::Shaded,
            _ => View::Hazard,
        };
    }
    match intent.digit {
        Some(COLLIDERS_DIGIT) => look.colliders = !look.colliders,
        Some(FREEZE_DIGIT) => toggle_freeze(&mut streaming, &viewpoint),
        Some(view) => look.view = View::value_variants()[view],
        None => {}
    }
    hazards.wanted = match session {
        Some(session) if *screen == Screen::Flight => Some(flight_hazards(&session, &mut stage)),
        _ if look.view == View::Hazard => Some(HazardMap::for_view(&mut stage, &viewpoint)),
        _ => None,
    };
    if intent.wants(Action::Screenshot) || std::mem::take(&mut panels.screenshot_wanted) {
        commands
            .spawn(Screenshot::primary_window())
            .observe(keep_screenshot);
    }
}

fn toggle_panels(intent: &Intent, panels: &mut Panels) {
    if intent.wants(Action::DebugPanel) {
        panels.debug = !panels.debug;
    }
    if intent.wants(Action::Map) {
        panels.map_hidden = !panels.map_hidden;
    }
    if intent.escape {
        panels.settings = false;
    }
}

/// The centre and the spacing of the hazard map during a flight.
fn flight_hazards(session: &Session, stage: &mut Stage) -> (DVec3, f64) {
    let simulation = &session.simulation;
    let state = simulation.state();
    let is_roaming = simulation.setup().scenario().goal == Goal::Roam;
    let place = if state.altitude < OWN_GROUND_ALTITUDE || is_roaming {
        state.position
    } else {
        session.aim()
    };
    let centre = stage.beneath(simulation.frame().to_moon(place));
    (centre, FLIGHT_HAZARD_SPACING)
}

fn keep_screenshot(taken: On<ScreenshotCaptured>, mut notices: ResMut<Notices>) {
    notices.report(save(&taken.image));
}

fn save(image: &Image) -> anyhow::Result<String> {
    let path = fresh_path(Folder::Pictures, "lowgate", "png")?;
    let pixels = crate::offscreen::rgb(image.clone())?;
    let png = files::encode_png(&pixels, image.width() as usize)?;
    files::write_bytes(&path, png)?;
    Ok(format!("Saved {}", path.display()))
}
