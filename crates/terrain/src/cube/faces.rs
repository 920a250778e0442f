//! Converts between directions and places on the cube's faces.
//!
//! A place has plane coordinates `u` and `v`, which are lengths on the face, and face coordinates
//! `a` and `b`, in which equal steps cover more nearly equal ground. All four span ±1.

use crate::RADIUS;
use glam::DVec3;

/// Nominal length of a face's side in metres.
pub const FACE_SIZE: f64 = RADIUS * std::f64::consts::FRAC_PI_2;

/// The u, v and outward axes of each face; u × v points outward.
pub const FACES: [[DVec3; 3]; 6] = [
    [DVec3::Y, DVec3::Z, DVec3::X],
    [DVec3::NEG_Y, DVec3::Z, DVec3::NEG_X],
    [DVec3::NEG_X, DVec3::Z, DVec3::Y],
    [DVec3::X, DVec3::Z, DVec3::NEG_Y],
    [DVec3::Y, DVec3::NEG_X, DVec3::Z],
    [DVec3::Y, DVec3::X, DVec3::NEG_Z],
];

/// The steps of Newton's method that invert [`warp`].
const NEWTON_STEPS: usize = 4;

/// Turns a face coordinate into a plane coordinate. Unlike the usual tangent, this cubic is exactly
/// ±1 at ±1, so faces share their edges bit for bit.
#[inline(always)]
fn warp(a: f64) -> f64 {
    a * (0.75 + 0.25 * a * a)
}

/// The inverse of [`warp`]. It takes several coordinates at once, so that their slow divisions
/// overlap.
#[inline(always)]
pub(crate) fn unwarp<const N: usize>(on_plane: [f64; N]) -> [f64; N] {
    let mut guesses = on_plane;
    for a in &mut guesses {
        *a /= 0.75 + 0.25 * a.abs();
    }
    for _ in 0..NEWTON_STEPS {
        for (a, u) in guesses.iter_mut().zip(&on_plane) {
            let slope = 0.75 + 0.75 * *a * *a;
            *a -= (warp(*a) - u) / slope;
        }
    }
    guesses
}

/// The point of the cube at plane coordinates `u` and `v`.
#[inline(always)]
pub(super) fn on_cube(face: usize, u: f64, v: f64) -> DVec3 {
    let [along, across, outward] = FACES[face];
    along * u + across * v + outward
}

/// The unit direction of face coordinates `a` and `b`, which span ±1.
#[inline(always)]
pub fn direction(face: usize, a: f64, b: f64) -> DVec3 {
    on_cube(face, warp(a), warp(b)).normalize()
}

/// The face, and the two face coordinates within ±1, beneath a Moon-fixed position.
#[inline]
pub fn locate(position: DVec3) -> (usize, f64, f64) {
    let size = position.abs();
    let longest_axis = if size.z > size.x.max(size.y) {
        2
    } else {
        usize::from(size.y > size.x)
    };
    let face = 2 * longest_axis + usize::from(position[longest_axis] < 0.0);
    let [along, across, _] = FACES[face];
    let u = position.dot(along) / size[longest_axis];
    let v = position.dot(across) / size[longest_axis];
    let [a, b] = unwarp([u, v]);
    (face, a, b)
}

/// Two unit vectors that are level at `up`. Unlike east and north, they are defined at the poles.
#[inline(always)]
pub fn tangents(up: DVec3) -> [DVec3; 2] {
    // The first is the x axis, carried to `up` from the nearer pole.
    let hemisphere = 1.0_f64.copysign(up.z);
    let bend = -1.0 / (hemisphere + up.z);
    let first = DVec3::new(
        1.0 + hemisphere * up.x * up.x * bend,
        hemisphere * up.x * up.y * bend,
        -hemisphere * up.x,
    );
    [first, up.cross(first)]
}
