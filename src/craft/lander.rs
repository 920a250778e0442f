//! The lander's model, at the Lunar Module's size in its body frame. Other landers stretch it.

use super::builder::*;
use super::part::Part;
use bevy::math::DVec3;
use bevy::prelude::*;
use lowgate_sim::internal::Vehicle;
use std::f32::consts::FRAC_PI_2;

/// The footpad radius and standing height that the model is drawn for.
pub const MODEL_SIZE: Vec3 = Vec3::new(4.256, 4.256, 3.62);
pub const NOZZLE: Vec3 = Vec3::new(0.0, 0.0, -2.85);
const SHOULDER: Vec3 = Vec3::new(2.95, 0.0, -0.72);
const KNEE: Vec3 = Vec3::new(3.72, 0.0, -2.28);
const ANKLE: Vec3 = Vec3::new(4.256, 0.0, -3.42);

pub fn leg_turn(leg: usize) -> Quat {
    Quat::from_rotation_z(FRAC_PI_2 * leg as f32)
}

/// The thruster clusters, on the diagonals.
pub fn quad(index: usize) -> Vec3 {
    leg_turn(index) * Vec3::new(1.62, 1.62, 1.05)
}

pub fn parts() -> Vec<(Part, Mesh)> {
    let mut parts = vec![
        (Part::Body, Builder::mesh(descent_stage)),
        (Part::Cabin, Builder::mesh(ascent_stage)),
    ];
    for leg in 0..4 {
        parts.push((
            Part::Piston(leg),
            Builder::mesh(|b| b.tube(Vec3::ZERO, Vec3::Z, 0.075, GOLD_FOIL)),
        ));
        parts.push((
            Part::Pad(leg),
            Builder::mesh(|b| {
                b.lathe(
                    Vec3::ZERO,
                    Vec3::Z,
                    &[
                        (0.0, 0.0),
                        (0.03, 0.3),
                        (0.17, 0.47),
                        (0.19, 0.44),
                        (0.11, 0.14),
                        (0.26, 0.08),
                        (0.26, 0.0),
                    ],
                    GOLD_FOIL,
                )
            }),
        ));
        if leg > 0 {
            parts.push((
                Part::Probe(leg),
                Builder::mesh(|b| b.tube(Vec3::ZERO, Vec3::NEG_Z * 1.72, 0.016, GOLD_FOIL)),
            ));
        }
    }
    parts
}

/// The lower strut, from inside the upper one to a pad raised by `stroke`.
pub fn piston(leg: usize, stroke: f32) -> Transform {
    let (top, foot) = (
        leg_turn(leg) * SHOULDER.lerp(KNEE, 0.9),
        leg_turn(leg) * (ANKLE + Vec3::Z * stroke),
    );
    Transform {
        translation: top,
        rotation: Quat::from_rotation_arc(Vec3::Z, (foot - top).normalize()),
        scale: Vec3::new(1.0, 1.0, top.distance(foot)),
    }
}

pub fn pad(leg: usize, stroke: f32) -> Vec3 {
    leg_turn(leg) * Vec3::new(MODEL_SIZE.x, 0.0, stroke - MODEL_SIZE.z)
}

/// Eight corners, anticlockwise: a rectangle of half-sizes `x` and `y` with its corners cut back.
fn octagon(x: f32, y: f32, cut: f32, place: impl Fn(f32, f32) -> Vec3) -> Vec<Vec3> {
    [
        (x, cut - y),
        (x, y - cut),
        (x - cut, y),
        (cut - x, y),
        (-x, y - cut),
        (-x, cut - y),
        (cut - x, -y),
        (x - cut, -y),
    ]
    .map(|(a, b)| place(a, b))
    .to_vec()
}

