//! A leg: a braced upper strut that is fixed, and a piston that slides in it down to the pad.

use super::hull::nearest_point;
use crate::craft::part::{Part, probe_fold, spanning};
use crate::craft::solids::{Builder, Finish};
use bevy::math::DVec3;
use bevy::prelude::*;
use lowgate_sim::parts::{Design, Leg};

/// The upper strut reaches this share of the way from the hip to the pad.
const KNEE_SHARE: f32 = 0.58;
/// The piston starts inside it, this share of the way down.
const PISTON_SHARE: f32 = 0.5;
// These radii and heights are in pad diameters.
const STRUT_RADIUS: f32 = 0.11;
const PISTON_RADIUS: f32 = 0.07;
const BRACE_RADIUS: f32 = 0.045;
const PROBE_RADIUS: f32 = 0.017;
const ANKLE_HEIGHT: f32 = 0.2;
/// Up from the sole and out from the middle, in pad diameters.
const PAD_PROFILE: [(f32, f32); 7] = [
    (-0.08, 0.0),
    (-0.05, 0.34),
    (0.09, 0.5),
    (0.12, 0.47),
    (0.06, 0.15),
    (0.28, 0.085),
    (0.28, 0.0),
];
/// The braces make for the hull from this share of the strut's length to each side of the knee.
const BRACE_SPREAD: f32 = 0.7;

/// A leg, and how far it is crushed.
type Stroked<'a> = (&'a Leg, f64);

pub fn build_fixed(model: &mut Builder, design: &Design, leg: &Leg) {
    let size = leg.pad_diameter as f32;
    let hip = hip(design, leg);
    let knee = hip.lerp(ankle((leg, 0.0)), KNEE_SHARE);
    model.tube(hip, knee, STRUT_RADIUS * size, Finish::BlackFoil);

    let sideways = Vec3::Z.cross(knee - hip).normalize_or(Vec3::Y);
    for side in [-1.0, 1.0] {
        let beside = hip.with_z(knee.z) + sideways * side * BRACE_SPREAD * hip.distance(knee);
        let root = nearest_point(design, beside.as_dvec3());
        model.tube(root, knee, BRACE_RADIUS * size, Finish::Aluminium);
    }
}

pub fn moving_parts(leg: &Leg, number: usize) -> Vec<(Part, Mesh)> {
    let size = leg.pad_diameter as f32;
    let rod = |end: Vec3, radius: f32| {
        Builder::mesh(|model| model.tube(Vec3::ZERO, end, radius * size, Finish::GoldFoil))
    };
    let profile = PAD_PROFILE.map(|(up, out)| (up * size, out * size));
    let pad = Builder::mesh(|model| model.lathe(Vec3::ZERO, Vec3::Z, &profile, Finish::GoldFoil));
    let mut parts = vec![
        (Part::Piston(number), rod(Vec3::Z, PISTON_RADIUS)),
        (Part::Pad(number), pad),
    ];
    if let Some(length) = leg.probe.filter(|&length| length > 0.0) {
        parts.push((
            Part::Probe(number),
            rod(Vec3::NEG_Z * length as f32, PROBE_RADIUS),
        ));
    }
    parts
}

pub fn piston(design: &Design, (leg, stroke): Stroked) -> Transform {
    let top = hip(design, leg).lerp(ankle((leg, 0.0)), PISTON_SHARE);
    spanning(top, ankle((leg, stroke)))
}

pub fn pad((leg, stroke): Stroked) -> Transform {
    Transform::from_translation(leg.sole(stroke).as_vec3())
}

pub fn probe((leg, stroke): Stroked, altitude: f64) -> Transform {
    let length = leg.probe.unwrap_or_default() as f32;
    pad((leg, stroke)).with_rotation(probe_fold(length, altitude as f32))
}

/// Unless the file says where, a leg meets the hull at the height of the centre of mass.
fn hip(design: &Design, leg: &Leg) -> Vec3 {
    let above_the_foot = leg.foot.with_z(design.centre_of_mass.z);
    leg.hip
        .map_or_else(|| nearest_point(design, above_the_foot), DVec3::as_vec3)
}

fn ankle((leg, stroke): Stroked) -> Vec3 {
    leg.sole(stroke).as_vec3() + Vec3::Z * ANKLE_HEIGHT * leg.pad_diameter as f32
}
