//! The cockpit's tapes, needles, lamps and figures. Sizes are in points.

use super::face::{ALARM, BEZEL, Face, GLOW, NEEDLE, PAINT, WELL};
use bevy_egui::egui::{Align2, Color32, Rect, Shape, Stroke, pos2, vec2};

const TICK_WIDTH: f32 = 1.3;
const TICK_LENGTH: f32 = 7.0;
const MARK_SIZE: f32 = 11.5;
const FIGURE_SIZE: f32 = 21.0;
const LAMP_TEXT_SIZE: f32 = 12.0;
/// A tape's marks are left off this near to its ends.
const TAPE_MARGIN: f32 = 8.0;
const BOX_HEIGHT: f32 = 24.0;
const BOX_TEXT_SIZE: f32 = 16.0;
/// A cross-pointer is half-way to its edge at this many times the safe drift, and never reaches it.
const HALF_SCALE: f32 = 3.0;
/// Its marks, in m/s.
const DRIFT_MARKS: [f32; 3] = [2.0, 5.0, 20.0];

/// How a tape is marked.
pub struct Scale {
    /// Between one number and the next. There is an unnumbered tick half-way.
    pub step: f64,
    pub points_per_step: f32,
    /// No mark is lower.
    pub least: f64,
}

/// A strip of numbers that slides behind a fixed box. With no value it shows a flag.
pub fn tape(face: &mut Face, area: Rect, name: &str, value: Option<f64>, scale: &Scale) {
    face.window(area, name);
    let Some(value) = value else {
        face.text(
            area.center(),
            Align2::CENTER_CENTER,
            "NO\nLOCK",
            BOX_TEXT_SIZE,
            ALARM,
        );
        return;
    };
    let half_steps = 2.0 * value / scale.step;
    let each_way = f64::from((area.height() - 2.0 * TAPE_MARGIN) / scale.points_per_step);
    for tick in (half_steps - each_way).ceil() as i64..=(half_steps + each_way).floor() as i64 {
        let mark = 0.5 * tick as f64 * scale.step;
        if mark < scale.least {
            continue;
        }
        let y = area.center().y + ((value - mark) / scale.step) as f32 * scale.points_per_step;
        let tip = pos2(area.right() - TICK_LENGTH, y);
        face.line(tip, pos2(area.right(), y), TICK_WIDTH, PAINT);
        if tick % 2 == 0 {
            let beside = tip - vec2(3.0, 0.0);
            face.text(
                beside,
                Align2::RIGHT_CENTER,
                &mark.to_string(),
                MARK_SIZE,
                PAINT,
            );
        }
    }
    let frame = Rect::from_center_size(area.center(), vec2(area.width(), BOX_HEIGHT));
    face.fill(frame.expand(1.5), NEEDLE);
    face.fill(frame, WELL);
    let decimals = usize::from(value.abs() < 99.95);
    let text = format!("{value:.decimals$}");
    face.text(
        area.center(),
        Align2::CENTER_CENTER,
        &text,
        BOX_TEXT_SIZE,
        GLOW,
    );
}

/// Two needles that cross at the level velocity, with ahead at the top. Speeds are in m/s.
pub fn cross_pointers(face: &mut Face, area: Rect, [ahead, left]: [f64; 2], safe: f64) {
    face.window(area, "FWD / LAT VEL");
    let half = 0.5 * area.width();
    let deflection = |speed: f32| half * speed / (speed.abs() + HALF_SCALE * safe as f32);
    let centre = area.center();
    face.line(area.left_center(), area.right_center(), 1.0, BEZEL);
    face.line(area.center_top(), area.center_bottom(), 1.0, BEZEL);
    let safe_radius = deflection(safe as f32);
    face.add(Shape::circle_stroke(
        centre,
        safe_radius,
        Stroke::new(1.2, GLOW),
    ));
    for speed in DRIFT_MARKS.into_iter().flat_map(|speed| [speed, -speed]) {
        let upright = centre - vec2(0.0, deflection(speed));
        let level = centre + vec2(deflection(speed), 0.0);
        face.line(
            upright - vec2(4.0, 0.0),
            upright + vec2(4.0, 0.0),
            TICK_WIDTH,
            PAINT,
        );
        face.line(
            level - vec2(0.0, 4.0),
            level + vec2(0.0, 4.0),
            TICK_WIDTH,
            PAINT,
        );
        let name = speed.abs().to_string();
        face.text(
            upright + vec2(7.0, 0.0),
            Align2::LEFT_CENTER,
            &name,
            MARK_SIZE,
            PAINT,
        );
    }
    let cross = centre - vec2(deflection(left as f32), deflection(ahead as f32));
    face.line(
        pos2(area.left(), cross.y),
        pos2(area.right(), cross.y),
        2.0,
        NEEDLE,
    );
    face.line(
        pos2(cross.x, area.top()),
        pos2(cross.x, area.bottom()),
        2.0,
        NEEDLE,
    );
}

/// An upright bar that is filled to a `share`, with a tick at each quarter.
pub fn column(face: &mut Face, area: Rect, name: &str, share: f64, colour: Color32) {
    face.window(area, name);
    let track = area.shrink(5.0);
    let top = track.bottom() - track.height() * share.clamp(0.0, 1.0) as f32;
    face.fill(track.with_min_y(top).with_max_x(track.center().x), colour);
    for quarter in 0..=4_u8 {
        let y = track.top() + 0.25 * f32::from(quarter) * track.height();
        face.line(
            pos2(track.center().x + 3.0, y),
            pos2(track.right(), y),
            TICK_WIDTH,
            PAINT,
        );
    }
}

pub fn figure(face: &mut Face, area: Rect, name: &str, value: &str) {
    face.window(area, name);
    let right = area.right_center() - vec2(7.0, 0.0);
    face.text(right, Align2::RIGHT_CENTER, value, FIGURE_SIZE, GLOW);
}

pub fn lamp(face: &mut Face, area: Rect, name: &str, colour: Color32, is_lit: bool) {
    let (glass, letters) = if is_lit {
        (colour, WELL)
    } else {
        (
            WELL.lerp_to_gamma(colour, 0.12),
            WELL.lerp_to_gamma(PAINT, 0.4),
        )
    };
    face.fill(area.expand(4.0), BEZEL);
    face.fill(area, glass);
    face.text(
        area.center(),
        Align2::CENTER_CENTER,
        name,
        LAMP_TEXT_SIZE,
        letters,
    );
}
