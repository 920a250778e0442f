//! Marks drawn over the ground: the target, the predicted touchdown and the cockpit's window.

use super::session::Session;
use crate::craft::Shown;
use crate::game::camera::{Mode, Rig};
use crate::game::ui::Overlay;
use crate::game::ui::theme::{CYAN, GOLD, INK, metres};
use crate::moon::stage::{Stage, Viewpoint};
use bevy::math::DVec3;
use bevy::prelude::*;
use bevy_egui::EguiContexts;
use lowgate_sim::internal::Goal;

pub fn show(
    mut contexts: EguiContexts,
    session: Res<Session>,
    shown: Res<Shown>,
    viewpoint: Res<Viewpoint>,
    rig: Res<Rig>,
    mut stage: ResMut<Stage>,
) -> Result {
    let Some(pose) = shown
        .0
        .as_ref()
        .filter(|_| session.simulation.result().is_none())
    else {
        return Ok(());
    };
    let (overlay, frame, scenario) = (
        Overlay::new(contexts.ctx_mut()?, &viewpoint),
        &pose.frame,
        pose.setup.scenario(),
    );
    let target = (scenario.goal != Goal::Roam).then_some((
        DVec3::ZERO,
        scenario.target.radius.unwrap_or(7.0),
        GOLD,
        "target",
    ));
    let marker = (session.aim() != DVec3::ZERO).then_some((session.aim(), 5.5, INK, "marker"));
    for (place, radius, colour, name) in target.into_iter().chain(marker) {
        let range = frame.range(pose.state.position, place);
        if range < 20_000.0 {
            overlay.ring(&mut stage, frame.to_moon(place), radius, colour);
        }
        if range > 18.0 {
            overlay.pointer(
                frame.to_moon(place),
                &format!("{name} {}", metres(range)),
                colour,
            );
        }
    }
    if let Some(spec) = pose.setup.vehicle().lander() {
        session.predicted_touchdown().into_iter().for_each(|place| {
            overlay.ring(
                &mut stage,
                frame.to_moon(place),
                1.15 * spec.gear.radius,
                CYAN,
            )
        });
        if rig.mode == Mode::Cockpit {
            overlay.cockpit(viewpoint.position, pose.rotation());
        }
    }
    Ok(())
}
