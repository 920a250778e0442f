//! The terrain lab's panel. Its controls are made from the world file's own keys and limits, so a
//! new setting appears here by itself.

use super::lab::{LAYERS, Lab};
use crate::game::notices::Notices;
use crate::game::store::{Folder, fresh_path};
use crate::game::ui::Panels;
use crate::game::ui::theme::{GOLD, button, caption, choice, dim, noted, panel};
use crate::moon::picking::focus;
use crate::moon::stage::{Stage, Viewpoint};
use bevy::prelude::*;
use bevy_egui::EguiContexts;
use bevy_egui::egui::{self, Align2, RichText, Ui};
use lowgate_terrain::export::Export;
use lowgate_terrain::internal::{PRESETS, WORLD_LIMITS};
use lowgate_terrain::stats::Roughness;
use lowgate_terrain::{Site, World};
use toml::Value;

const WIDTH: f32 = 330.0;
const KNOBS: [&str; 8] = [
    "seed",
    "scale",
    "roughness",
    "distortion",
    "crater_density",
    "contrast",
    "ground",
    "detail",
];

pub fn show(
    mut contexts: EguiContexts,
    mut lab: ResMut<Lab>,
    mut stage: ResMut<Stage>,
    viewpoint: Res<Viewpoint>,
    panels: Res<Panels>,
    mut notices: ResMut<Notices>,
) -> Result {
    if !lab.open || panels.debug {
        return Ok(());
    }
    let ctx = contexts.ctx_mut()?;
    panel(ctx, "lab", Align2::RIGHT_TOP, [0.0; 2], WIDTH, |ui| {
        ui.horizontal(|ui| {
            ui.label(RichText::new("Terrain lab").size(19.0).color(GOLD));
            caption(ui, if lab.is_busy() { "working" } else { "" });
        });
        let height = ctx.viewport_rect().height() - 90.0;
        egui::ScrollArea::vertical()
            .max_height(height)
            .min_scrolled_height(height)
            .auto_shrink([false, true])
            .show(ui, |ui| {
                (
                    ui.spacing_mut().item_spacing,
                    ui.spacing_mut().button_padding,
                ) = (egui::vec2(5.0, 3.0), egui::vec2(6.0, 1.5));
                ui.horizontal_wrapped(|ui| {
                    for (name, _) in PRESETS
                        .iter()
                        .filter(|preset| button(ui, preset.0))
                        .collect::<Vec<_>>()
                    {
                        lab.world = World::preset(name).unwrap_or_default();
                    }
                });
                if let Err(error) = settings(ui, &mut lab) {
                    notices.problem(error.to_string());
                }
                files(ui, &mut lab, &mut stage, &viewpoint, &mut notices);
                if button(ui, "Measure roughness here") {
                    lab.measure(
                        stage.moon().clone(),
                        Site::beneath(focus(&mut stage, &viewpoint)),
                    );
                }
                lab.statistics
                    .iter()
                    .for_each(|statistics| compare(ui, statistics));
            });
    });
    Ok(())
}

fn settings(ui: &mut Ui, lab: &mut Lab) -> lowgate_terrain::Result<()> {
    let (mut table, mut changed) = (lab.world.to_table(), false);
    ui.spacing_mut().slider_width = 120.0;
    for key in KNOBS {
        changed |= table
            .get_mut(key)
            .is_some_and(|value| control(ui, key, value));
    }
    for name in ["age"].into_iter().chain(LAYERS).chain(["levels"]) {
        let Some(Value::Table(inner)) = table.get_mut(name) else {
            continue;
        };
        let section = ui.collapsing(name.replace('_', " "), |ui| {
            if LAYERS.contains(&name)
                && noted(
                    "Show alone",
                    ui.selectable_label(lab.alone == Some(name), "Show this layer alone"),
                )
                .clicked()
            {
                lab.alone = (lab.alone != Some(name)).then_some(name);
            }
            inner
                .iter_mut()
                .for_each(|(key, value)| changed |= control(ui, &format!("{name}.{key}"), value));
        });
        noted(name, section.header_response);
    }
    if let Some(Value::Table(last)) = table
        .get_mut("crater")
        .and_then(Value::as_array_mut)
        .and_then(|list| list.last_mut())
    {
        ui.collapsing("last crater dug", |ui| {
            last.iter_mut()
                .for_each(|(key, value)| changed |= control(ui, &format!("crater.{key}"), value))
        });
    }
    if changed {
        lab.world = World::from_table(table)?;
    }
    if !lab.world.crater.is_empty() && button(ui, "Fill in the last crater") {
        lab.world.crater.pop();
    }
    Ok(())
}