fn descent_stage(b: &mut Builder) {
    let deck = |size: f32, z: f32| octagon(size, size, 0.58 * size, |x, y| Vec3::new(x, y, z));
    b.loft(
        &[deck(2.1, -2.0), deck(2.1, -0.45)],
        &[
            GOLD_FOIL, BLACK_FOIL, AMBER_FOIL, GOLD_FOIL, GOLD_FOIL, BLACK_FOIL, GOLD_FOIL,
            AMBER_FOIL,
        ],
    );
    b.loft(&[deck(2.13, -0.45), deck(2.05, -0.33)], &[SILVER_FOIL]);
    b.loft(&[deck(1.3, -2.22), deck(1.95, -2.0)], &[BLACK_FOIL]);
    b.lathe(
        NOZZLE,
        Vec3::Z,
        &[
            (0.6, 0.0),
            (0.55, 0.42),
            (0.0, 0.72),
            (0.0, 0.76),
            (0.3, 0.64),
            (0.7, 0.4),
        ],
        DARK_METAL,
    );
    for turn in (0..4).map(leg_turn) {
        let at = |x: f32, y: f32, z: f32| turn * Vec3::new(x, y, z);
        b.tube(
            turn * SHOULDER,
            turn * SHOULDER.lerp(KNEE, 0.35),
            0.115,
            BLACK_FOIL,
        );
        b.tube(
            turn * SHOULDER.lerp(KNEE, 0.35),
            turn * KNEE,
            0.125,
            GOLD_FOIL,
        );
        for side in [-0.82, 0.82] {
            b.tube(at(2.1, side, -0.45), turn * SHOULDER, 0.05, GOLD_FOIL);
            b.tube(at(2.1, side, -1.9), turn * SHOULDER, 0.04, BLACK_FOIL);
            b.tube(
                at(2.1, side, -1.95),
                at(2.75, 0.8 * side, -2.05),
                0.04,
                GOLD_FOIL,
            );
            b.tube(
                at(2.75, 0.8 * side, -2.05),
                turn * SHOULDER.lerp(KNEE, 0.93),
                0.055,
                AMBER_FOIL,
            );
        }
        b.tube(
            at(2.75, -0.66, -2.05),
            at(2.75, 0.66, -2.05),
            0.035,
            GOLD_FOIL,
        );
        // The chutes that keep the thrusters' plumes off the stage.
        b.loft(
            &[(1.95, -0.6), (1.66, 0.5)].map(|(out, z)| {
                [(0.24, -0.24), (0.05, 0.05), (-0.24, 0.24), (0.01, 0.01)]
                    .map(|(x, y)| at(out + x - 0.12, out + y - 0.12, z))
                    .to_vec()
            }),
            &[BLACK],
        );
    }
    b.block(
        Vec3::new(2.35, 0.0, -0.27),
        Vec3::new(1.15, 0.8, 0.05),
        ALUMINIUM,
    );
    let rail = |side: f32, share: f32| SHOULDER.lerp(ANKLE, share) + Vec3::new(0.2, side, 0.1);
    for side in [-0.26, 0.26] {
        b.tube(rail(side, -0.1), rail(side, 0.72), 0.02, ALUMINIUM);
        b.tube(
            Vec3::new(1.8, 1.5 * side, 0.25),
            Vec3::new(2.9, 1.5 * side, -0.25),
            0.018,
            ALUMINIUM,
        );
    }
    (0..9)
        .map(|rung| 0.09 * rung as f32 - 0.03)
        .for_each(|share| b.tube(rail(-0.26, share), rail(0.26, share), 0.016, ALUMINIUM));
}

