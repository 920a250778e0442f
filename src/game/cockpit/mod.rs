//! What a lander's pilot reads in the cockpit: the instrument panel, and the scale on the window.
//!
//! The cabin itself is a model. The panel is drawn flat with egui's shapes, and then laid onto its
//! place in the cabin, so it stays there when the pilot's head turns.

mod attitude_ball;
mod designator;
mod face;
mod meters;
mod panel;
mod readings;

use super::flight::Session;
use super::screen::Screen;
use super::ui::{Layer, Overlay};
use crate::craft::{Cockpit, Shown};
use crate::main_camera::OfMainCamera;
use bevy::prelude::*;
use bevy_egui::{EguiContexts, EguiPrimaryContextPass};
use face::Face;
use lowgate::moon::Viewpoint;
pub use readings::Readings;

/// What the instruments showed in the last frame, if the view was from the cockpit.
#[derive(Resource, Default)]
pub struct Instruments(pub Option<Readings>);

pub fn plugin(app: &mut App) {
    app.init_resource::<Instruments>()
        .add_systems(EguiPrimaryContextPass, show.in_set(Layer::Cockpit));
}

fn show(
    mut contexts: EguiContexts,
    mut instruments: ResMut<Instruments>,
    cockpit: Res<Cockpit>,
    shown: Res<Shown>,
    session: Option<Res<Session>>,
    screen: Res<State<Screen>>,
    viewpoint: OfMainCamera<&Viewpoint>,
) -> Result {
    instruments.0 = None;
    let (Some(seat), Some(pose)) = (cockpit.0, &shown.0) else {
        return Ok(());
    };
    let live = session.as_deref().filter(|_| *screen == Screen::Flight);
    let Some(readings) = Readings::of(pose, &seat, live) else {
        return Ok(());
    };
    let ctx = contexts.ctx_mut()?;
    let overlay = Overlay::new(ctx, &viewpoint);
    designator::draw(&overlay, seat.eye, pose.rotation());
    let mut face = Face::new(ctx);
    panel::draw(&mut face, &readings);
    face.lay_onto(&overlay, &seat);
    instruments.0 = Some(readings);
    Ok(())
}
