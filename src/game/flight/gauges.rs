//! The widgets that the instrument panel is made of. Each takes its space and paints itself.
//!
//! All sizes are in points.

use crate::game::ui::theme::{CYAN, DIM, GOLD, INK, WELL, caption};
use bevy_egui::egui::{Align2, Color32, FontId, Rect, Sense, Stroke, Ui, vec2};

/// The width of a reading, a bar, or two dials.
pub const WIDTH: f32 = 214.0;
const NAME_FONT: FontId = FontId::proportional(12.0);

const READING_HEIGHT: f32 = 24.0;
const READING_FONT: FontId = FontId::monospace(21.0);

const BAR_HEIGHT: f32 = 23.0;
const BAR_FONT: FontId = FontId::monospace(14.0);
const TRACK_HEIGHT: f32 = 5.0;
const TRACK_GAP: f32 = 4.0;
const TRACK_CORNER: u8 = 2;

const DIAL_WIDTH: f32 = 0.5 * WIDTH - 4.0;
const DIAL_HEIGHT: f32 = 106.0;
const DIAL_RADIUS: f32 = 44.0;
const DIAL_CENTRE_BELOW_TOP: f32 = 45.0;
/// The needle reaches half way to the rim at this many times the limit, and never reaches the rim.
const HALF_SCALE: f32 = 1.5;
const DIAL_LINE_WIDTH: f32 = 1.0;
const CROSSHAIR_COLOUR: Color32 = Color32::from_gray(70);
const NEEDLE_WIDTH: f32 = 2.0;
const NEEDLE_TIP_RADIUS: f32 = 4.0;

const LAMP_RADIUS: f32 = 7.0;

/// The level parts of a quantity, as the pilot faces.
#[derive(Clone, Copy)]
pub struct Level {
    pub ahead: f64,
    pub left: f64,
}

/// A name, and its value in large figures.
pub fn reading(ui: &mut Ui, name: &str, value: String, colour: Color32) {
    let area = allocate(ui, WIDTH, READING_HEIGHT);
    let painter = ui.painter();
    painter.text(
        area.left_center(),
        Align2::LEFT_CENTER,
        name,
        NAME_FONT,
        DIM,
    );
    painter.text(
        area.right_center(),
        Align2::RIGHT_CENTER,
        value,
        READING_FONT,
        colour,
    );
}

/// A name and its value, over a track of which `share` is filled.
pub fn bar(ui: &mut Ui, name: &str, value: String, share: f64, colour: Color32) {
    let area = allocate(ui, WIDTH, BAR_HEIGHT);
    let track = area.with_min_y(area.bottom() - TRACK_HEIGHT);
    let filled_width = WIDTH * share.clamp(0.0, 1.0) as f32;
    let filled = track.with_max_x(track.left() + filled_width);

    let painter = ui.painter();
    painter.text(area.left_top(), Align2::LEFT_TOP, name, NAME_FONT, DIM);
    painter.text(area.right_top(), Align2::RIGHT_TOP, value, BAR_FONT, INK);
    painter.rect_filled(track, TRACK_CORNER, WELL);
    painter.rect_filled(filled, TRACK_CORNER, colour);
}

/// A name over a row of short tracks, one for each part, each filled to its share in its colour.
pub fn row(ui: &mut Ui, name: &str, parts: &[(f64, Color32)]) {
    let area = allocate(ui, WIDTH, BAR_HEIGHT);
    let painter = ui.painter();
    painter.text(area.left_top(), Align2::LEFT_TOP, name, NAME_FONT, DIM);
    let pitch = (WIDTH + TRACK_GAP) / parts.len() as f32;
    let size = vec2(pitch - TRACK_GAP, TRACK_HEIGHT);
    for (number, &(share, colour)) in parts.iter().enumerate() {
        let corner = area.left_bottom() + vec2(pitch * number as f32, -TRACK_HEIGHT);
        let track = Rect::from_min_size(corner, size);
        let filled = track.with_max_x(track.left() + size.x * share.clamp(0.0, 1.0) as f32);
        painter.rect_filled(track, TRACK_CORNER, WELL);
        painter.rect_filled(filled, TRACK_CORNER, colour);
    }
}

/// Seen from above, nose up: the inner ring is the limit, and beyond it the scale is compressed.
pub fn dial(ui: &mut Ui, name: &str, value: Level, limit: f64) {
    let area = allocate(ui, DIAL_WIDTH, DIAL_HEIGHT);
    let centre = area.center_top() + vec2(0.0, DIAL_CENTRE_BELOW_TOP);
    let painter = ui.painter();

    let crosshair = Stroke::new(DIAL_LINE_WIDTH, CROSSHAIR_COLOUR);
    let across = centre.x - DIAL_RADIUS..=centre.x + DIAL_RADIUS;
    let down = centre.y - DIAL_RADIUS..=centre.y + DIAL_RADIUS;
    let limit_radius = DIAL_RADIUS / (1.0 + HALF_SCALE);
    painter.circle_filled(centre, DIAL_RADIUS, WELL);
    painter.hline(across, centre.y, crosshair);
    painter.vline(centre.x, down, crosshair);
    painter.circle_stroke(centre, limit_radius, Stroke::new(DIAL_LINE_WIDTH, CYAN));

    // The screen's axes point right and down.
    let share = vec2(-value.left as f32, -value.ahead as f32) / limit as f32;
    let tip = centre + share * DIAL_RADIUS / (share.length() + HALF_SCALE);
    let colour = if share.length() > 1.0 { GOLD } else { CYAN };
    painter.line_segment([centre, tip], Stroke::new(NEEDLE_WIDTH, colour));
    painter.circle_filled(tip, NEEDLE_TIP_RADIUS, colour);

    painter.text(
        area.center_bottom(),
        Align2::CENTER_BOTTOM,
        name,
        NAME_FONT,
        DIM,
    );
}

pub fn lamp(ui: &mut Ui, name: &str, lit: bool) {
    let colour = if lit { CYAN } else { WELL };
    ui.horizontal(|ui| {
        let area = allocate(ui, 2.0 * LAMP_RADIUS, 2.0 * LAMP_RADIUS);
        ui.painter()
            .circle_filled(area.center(), LAMP_RADIUS, colour);
        caption(ui, name);
    });
}

fn allocate(ui: &mut Ui, width: f32, height: f32) -> Rect {
    let (area, _) = ui.allocate_exact_size(vec2(width, height), Sense::hover());
    area
}