/// A widget that suits the value, and whether it was changed.
fn control(ui: &mut Ui, key: &str, value: &mut Value) -> bool {
    let (name, limit) = (
        key.rsplit('.').next().unwrap_or(key),
        WORLD_LIMITS.iter().find(|limit| limit.key == key),
    );
    let label = name.replace('_', " ");
    match (value, limit) {
        (Value::Boolean(on), _) => ui.checkbox(on, label).changed(),
        (Value::Float(number), Some(limit)) => {
            let wide = limit.max >= 20.0 * limit.min.max(0.5) || (0.0..0.1).contains(&limit.max);
            noted(
                key,
                ui.add(
                    egui::Slider::new(number, limit.min..=limit.max)
                        .clamping(egui::SliderClamping::Edits)
                        .logarithmic(wide)
                        .smallest_positive(1e-5 * limit.max)
                        .text(label),
                ),
            )
            .changed()
        }
        (Value::Integer(number), Some(limit)) => ui
            .add(egui::Slider::new(number, limit.min as i64..=limit.max as i64).text(label))
            .changed(),
        (Value::Integer(number), None) => {
            ui.horizontal(|ui| {
                (
                    ui.add(
                        egui::DragValue::new(number)
                            .range(0..=1_i64 << 52)
                            .clamp_existing_to_range(false)
                            .speed(0.1),
                    ),
                    ui.label(label),
                )
                    .0
                    .changed()
            })
            .inner
        }
        (Value::String(text), _) => {
            let options: &[&str] = match name {
                "ground" => &["mixed", "mare", "highland"],
                "profile" => &["conical", "parabolic", "measured"],
                "mode" => &["add", "blend"],
                _ => &["value", "perlin", "simplex", "billow", "ridged"],
            };
            ui.horizontal_wrapped(|ui| {
                options
                    .iter()
                    .filter(|option| choice(ui, text, option.to_string(), option))
                    .count()
                    > 0
            })
            .inner
        }
        _ => false,
    }
}

fn files(
    ui: &mut Ui,
    lab: &mut Lab,
    stage: &mut Stage,
    viewpoint: &Viewpoint,
    notices: &mut Notices,
) {
    caption(ui, "World file, reloaded when it changes");
    ui.horizontal(|ui| {
        ui.add(egui::TextEdit::singleline(&mut lab.path).desired_width(170.0));
        if button(ui, "Load") {
            notices.report(lab.load().map(|()| format!("Loaded {}", lab.path)));
        }
        if button(ui, "Save") {
            notices.report(lab.save().map(|()| format!("Saved {}", lab.path)));
        }
    });
    caption(ui, "Export what is in view");
    ui.horizontal(|ui| {
        for extension in ["tif", "png", "npy", "glb"]
            .into_iter()
            .filter(|extension| button(ui, &format!(".{extension}")))
            .collect::<Vec<_>>()
        {
            let (mut export, focus) = (Export::default(), focus(stage, viewpoint));
            let width = 2.0
                * focus.distance(viewpoint.position)
                * (0.5 * viewpoint.field_of_view).tan()
                * viewpoint.aspect;
            (
                export.site,
                export.size,
                export.spacing,
                export.rocks,
                export.global,
            ) = (
                Site::beneath(focus),
                1025,
                (width / 1024.0).max(0.005),
                true,
                width > 2e6,
            );
            match fresh_path(Folder::Data, "export", extension) {
                Ok(path) => lab.export(stage.moon().clone(), export, path),
                Err(error) => notices.problem(error.to_string()),
            }
        }
    });
}

fn compare(ui: &mut Ui, statistics: &Roughness) {
    egui::Grid::new("roughness").show(ui, |ui| {
        ["Medians at 2 m", "Here", "Real"]
            .into_iter()
            .for_each(|heading| caption(ui, heading));
        ui.end_row();
        for ((name, own), (_, real)) in statistics.rows().into_iter().zip(Roughness::REAL.rows()) {
            ui.label(dim(name));
            [own, real]
                .iter()
                .for_each(|spread| drop(ui.monospace(format!("{:.2}", spread.median))));
            ui.end_row();
        }
    });
}
