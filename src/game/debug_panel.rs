//! The debug views and the streaming counters.

use super::ui::Layer;
use crate::craft::ShowColliders;
use crate::game::ui::Panels;
use crate::game::ui::theme::{NO_INSET, choice, dim, metres, panel};
use crate::main_camera::OfMainCamera;
use bevy::prelude::*;
use bevy_egui::EguiContexts;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::{self, Align2, Ui};
use lowgate::moon::{Counters, DebugView, Detail, FrozenDetail, Viewpoint};

// The layout, in points.
const WIDTH: f32 = 214.0;
const LINE_GAP: f32 = 2.0;
const ROW_HEIGHT: f32 = 14.0;
const NAME_SIZE: f32 = 13.0;

/// So many of the views have a number key.
const VIEW_KEYS: u8 = 7;
/// The share that each new frame has in the frame time on show.
const FRAME_TIME_SMOOTHING: f32 = 0.2;

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, show.in_set(Layer::Debug));
}

fn show(
    mut contexts: EguiContexts,
    panels: Res<Panels>,
    mut commands: Commands,
    mut colliders: ResMut<ShowColliders>,
    camera: OfMainCamera<(
        Entity,
        &Viewpoint,
        &mut DebugView,
        &Detail,
        Has<FrozenDetail>,
    )>,
    time: Res<Time<Real>>,
    mut frame_time: Local<f32>,
) -> Result {
    *frame_time += FRAME_TIME_SMOOTHING * (time.delta_secs() - *frame_time);
    if !panels.debug {
        return Ok(());
    }
    let (camera, viewpoint, mut view, detail, mut is_frozen) = camera.into_inner();
    let ctx = contexts.ctx_mut()?;
    panel(ctx, "debug", Align2::RIGHT_TOP, NO_INSET, WIDTH, |ui| {
        ui.spacing_mut().item_spacing.y = LINE_GAP;
        view_choices(ui, &mut view);
        ui.checkbox(&mut colliders.0, "8 Colliders");
        if ui.checkbox(&mut is_frozen, "9 Freeze detail").changed() {
            set_frozen(commands.entity(camera), viewpoint, is_frozen);
        }
        counters(ui, &detail.counters(), *frame_time);
    });
    Ok(())
}

/// Holds the ground's detail as it is for this viewpoint, so that it can be seen from another, or
/// lets it go again.
pub fn set_frozen(mut camera: EntityCommands, viewpoint: &Viewpoint, is_frozen: bool) {
    if is_frozen {
        camera.insert(FrozenDetail(*viewpoint));
    } else {
        camera.remove::<FrozenDetail>();
    }
}

fn view_choices(ui: &mut Ui, current: &mut DebugView) {
    ui.horizontal_wrapped(|ui| {
        for (&view, key) in DebugView::ALL.iter().zip(1..=VIEW_KEYS) {
            choice(ui, current, view, &format!("{key} {view:?}"));
        }
    });
}

fn counters(ui: &mut Ui, counters: &Counters, frame_seconds: f32) {
    let rows = [
        ("Frame", format!("{:.1} ms", 1000.0 * frame_seconds)),
        ("Tiles in view", counters.in_view.to_string()),
        ("Triangles", counters.triangles.to_string()),
        ("Tiles kept", counters.cached.to_string()),
        ("Queued", counters.queued.to_string()),
        ("Rocks", counters.rocks.to_string()),
        ("Finest mesh", short_length(counters.finest_spacing)),
    ];
    let grid = egui::Grid::new("counters").min_row_height(ROW_HEIGHT);
    grid.show(ui, |ui| {
        for (name, value) in rows {
            ui.label(dim(name).size(NAME_SIZE));
            ui.monospace(value);
            ui.end_row();
        }
    });
}

fn short_length(length: f64) -> String {
    if length < 1.0 {
        format!("{:.0} cm", 100.0 * length)
    } else {
        metres(length)
    }
}
