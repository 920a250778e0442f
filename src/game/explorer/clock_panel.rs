//! The part of the explorer's panel that shows the date, and sets and runs the clock.

use crate::game::clock::Clock;
use crate::game::notices::Notices;
use crate::game::ui::theme::{button, choice, dim, entered, noted};
use bevy_egui::egui::{self, Ui};
use lowgate_terrain::Site;
use lowgate_terrain::sky::{Date, Sky, next_sunrise};

// The layout, in points.
const FIELD_WIDTH: f32 = 170.0;
const SPEED_PADDING: f32 = 5.0;
const SPEED_SPACING: f32 = 2.0;

/// Each is a label, and the seconds that pass in a real second.
const SPEEDS: [(&str, f64); 5] = [
    ("Pause", 0.0),
    ("1 s", 1.0),
    ("1 min", 60.0),
    ("1 h", 3600.0),
    ("1 day", 86_400.0),
];
/// Morning is this many seconds after sunrise, when the Sun is 12° up at the equator.
const MORNING: i64 = 86_400;

/// `typed` is the text in the date's field.
pub fn show(
    ui: &mut Ui,
    clock: &mut Clock,
    typed: &mut String,
    here: &Site,
    notices: &mut Notices,
) {
    ui.horizontal(|ui| date_field(ui, clock, typed, notices));
    let Some(date) = clock.date else {
        return;
    };
    ui.monospace(date.to_string().replace('T', " ").replace('Z', " UTC"));
    let row = ui.horizontal(|ui| speeds(ui, clock));
    row.response
        .on_hover_text("The time that passes in each second");
    if Sky::at(date).is_night_at(here) {
        ui.horizontal(|ui| {
            ui.label(dim("Night here"));
            if button(ui, "Next morning") {
                let sunrise = next_sunrise(here, date).unwrap_or(date);
                clock.date = Some(sunrise.plus_seconds(MORNING));
            }
        });
    }
}

fn date_field(ui: &mut Ui, clock: &mut Clock, typed: &mut String, notices: &mut Notices) {
    let editor = egui::TextEdit::singleline(typed)
        .hint_text("A date, as 1969-07-20")
        .desired_width(FIELD_WIDTH);
    let field = ui
        .add(editor)
        .on_hover_text("A date, and any time in UTC: 1969-07-20 20:17");
    if entered(&noted("Date", field)) {
        match typed.parse() {
            Ok(date) => {
                clock.date = Some(date);
                typed.clear();
            }
            Err(error) => notices.problem(error.to_string()),
        }
    }
    if button(ui, "Now") {
        clock.date = Some(Date::now());
    }
}

fn speeds(ui: &mut Ui, clock: &mut Clock) {
    ui.spacing_mut().button_padding.x = SPEED_PADDING;
    ui.spacing_mut().item_spacing.x = SPEED_SPACING;
    for (label, speed) in SPEEDS {
        choice(ui, &mut clock.speed, speed, label);
    }
}
