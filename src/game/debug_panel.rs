//! The debug views and the streaming counters.

use super::ui::Layer;
use crate::game::ui::Panels;
use crate::game::ui::theme::{caption, choice, dim, metres, panel};
use crate::moon::shading::{Look, View};
use crate::moon::stage::Viewpoint;
use crate::moon::streaming::{Drawn, Streaming};
use bevy::prelude::*;
use bevy_egui::EguiContexts;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::{self, Align2};
use clap::ValueEnum;

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, show.in_set(Layer::Debug));
}

fn show(
    mut contexts: EguiContexts,
    panels: Res<Panels>,
    mut look: ResMut<Look>,
    mut streaming: ResMut<Streaming>,
    drawn: Res<Drawn>,
    viewpoint: Res<Viewpoint>,
    time: Res<Time<Real>>,
    mut frame_time: Local<f32>,
) -> Result {
    *frame_time += 0.2 * (time.delta_secs() - *frame_time);
    if !panels.debug {
        return Ok(());
    }
    let counters = drawn.counters(&viewpoint);
    panel(
        contexts.ctx_mut()?,
        "debug",
        Align2::RIGHT_TOP,
        [0.0; 2],
        214.0,
        |ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            ui.horizontal_wrapped(|ui| {
                for (view, key) in View::value_variants().iter().zip(1..) {
                    choice(ui, &mut look.view, *view, &format!("{key} {view:?}"));
                }
            });
            ui.checkbox(&mut look.colliders, "8 Colliders");
            if ui
                .checkbox(&mut streaming.frozen.is_some(), "9 Freeze detail")
                .changed()
            {
                streaming.frozen = streaming.frozen.xor(Some(*viewpoint));
            }
            match look.view {
                View::Slope => caption(ui, "Blue 0°, yellow 20°, red 30°"),
                View::Contours => caption(ui, &format!("Every {} m", look.contour_interval)),
                View::Normals => caption(ui, "RGB is east, north, up"),
                _ => {}
            }
            egui::Grid::new("counters")
                .min_row_height(14.0)
                .show(ui, |ui| {
                    for (name, value) in [
                        ("Frame", format!("{:.1} ms", 1000.0 * *frame_time)),
                        ("Tiles in view", counters.in_view.to_string()),
                        ("Triangles", counters.triangles.to_string()),
                        ("Tiles kept", counters.cached.to_string()),
                        ("Queued", counters.queued.to_string()),
                        ("Rocks", counters.rocks.to_string()),
                        (
                            "Finest mesh",
                            if counters.finest_spacing < 1.0 {
                                format!("{:.0} cm", 100.0 * counters.finest_spacing)
                            } else {
                                metres(counters.finest_spacing)
                            },
                        ),
                    ] {
                        ui.label(dim(name).size(13.0));
                        ui.monospace(value);
                        ui.end_row();
                    }
                });
        },
    );
    Ok(())
}
