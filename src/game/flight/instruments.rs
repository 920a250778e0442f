//! The instrument panel, in flight and in replays.

use crate::craft::Pose;
use crate::game::ui::theme::{CYAN, DIM, GOLD, INK, RED, WELL, caption, metres, panel};
use bevy::math::DVec3;
use bevy_egui::egui::{self, Align2, Color32, Context, FontId, Sense, Stroke, Ui, vec2};

const WIDTH: f32 = 214.0;

fn reading(ui: &mut Ui, name: &str, value: String, colour: Color32) {
    let (area, _) = ui.allocate_exact_size(vec2(WIDTH, 24.0), Sense::hover());
    ui.painter().text(
        area.left_center(),
        Align2::LEFT_CENTER,
        name,
        FontId::proportional(12.0),
        DIM,
    );
    ui.painter().text(
        area.right_center(),
        Align2::RIGHT_CENTER,
        value,
        FontId::monospace(21.0),
        colour,
    );
}

fn bar(ui: &mut Ui, name: &str, value: String, share: f64, colour: Color32) {
    let (area, _) = ui.allocate_exact_size(vec2(WIDTH, 23.0), Sense::hover());
    let track = area.with_min_y(area.bottom() - 5.0);
    ui.painter().text(
        area.left_top(),
        Align2::LEFT_TOP,
        name,
        FontId::proportional(12.0),
        DIM,
    );
    ui.painter().text(
        area.right_top(),
        Align2::RIGHT_TOP,
        value,
        FontId::monospace(14.0),
        INK,
    );
    ui.painter().rect_filled(track, 2, WELL);
    ui.painter().rect_filled(
        track.with_max_x(track.left() + WIDTH * share.clamp(0.0, 1.0) as f32),
        2,
        colour,
    );
}

/// Seen from above, nose up: the inner ring is the limit, and beyond it the scale is compressed.
fn dial(ui: &mut Ui, name: &str, ahead_left: [f64; 2], limit: f64) {
    let (area, _) = ui.allocate_exact_size(vec2(0.5 * WIDTH - 4.0, 106.0), Sense::hover());
    let (painter, centre, radius) = (ui.painter(), area.center_top() + vec2(0.0, 45.0), 44.0);
    let share = vec2(-ahead_left[1] as f32, -ahead_left[0] as f32) / limit as f32;
    let (tip, colour) = (
        centre + share * radius / (share.length() + 1.5),
        if share.length() > 1.0 { GOLD } else { CYAN },
    );
    painter.circle_filled(centre, radius, WELL);
    painter.hline(
        centre.x - radius..=centre.x + radius,
        centre.y,
        Stroke::new(1.0, Color32::from_gray(70)),
    );
    painter.vline(
        centre.x,
        centre.y - radius..=centre.y + radius,
        Stroke::new(1.0, Color32::from_gray(70)),
    );
    painter.circle_stroke(centre, radius / 2.5, Stroke::new(1.0, CYAN));
    painter.line_segment([centre, tip], Stroke::new(2.0, colour));
    painter.circle_filled(tip, 4.0, colour);
    painter.text(
        area.center_bottom(),
        Align2::CENTER_BOTTOM,
        name,
        FontId::proportional(12.0),
        DIM,
    );
}

/// `radar` is the altitude as the radar has it, if it has one.
pub fn show(ctx: &Context, pose: &Pose, radar: Option<f64>) {
    let (state, motion, up) = (
        &pose.state,
        pose.frame.motion(&pose.state),
        pose.frame.up(pose.state.position),
    );
    let ahead = pose.frame.site.axes().transpose() * pose.heading();
    let level = |vector: DVec3| [vector.dot(ahead), vector.dot(up.cross(ahead))];
    let speed = |value: f64| {
        format!(
            "{:.*} m/s",
            usize::from(value.abs() < 100.0),
            if value.abs() < 0.05 { 0.0 } else { value }
        )
    };
    let lean =
        level(state.attitude * DVec3::Z).map(|part| part.clamp(-1.0, 1.0).asin().to_degrees());
    panel(
        ctx,
        "instruments",
        Align2::LEFT_BOTTOM,
        [0.0; 2],
        WIDTH,
        |ui| {
            let Some(spec) = pose.setup.vehicle().lander() else {
                let (rim, ground) = (
                    0.25 * state.wheel_speeds.iter().sum::<f64>().abs(),
                    state.velocity.length(),
                );
                reading(ui, "SPEED", speed(ground), INK);
                reading(
                    ui,
                    "HEADING",
                    format!(
                        "{:03.0}°",
                        lowgate_terrain::Site::beneath(pose.position())
                            .bearing(pose.heading())
                            .0
                    ),
                    INK,
                );
                let slip = if rim > 0.1 {
                    (1.0 - ground / rim).max(0.0)
                } else {
                    0.0
                };
                bar(
                    ui,
                    "WHEEL SLIP",
                    format!("{:.0}%", 100.0 * slip),
                    slip,
                    GOLD,
                );
                return dial(ui, &format!("TILT {:.0}°", motion.tilt), lean, 20.0);
            };
            let envelope = &spec.envelope;
            let judged = |value: f64, limit: f64| {
                if value <= limit {
                    CYAN
                } else if state.altitude < 12.0 {
                    RED
                } else {
                    INK
                }
            };
            reading(
                ui,
                "RADAR ALT",
                radar.map_or("no lock".into(), |altitude| metres(altitude.max(0.0))),
                if radar.is_some() { INK } else { DIM },
            );
            reading(
                ui,
                "SINK",
                speed(motion.sink_speed),
                judged(motion.sink_speed, envelope.sink),
            );
            reading(
                ui,
                "DRIFT",
                speed(motion.lateral_speed),
                judged(motion.lateral_speed, envelope.lateral),
            );
            ui.horizontal(|ui| {
                dial(ui, "DRIFT", level(state.velocity), envelope.lateral);
                dial(
                    ui,
                    &format!("TILT {:.0}°", motion.tilt),
                    lean,
                    envelope.tilt,
                );
            });
            let hover = spec.hover_time(
                state.mass,
                state.propellant,
                pose.frame.gravity(state.position).length(),
            );
            bar(
                ui,
                "THROTTLE",
                format!("{:.0}%", 100.0 * state.throttle),
                state.throttle,
                CYAN,
            );
            bar(
                ui,
                "FUEL",
                format!("{hover:.0} s of hover"),
                hover / 180.0,
                if hover < 30.0 { RED } else { GOLD },
            );
            ui.horizontal(|ui| {
                let (lamp, _) = ui.allocate_exact_size(vec2(14.0, 14.0), egui::Sense::hover());
                ui.painter().circle_filled(
                    lamp.center(),
                    7.0,
                    if state.probe { CYAN } else { WELL },
                );
                caption(ui, "Contact");
            });
        },
    );
}
