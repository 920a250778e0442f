//! Lays the instruments out on the panel, after the commander's side of the Lunar Module's.

use super::attitude_ball;
use super::face::{ALARM, BEZEL, Face, GLOW, NEEDLE, PLATE, SIZE};
use super::meters::{self, Scale};
use super::readings::Readings;
use bevy_egui::egui::{Color32, Pos2, Rect, Shape, pos2};

// The layout, in points.
const CONTACT_LAMP: Rect = area([16.0, 16.0], [176.0, 30.0]);
const FUEL_LAMP: Rect = area([204.0, 16.0], [176.0, 30.0]);
const CROSS_POINTERS: Rect = area([16.0, 78.0], [160.0, 160.0]);
const THRUST: Rect = area([196.0, 78.0], [32.0, 160.0]);
const FUEL: Rect = area([244.0, 78.0], [32.0, 160.0]);
const THRUST_FIGURE: Rect = area([296.0, 98.0], [84.0, 32.0]);
const FUEL_FIGURE: Rect = area([296.0, 180.0], [84.0, 32.0]);
const ALTITUDE: Rect = area([16.0, 274.0], [60.0, 250.0]);
const CLIMB: Rect = area([88.0, 274.0], [56.0, 250.0]);
const BALL_CENTRE: Pos2 = pos2(271.0, 399.0);
const BALL_RADIUS: f32 = 98.0;
const TARGET_BELOW: Rect = area([16.0, 570.0], [104.0, 34.0]);
const TARGET_ASIDE: Rect = area([136.0, 570.0], [104.0, 34.0]);
const TARGET_RANGE: Rect = area([256.0, 570.0], [124.0, 34.0]);
const SCREWS: [Pos2; 4] = [
    pos2(168.0, 278.0),
    pos2(376.0, 278.0),
    pos2(168.0, 520.0),
    pos2(376.0, 520.0),
];
const SCREW_RADIUS: f32 = 4.5;

const CONTACT_BLUE: Color32 = Color32::from_rgb(90, 180, 255);
/// Seconds of hover at which the fuel column is full, and below which its lamp is lit.
const FULL_FUEL: f64 = 180.0;
const LOW_FUEL: f64 = 30.0;
/// A tape steps by the first of these that is over this share of its value.
const STEPS: [f64; 5] = [1.0, 5.0, 20.0, 100.0, 1000.0];
const STEP_SHARE: f64 = 0.06;
const POINTS_PER_STEP: f32 = 36.0;

const fn area([left, top]: [f32; 2], [width, height]: [f32; 2]) -> Rect {
    Rect::from_min_max(pos2(left, top), pos2(left + width, top + height))
}

pub fn draw(face: &mut Face, readings: &Readings) {
    face.fill(Rect::from_min_size(Pos2::ZERO, SIZE), PLATE);
    for screw in SCREWS {
        face.add(Shape::circle_filled(screw, SCREW_RADIUS, BEZEL));
    }
    let has_contact = readings.has_contact;
    meters::lamp(
        face,
        CONTACT_LAMP,
        "LUNAR CONTACT",
        CONTACT_BLUE,
        has_contact,
    );
    let drift = [readings.speed_ahead, readings.speed_left];
    meters::cross_pointers(face, CROSS_POINTERS, drift, readings.safe_drift);
    engine(face, readings);
    tapes(face, readings);
    attitude_ball::draw(face, BALL_CENTRE, BALL_RADIUS, readings.attitude);
    target(face, readings);
}

fn engine(face: &mut Face, readings: &Readings) {
    let percent = format!("{:.0}", 100.0 * readings.throttle);
    meters::column(face, THRUST, "THR", readings.throttle, GLOW);
    meters::figure(face, THRUST_FIGURE, "THRUST %", &percent);

    let seconds = readings.seconds_of_hover;
    let is_low = seconds < LOW_FUEL;
    let colour = if is_low { ALARM } else { NEEDLE };
    meters::column(face, FUEL, "FUEL", seconds / FULL_FUEL, colour);
    meters::figure(face, FUEL_FIGURE, "HOVER S", &format!("{seconds:.0}"));
    meters::lamp(face, FUEL_LAMP, "FUEL LOW", ALARM, is_low);
}

fn tapes(face: &mut Face, readings: &Readings) {
    let altitude = readings.altitude.map(|metres| metres.max(0.0));
    let scale = scale_for(altitude.unwrap_or_default(), 0.0);
    meters::tape(face, ALTITUDE, "ALT M", altitude, &scale);
    let scale = scale_for(readings.climb, f64::MIN);
    meters::tape(face, CLIMB, "ALT RATE", Some(readings.climb), &scale);
}

fn scale_for(value: f64, least: f64) -> Scale {
    let too_fine = STEPS.partition_point(|&step| step <= STEP_SHARE * value.abs());
    Scale {
        step: STEPS[too_fine.min(STEPS.len() - 1)],
        points_per_step: POINTS_PER_STEP,
        least,
    }
}

/// Where to look for the target along the window's scale.
fn target(face: &mut Face, readings: &Readings) {
    let below = format!("{:.0}°", readings.target_below);
    let side = if readings.target_right < 0.0 {
        "L"
    } else {
        "R"
    };
    let aside = format!("{side} {:.0}°", readings.target_right.abs());
    let range = format!("{:.0}", readings.target_range);
    meters::figure(face, TARGET_BELOW, "LPD ANGLE", &below);
    meters::figure(face, TARGET_ASIDE, "LPD ASIDE", &aside);
    meters::figure(face, TARGET_RANGE, "RANGE M", &range);
}
