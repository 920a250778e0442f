//! The terrain lab's panel: presets, settings, files, and a check against the real Moon.

use super::lab::Lab;
use super::lab_settings;
use crate::game::notices::Notices;
use crate::game::store::{Folder, fresh_path};
use crate::game::ui::Panels;
use crate::game::ui::theme::{NO_INSET, button, caption, dim, noted, panel, panel_title};
use crate::main_camera::OfMainCamera;
use bevy::input::keyboard::Key;
use bevy::prelude::*;
use bevy_egui::EguiContexts;
use bevy_egui::egui::{self, Align2, Button, Ui};
use lowgate::moon::{Detail, Ground, Viewpoint};
use lowgate_terrain::export::Export;
use lowgate_terrain::stats::Roughness;
use lowgate_terrain::{PRESETS, Site, World};

// The layout, in points.
const WIDTH: f32 = 330.0;
/// The part of the window's height that the title and the margins take.
const HEIGHT_NOT_SCROLLED: f32 = 116.0;
const ITEM_SPACING: egui::Vec2 = egui::vec2(5.0, 3.0);
const BUTTON_PADDING: egui::Vec2 = egui::vec2(6.0, 1.5);
const PATH_WIDTH: f32 = 170.0;

const EXPORT_EXTENSIONS: [&str; 4] = ["tif", "png", "npy", "glb"];
/// Along each side. There is one more sample than there are cells.
const EXPORT_CELLS: u16 = 1024;
/// Metres.
const FINEST_EXPORT_SPACING: f64 = 0.005;
/// A view that is more metres wide than this exports the whole Moon.
const WIDEST_LOCAL_EXPORT: f64 = 2e6;

pub fn show(
    mut contexts: EguiContexts,
    mut lab: ResMut<Lab>,
    ground: Res<Ground>,
    viewpoint: OfMainCamera<&Viewpoint>,
    detail: OfMainCamera<&Detail>,
    panels: Res<Panels>,
    keys: Res<ButtonInput<Key>>,
    mut notices: ResMut<Notices>,
) -> Result {
    // The debug panel takes the same corner.
    if !lab.open || panels.debug {
        return Ok(());
    }
    let ctx = contexts.ctx_mut()?;
    panel(ctx, "lab", Align2::RIGHT_TOP, NO_INSET, WIDTH, |ui| {
        ui.horizontal(|ui| {
            panel_title(ui, "Terrain lab");
            undo_and_redo(ui, &mut lab, &keys);
        });
        ui.horizontal(|ui| progress(ui, &lab, &detail));
        let height = ctx.viewport_rect().height() - HEIGHT_NOT_SCROLLED;
        let scroll_area = egui::ScrollArea::vertical()
            .max_height(height)
            .min_scrolled_height(height)
            .auto_shrink([false, true]);
        scroll_area.show(ui, |ui| {
            ui.spacing_mut().item_spacing = ITEM_SPACING;
            ui.spacing_mut().button_padding = BUTTON_PADDING;
            presets(ui, &mut lab);
            if let Err(error) = lab_settings::show(ui, &mut lab) {
                notices.problem(error.to_string());
            }
            world_file(ui, &mut lab, &mut notices);
            exports(ui, &mut lab, &ground, &viewpoint, &mut notices);
            roughness(ui, &mut lab, &ground, &viewpoint);
        });
    });
    Ok(())
}

fn undo_and_redo(ui: &mut Ui, lab: &mut Lab, keys: &ButtonInput<Key>) {
    // A text field that is being typed in has an undo of its own.
    let is_typing = ui.memory(|memory| memory.focused().is_some());
    // In a slow frame, the modifier may have gone down and come up again.
    let modifiers = [Key::Control, Key::Super];
    let is_modified = keys.any_pressed(modifiers.clone()) || keys.any_just_released(modifiers);
    let is_pressed = |letter: &str| keys.just_pressed(Key::Character(letter.into()));
    let undo_keys = is_modified && !is_typing && is_pressed("z");
    let redo_keys = is_modified && !is_typing && is_pressed("y");

    let undo = ui.add_enabled(lab.history.can_undo(), Button::new("Undo"));
    if noted("Undo", undo.on_hover_text("Ctrl Z")).clicked() || undo_keys {
        lab.history.undo(&mut lab.world);
    }
    let redo = ui.add_enabled(lab.history.can_redo(), Button::new("Redo"));
    if noted("Redo", redo.on_hover_text("Ctrl Y")).clicked() || redo_keys {
        lab.history.redo(&mut lab.world);
    }
}