fn ascent_stage(b: &mut Builder) {
    let floor =
        |x: f32, y: f32, cut: f32, z: f32| octagon(x, y, cut, |a, c| Vec3::new(a - 0.25, c, z));
    b.loft(
        &[
            floor(0.8, 0.9, 0.3, -0.33),
            floor(1.0, 1.3, 0.4, 0.3),
            floor(1.0, 1.3, 0.4, 1.75),
            floor(0.75, 0.8, 0.3, 2.35),
        ],
        &[PANEL, ALUMINIUM, PANEL, PANEL, BLACK, ALUMINIUM, PANEL],
    );
    let bulkhead = |x: f32, half: f32, z: f32| {
        octagon(half, 1.05 * half, 0.55 * half, |a, c| {
            Vec3::new(x, a, z + c)
        })
    };
    b.loft(
        &[
            bulkhead(0.6, 1.15, 1.05),
            bulkhead(1.4, 1.15, 1.05),
            bulkhead(1.62, 0.95, 1.0),
        ],
        &[BLACK, ALUMINIUM, PANEL, BLACK, PANEL],
    );
    // The spine between the windows, with the hatch beneath it.
    let spine = |x: f32, z: f32, half: f32| {
        vec![
            Vec3::new(x, -half, z),
            Vec3::new(x, half, z),
            Vec3::new(1.5, half, z),
            Vec3::new(1.5, -half, z),
        ]
    };
    b.loft(
        &[
            spine(1.78, -0.05, 0.46),
            spine(1.82, 0.92, 0.46),
            spine(1.95, 1.75, 0.17),
            spine(1.7, 2.25, 0.15),
        ],
        &[ALUMINIUM, PANEL],
    );
    b.block(
        Vec3::new(1.8, 0.0, 0.42),
        Vec3::new(0.07, 0.72, 0.74),
        DARK_METAL,
    );
    for side in [-1.0, 1.0] {
        let pane = |x: f32, grow: f32| {
            let mut corners = [
                (0.27 - grow, 1.72 + grow),
                (0.45 - grow, 1.08 - grow),
                (0.9 + grow, 1.68 + grow),
            ]
            .map(|(y, z)| Vec3::new(x, side * y, z));
            corners.swap(0, usize::from(side < 0.0));
            corners
        };
        b.face(&pane(1.63, 0.06), ALUMINIUM);
        b.face(&pane(1.64, 0.0), GLASS);
        // The propellant tanks hang at different distances, as their loads differ.
        let reach = if side > 0.0 { 2.15 } else { 1.85 };
        let cheek = |out: f32, half: f32| {
            octagon(half, half, 0.55 * half, |a, c| {
                Vec3::new(-0.2 - side * a, side * out, 0.5 + c)
            })
        };
        b.loft(
            &[
                cheek(1.1, 0.78),
                cheek(reach - 0.35, 0.72),
                cheek(reach, 0.38),
            ],
            &[PANEL, ALUMINIUM, BLACK, PANEL, PANEL],
        );
        b.tube(
            Vec3::new(-0.9, 0.6 * side, 2.2),
            Vec3::new(-1.3, 0.9 * side, 2.95),
            0.015,
            WHITE,
        );
    }
    b.block(
        Vec3::new(-1.62, 0.0, 1.2),
        Vec3::new(0.7, 2.2, 1.25),
        BLACK_FOIL,
    );
    b.block(
        Vec3::new(-1.99, 0.0, 1.2),
        Vec3::new(0.06, 1.9, 1.05),
        PANEL,
    );
    b.lathe(
        Vec3::new(-0.25, 0.0, 2.3),
        Vec3::Z,
        &[
            (0.0, 0.52),
            (0.32, 0.48),
            (0.32, 0.4),
            (0.15, 0.36),
            (0.15, 0.0),
        ],
        ALUMINIUM,
    );
    b.tube(
        Vec3::new(1.4, 0.0, 2.1),
        Vec3::new(1.62, 0.0, 2.6),
        0.08,
        SILVER_FOIL,
    );
    b.dish(
        Vec3::new(1.62, 0.0, 2.62),
        Vec3::new(1.0, 0.0, 0.35),
        0.32,
        PANEL,
    );
    b.tube(
        Vec3::new(-0.3, -1.0, 1.9),
        Vec3::new(-0.3, -1.6, 2.7),
        0.035,
        ALUMINIUM,
    );
    b.dish(
        Vec3::new(-0.3, -1.6, 2.7),
        Vec3::new(-0.5, -0.3, 1.0),
        0.36,
        BLACK,
    );
    for index in 0..4 {
        let centre = quad(index);
        b.tube(
            centre * Vec3::new(0.5, 0.55, 1.3),
            centre,
            0.045,
            DARK_METAL,
        );
        b.tube(
            centre * Vec3::new(0.5, 0.55, 0.5),
            centre,
            0.045,
            DARK_METAL,
        );
        b.block(centre, Vec3::new(0.26, 0.26, 0.34), SILVER_FOIL);
        for axis in [Vec3::Z, Vec3::NEG_Z, Vec3::X * centre.x, Vec3::Y * centre.y] {
            b.lathe(
                centre,
                axis,
                &[(0.12, 0.035), (0.24, 0.04), (0.44, 0.095), (0.26, 0.0)],
                DARK_METAL,
            );
        }
    }
}

/// How the lander's model is stretched to fit this one's legs.
pub fn stretch(vehicle: &Vehicle) -> Vec3 {
    vehicle.lander().map_or(Vec3::ONE, |spec| {
        DVec3::new(spec.gear.radius, spec.gear.radius, spec.gear.height).as_vec3() / MODEL_SIZE
    })
}
