//! A small line chart, painted straight into a panel. Sizes are in points.

use super::palette::{CYAN, DIM, GOLD, WELL};
use bevy_egui::egui::{Align2, FontId, Painter, Pos2, Rect, Sense, Stroke, Ui, vec2};
use lowgate_terrain::math::extremes;

const HEADER_HEIGHT: f32 = 16.0;
const TEXT_SIZE: f32 = 11.5;
const CORNER_RADIUS: u8 = 3;
const PADDING: f32 = 4.0;
const LINE_WIDTH: f32 = 1.5;
const CURSOR_WIDTH: f32 = 1.0;
/// A longer series is thinned to no more than this.
const MOST_POINTS: usize = 400;
/// Keeps a flat line from dividing by zero.
const LEAST_RANGE: f64 = 1e-9;

/// A line chart of evenly spaced values, with its range written beside its title. `cursor` marks a
/// share of the way across.
pub fn chart(
    ui: &mut Ui,
    title: &str,
    values: &[f64],
    format: impl Fn(f64) -> String,
    size: [f32; 2],
    cursor: Option<f32>,
) {
    let (low, high) = extremes(values.iter().copied());
    let (area, _) = ui.allocate_exact_size(size.into(), Sense::hover());
    let well = area.with_min_y(area.top() + HEADER_HEIGHT);
    let plot = well.shrink(PADDING);
    let range = format!("{} to {}", format(low), format(high));

    let painter = ui.painter();
    painter.rect_filled(well, CORNER_RADIUS, WELL);
    write_in_corner(painter, area, Align2::LEFT_TOP, title.to_uppercase());
    write_in_corner(painter, area, Align2::RIGHT_TOP, range);
    painter.line(line(values, low, high, plot), Stroke::new(LINE_WIDTH, CYAN));
    if let Some(share) = cursor {
        let x = plot.lerp_inside(vec2(share, 0.0)).x;
        painter.vline(x, well.y_range(), Stroke::new(CURSOR_WIDTH, GOLD));
    }
}

fn write_in_corner(painter: &Painter, area: Rect, corner: Align2, text: String) {
    let font = FontId::proportional(TEXT_SIZE);
    painter.text(corner.pos_in_rect(&area), corner, text, font, DIM);
}

fn line(values: &[f64], low: f64, high: f64, plot: Rect) -> Vec<Pos2> {
    let last_index = values.len().max(2) - 1;
    let range = (high - low).max(LEAST_RANGE);
    let stride = values.len() / MOST_POINTS + 1;
    let mut points = Vec::new();
    for (index, value) in values.iter().enumerate().step_by(stride) {
        let across = index as f32 / last_index as f32;
        let down = ((high - value) / range) as f32;
        points.push(plot.lerp_inside(vec2(across, down)));
    }
    points
}