fn progress(ui: &mut Ui, lab: &Lab, detail: &Detail) {
    let activity = if lab.is_building() || detail.is_outdated() {
        "Rebuilding the ground"
    } else if !detail.is_usable() {
        "Sharpening the ground"
    } else if lab.is_measuring_or_exporting() {
        "Reading the ground"
    } else {
        return caption(ui, "The ground is up to date");
    };
    noted(activity, ui.spinner());
    ui.label(activity);
}

fn presets(ui: &mut Ui, lab: &mut Lab) {
    ui.horizontal_wrapped(|ui| {
        for (name, _) in PRESETS {
            if button(ui, name) {
                lab.world = World::preset(name).unwrap_or_default();
            }
        }
    });
}

fn world_file(ui: &mut Ui, lab: &mut Lab, notices: &mut Notices) {
    caption(ui, "World file, reloaded when it changes");
    ui.horizontal(|ui| {
        ui.add(egui::TextEdit::singleline(&mut lab.path).desired_width(PATH_WIDTH));
        if button(ui, "Load") {
            notices.report(lab.load().map(|()| format!("Loaded {}", lab.path)));
        }
        if button(ui, "Save") {
            notices.report(lab.save().map(|()| format!("Saved {}", lab.path)));
        }
    });
}

fn exports(
    ui: &mut Ui,
    lab: &mut Lab,
    ground: &Ground,
    viewpoint: &Viewpoint,
    notices: &mut Notices,
) {
    caption(ui, "Export what is in view");
    ui.horizontal(|ui| {
        for extension in EXPORT_EXTENSIONS {
            if !button(ui, &format!(".{extension}")) {
                continue;
            }
            let export = export_of_view(ground, viewpoint);
            match fresh_path(Folder::Data, "export", extension) {
                Ok(path) => lab.export(ground.moon().clone(), export, path),
                Err(error) => notices.problem(error.to_string()),
            }
        }
    });
}

/// A square as wide as the picture, about the ground in the middle of it.
fn export_of_view(ground: &Ground, viewpoint: &Viewpoint) -> Export {
    let centre = ground.focus(viewpoint);
    let distance = centre.distance(viewpoint.position);
    let height = 2.0 * distance * (0.5 * viewpoint.field_of_view).tan();
    let width = height * viewpoint.aspect;

    let mut export = Export::default();
    export.site = Site::beneath(centre);
    export.size = (EXPORT_CELLS + 1).into();
    export.spacing = (width / f64::from(EXPORT_CELLS)).max(FINEST_EXPORT_SPACING);
    export.rocks = true;
    export.global = width > WIDEST_LOCAL_EXPORT;
    export
}

fn roughness(ui: &mut Ui, lab: &mut Lab, ground: &Ground, viewpoint: &Viewpoint) {
    if button(ui, "Measure roughness here") {
        let site = Site::beneath(ground.focus(viewpoint));
        lab.measure(ground.moon().clone(), site);
    }
    if let Some(statistics) = &lab.statistics {
        compare_with_real(ui, statistics);
    }
}

fn compare_with_real(ui: &mut Ui, statistics: &Roughness) {
    egui::Grid::new("roughness").show(ui, |ui| {
        for heading in ["Medians at 2 m", "Here", "Real"] {
            caption(ui, heading);
        }
        ui.end_row();
        let rows = statistics.rows().into_iter().zip(Roughness::REAL.rows());
        for ((name, here), (_, real)) in rows {
            ui.label(dim(name));
            ui.monospace(format!("{:.2}", here.median));
            ui.monospace(format!("{:.2}", real.median));
            ui.end_row();
        }
    });
}
