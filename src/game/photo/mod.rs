//! Photo mode: time stops, the panels go, and the camera is free.
//!
//! It lies over any screen, which carries on where it was when the mode ends.

mod capture;
mod panel;

use super::actions::Action;
use super::camera::FreeCamera;
use super::flight::{Replay, Session};
use super::input::Intent;
use super::screen::Screen;
use super::ui::{Layer, Panels, is_photo_mode};
use crate::craft::Shown;
use crate::main_camera::OfMainCamera;
use crate::step::Step;
use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use capture::Capture;
use lowgate::moon::{ExposureBias, Ground, Viewpoint};

/// Present while the mode is on.
#[derive(Resource)]
pub struct Photo {
    camera: FreeCamera,
    /// Stops brighter than the meter's exposure.
    stops: f64,
    /// A saved picture is this many times the window's size.
    enlargement: u32,
    /// Whether the screen beneath had its panels hidden.
    were_panels_hidden: bool,
}

pub fn plugin(app: &mut App) {
    let switching = (toggle, begin.run_if(has_begun), end.run_if(has_ended))
        .chain()
        .after(Step::Input)
        .before(Step::Simulate);
    let shooting = (wander.run_if(resource_exists::<Photo>), capture::advance)
        .chain()
        .after(Step::Look)
        .before(Step::Dress);
    let panel = panel::show.run_if(resource_exists::<Photo>);
    app.init_resource::<Capture>()
        .configure_sets(Update, Step::Simulate.run_if(not(is_photo_mode)))
        .configure_sets(Update, Step::Look.run_if(not(is_photo_mode)))
        .add_systems(Update, (switching, shooting))
        .add_systems(EguiPrimaryContextPass, panel.in_set(Layer::Photo));
}

fn toggle(
    mut intent: ResMut<Intent>,
    mut panels: ResMut<Panels>,
    mut capture: ResMut<Capture>,
    mut commands: Commands,
    screen: Res<State<Screen>>,
) {
    let is_asked = intent.wants(Action::Photo) && *screen != Screen::Menu;
    // The screen beneath must not take the same key for its own.
    let is_left = panels.photo && std::mem::take(&mut intent.escape);
    if !is_asked && !is_left {
        return;
    }
    // Time may not start again under a picture that is being taken, so that is given up first.
    if capture.is_exposing() {
        capture.end_exposure(&mut commands);
    } else {
        panels.photo = !panels.photo;
    }
}

fn has_begun(panels: Res<Panels>, photo: Option<Res<Photo>>) -> bool {
    panels.photo && photo.is_none()
}

fn has_ended(panels: Res<Panels>, photo: Option<Res<Photo>>) -> bool {
    !panels.photo && photo.is_some()
}

/// A flight is left paused, so that the player is ready when it goes on.
fn begin(
    mut commands: Commands,
    viewpoint: OfMainCamera<&Viewpoint>,
    mut panels: ResMut<Panels>,
    mut shown: ResMut<Shown>,
    session: Option<ResMut<Session>>,
    replay: Option<ResMut<Replay>>,
) {
    commands.insert_resource(Photo {
        camera: FreeCamera::from_viewpoint(&viewpoint),
        stops: 0.0,
        enlargement: 1,
        were_panels_hidden: std::mem::take(&mut panels.hidden),
    });
    if let Some(pose) = &mut shown.0 {
        pose.elapsed = 0.0;
    }
    if let Some(mut session) = session {
        session.paused |= !session.has_verdict();
    }
    if let Some(mut replay) = replay {
        replay.playing = false;
    }
}

fn end(
    mut commands: Commands,
    camera: OfMainCamera<Entity>,
    photo: Res<Photo>,
    mut panels: ResMut<Panels>,
) {
    panels.hidden = photo.were_panels_hidden;
    commands.remove_resource::<Photo>();
    commands.entity(*camera).remove::<ExposureBias>();
}

fn wander(
    mut commands: Commands,
    mut photo: ResMut<Photo>,
    camera: OfMainCamera<(Entity, &mut Viewpoint)>,
    ground: Res<Ground>,
    intent: Res<Intent>,
    time: Res<Time<Real>>,
) {
    let (camera, mut viewpoint) = camera.into_inner();
    let seconds = time.delta_secs_f64();
    photo.camera.fly(&intent, &ground, &mut viewpoint, seconds);
    commands.entity(camera).insert(ExposureBias(photo.stops));
}
