//! The panels that tell what the probe has found: the ground under the cursor, and a profile.

use super::probe::{Explorer, Reading, Tool};
use crate::game::ui::theme::{NO_INSET, caption, chart, dim, metres, panel};
use bevy_egui::egui::{Align2, Context, RichText};
use lowgate_terrain::{Crater, RADIUS, Site};

const MILLIONS_PER_BILLION: f64 = 1000.0;

// The layout, in points.
/// The panels down the left of the screen share this.
pub const COLUMN_WIDTH: f32 = 244.0;
const PROFILE_WIDTH: f32 = 480.0;
const PROFILE_HEIGHT: f32 = 120.0;

pub fn show(ctx: &Context, explorer: &Explorer) {
    if let Some(reading) = &explorer.reading {
        show_reading(ctx, reading);
    }
    if explorer.tool == Tool::Profile && !explorer.profile.is_empty() {
        show_profile(ctx, explorer);
    }
}

fn show_reading(ctx: &Context, reading: &Reading) {
    let place = place_name(&reading.site);
    let height = reading.height;
    let slope = reading.slope;
    let baseline = metres(reading.baseline);
    let ground = format!("{place}\nHeight {height:.1} m\nSlope {slope:.1}° over {baseline}");
    let crater = match reading.crater {
        Some(crater) => RichText::new(describe_crater(crater)),
        // Two lines, like a crater's, so that the panel keeps its size.
        None => dim("No crater\n"),
    };
    let corner = Align2::LEFT_BOTTOM;
    panel(ctx, "reading", corner, NO_INSET, COLUMN_WIDTH, |ui| {
        caption(ui, "Under the cursor");
        ui.label(ground);
        ui.label(crater);
    });
}

fn describe_crater(crater: Crater) -> String {
    let width = metres(crater.diameter);
    let depth = metres(crater.depth());
    let million_years = crater.age * MILLIONS_PER_BILLION;
    let age = if million_years < 1.0 {
        "under a million".to_owned()
    } else if crater.age < 1.0 {
        format!("{million_years:.0} million")
    } else {
        format!("{:.2} billion", crater.age)
    };
    format!("Crater {width} wide, {depth} deep,\n{age} years old")
}

fn show_profile(ctx: &Context, explorer: &Explorer) {
    let [from, to] = explorer.ends[..] else {
        return;
    };
    let title = format!("A to B, {}", metres(from.angle_between(to) * RADIUS));
    let points = explorer.profile.iter();
    let heights: Vec<f64> = points.map(|point| point.length() - RADIUS).collect();
    let in_metres = |height: f64| format!("{height:.1} m");
    let size = [PROFILE_WIDTH, PROFILE_HEIGHT];
    let edge = Align2::CENTER_BOTTOM;
    panel(ctx, "profile", edge, NO_INSET, PROFILE_WIDTH, |ui| {
        chart(ui, &title, &heights, in_metres, size, None);
    });
}

pub fn place_name(site: &Site) -> String {
    let latitude = coordinate(site.latitude(), 'N', 'S');
    let longitude = coordinate(site.longitude(), 'E', 'W');
    format!("{latitude}  {longitude}")
}

fn coordinate(degrees: f64, positive: char, negative: char) -> String {
    let side = if degrees < 0.0 { negative } else { positive };
    format!("{:.4}°{side}", degrees.abs())
}
