//! The keys that work on every screen.

use super::actions::Action;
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
use bevy::prelude::*;
use bevy::render::view::screenshot::{Screenshot, ScreenshotCaptured};
use clap::ValueEnum;
use lowgate_terrain::files;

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
    panels.debug ^= intent.wants(Action::DebugPanel);
    panels.map_hidden ^= intent.wants(Action::Map);
    panels.settings &= !intent.escape;
    settings.value.key_help ^= intent.wants(Action::Help);
    lamp.0 ^= intent.wants(Action::Lamp);
    if intent.wants(Action::Hazards) {
        look.view = if look.view == View::Hazard {
            View::Shaded
        } else {
            View::Hazard
        };
    }
    match intent.digit {
        Some(7) => look.colliders ^= true,
        Some(8) => streaming.frozen = streaming.frozen.xor(Some(*viewpoint)),
        Some(view) => look.view = View::value_variants()[view],
        None => {}
    }
    hazards.wanted = match session.filter(|_| *screen == Screen::Flight) {
        Some(session) => {
            let (state, frame) = (session.simulation.state(), session.simulation.frame());
            let own_ground = state.altitude < 25.0
                || session.simulation.setup().scenario().goal == lowgate_sim::internal::Goal::Roam;
            Some((
                stage.beneath(frame.to_moon(if own_ground {
                    state.position
                } else {
                    session.aim()
                })),
                1.0,
            ))
        }
        None => (look.view == View::Hazard).then(|| HazardMap::for_view(&mut stage, &viewpoint)),
    };
    if intent.wants(Action::Screenshot) || std::mem::take(&mut panels.screenshot_wanted) {
        commands.spawn(Screenshot::primary_window()).observe(
            |taken: On<ScreenshotCaptured>, mut notices: ResMut<Notices>| {
                notices.report(save(&taken.image))
            },
        );
    }
}

fn save(image: &Image) -> anyhow::Result<String> {
    let path = fresh_path(Folder::Pictures, "lowgate", "png")?;
    files::write_bytes(
        &path,
        files::encode_png(
            &crate::offscreen::rgb(image.clone())?,
            image.width() as usize,
        )?,
    )?;
    Ok(format!("Saved {}", path.display()))
}
