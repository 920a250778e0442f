//! The terrain lab's controls for a world's settings.
//!
//! They are made from the world file's own keys and limits, so a new setting appears by itself.

use super::lab::{LAYERS, Lab};
use super::lab_geology;
use super::lab_tooltips::explained;
use crate::game::ui::theme::{button, choice, noted};
use bevy_egui::egui::{self, Ui};
use lowgate_terrain::files::Limit;
use lowgate_terrain::{WORLD_LIMITS, World};
use toml::{Table, Value};

/// The keys that are always on show, above the folded sections.
const KNOBS: [&str; 7] = [
    "seed",
    "scale",
    "roughness",
    "distortion",
    "crater_density",
    "contrast",
    "detail",
];
/// Points.
const SLIDER_WIDTH: f32 = 120.0;
/// A slider is logarithmic if its top is this many times its bottom.
const WIDE_RATIO: f64 = 20.0;
/// In that ratio a lower bottom counts as this, so that a range from 0 to 1 is not wide.
const LEAST_BOTTOM: f64 = 0.5;
/// A slider is also logarithmic if its top is below this.
const TINY_TOP: f64 = 0.1;
/// Where a logarithmic slider steps to zero, as a share of its top.
const SMALLEST_SHARE: f64 = 1e-5;
/// egui holds numbers as `f64`, in which integers up to here are exact.
const LARGEST_INTEGER: i64 = 1 << 52;
const INTEGERS_PER_POINT: f64 = 0.1;

pub fn show(ui: &mut Ui, lab: &mut Lab) -> lowgate_terrain::Result<()> {
    let mut table = lab.world.to_table();
    let mut changed = lab_geology::show(ui, &lab.world, &mut table);
    if let Some(Value::String(ground)) = table.get_mut("ground") {
        let options = lab_geology::grounds(&lab.world);
        changed |= explained(ui, "ground", |ui| word_choices(ui, ground, options));
    }
    ui.spacing_mut().slider_width = SLIDER_WIDTH;
    for key in KNOBS {
        if let Some(value) = table.get_mut(key) {
            changed |= control(ui, key, value);
        }
    }
    for name in ["age"].into_iter().chain(LAYERS).chain(["levels"]) {
        if let Some(Value::Table(settings)) = table.get_mut(name) {
            changed |= section(ui, name, settings, &mut lab.alone);
        }
    }
    if let Some(crater) = last_crater(&mut table) {
        ui.collapsing("last crater dug", |ui| {
            changed |= controls(ui, "crater", crater);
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

fn last_crater(world: &mut Table) -> Option<&mut Table> {
    let craters = world.get_mut("crater")?.as_array_mut()?;
    craters.last_mut()?.as_table_mut()
}

/// One table of the world file under a heading that folds, and whether it was changed.
fn section(
    ui: &mut Ui,
    name: &'static str,
    settings: &mut Table,
    alone: &mut Option<&'static str>,
) -> bool {
    let mut changed = false;
    let folding = ui.collapsing(name.replace('_', " "), |ui| {
        if LAYERS.contains(&name) {
            show_alone_switch(ui, name, alone);
        }
        changed = controls(ui, name, settings);
    });
    noted(name, folding.header_response);
    changed
}

fn show_alone_switch(ui: &mut Ui, layer: &'static str, alone: &mut Option<&'static str>) {
    let is_alone = *alone == Some(layer);
    let switch = ui.selectable_label(is_alone, "Show this layer alone");
    if noted("Show alone", switch).clicked() {
        *alone = if is_alone { None } else { Some(layer) };
    }
}

fn controls(ui: &mut Ui, table_name: &str, settings: &mut Table) -> bool {
    let mut changed = false;
    for (key, value) in settings.iter_mut() {
        changed |= control(ui, &format!("{table_name}.{key}"), value);
    }
    changed
}

/// A widget that suits the value, and whether it was changed.
fn control(ui: &mut Ui, key: &str, value: &mut Value) -> bool {
    let name = key.rsplit('.').next().unwrap_or(key);
    let label = name.replace('_', " ");
    let limit = WORLD_LIMITS.iter().find(|limit| limit.key == key);
    if value.is_array() {
        return false;
    }
    explained(ui, key, |ui| match (value, limit) {
        (Value::Boolean(on), _) => ui.checkbox(on, label).changed(),
        (Value::Float(number), Some(limit)) => float_slider(ui, number, limit, label),
        (Value::Integer(number), Some(limit)) => integer_slider(ui, number, limit, label),
        (Value::Integer(number), None) => integer_field(ui, number, label),
        (Value::String(word), _) => word_choices(ui, word, words_for(name)),
        _ => false,
    })
}

fn float_slider(ui: &mut Ui, number: &mut f64, limit: &Limit, label: String) -> bool {
    let is_wide = limit.max >= WIDE_RATIO * limit.min.max(LEAST_BOTTOM);
    let is_tiny = (0.0..TINY_TOP).contains(&limit.max);
    let slider = egui::Slider::new(number, limit.min..=limit.max)
        .clamping(egui::SliderClamping::Edits)
        .logarithmic(is_wide || is_tiny)
        .smallest_positive(SMALLEST_SHARE * limit.max)
        .text(label);
    noted(limit.key, ui.add(slider)).changed()
}

fn integer_slider(ui: &mut Ui, number: &mut i64, limit: &Limit, label: String) -> bool {
    let range = limit.min as i64..=limit.max as i64;
    let slider = egui::Slider::new(number, range).text(label);
    ui.add(slider).changed()
}

fn integer_field(ui: &mut Ui, number: &mut i64, label: String) -> bool {
    let field = egui::DragValue::new(number)
        .range(0..=LARGEST_INTEGER)
        .clamp_existing_to_range(false)
        .speed(INTEGERS_PER_POINT);
    let mut changed = false;
    ui.horizontal(|ui| {
        changed = ui.add(field).changed();
        ui.label(label);
    });
    changed
}

fn word_choices(ui: &mut Ui, word: &mut String, options: &[&str]) -> bool {
    let mut changed = false;
    ui.horizontal_wrapped(|ui| {
        for option in options {
            changed |= choice(ui, word, option.to_string(), option);
        }
    });
    changed
}

fn words_for(setting: &str) -> &'static [&'static str] {
    match setting {
        "profile" => &["conical", "parabolic", "measured"],
        "mode" => &["add", "blend"],
        _ => &["value", "perlin", "simplex", "billow", "ridged"],
    }
}
