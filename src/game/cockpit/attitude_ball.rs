//! The attitude ball. It stands still among the stars' directions as the lander turns round it: its
//! light half is the sky, and its middle shows where the nose points. Angles are in degrees.

use super::face::{BEZEL, Face, NEEDLE, PAINT, WELL};
use bevy::math::{DQuat, DVec3};
use bevy_egui::egui::{Align2, Color32, Mesh, Pos2, Shape, Stroke, Vec2, vec2};

const SKY: Color32 = Color32::from_rgb(205, 208, 200);
const GROUND: Color32 = Color32::from_rgb(22, 23, 25);
/// The ball is made of patches of this size.
const PATCH: i32 = 10;
const DEGREES_PER_MERIDIAN: usize = 30;
/// A mark is drawn where the ball faces the pilot by at least this cosine.
const LEAST_FACING: f64 = 0.35;
/// The ball is this much larger than the opening that it is seen through.
const OVERSIZE: f32 = 1.04;
/// Its edge has this share of the light that its middle has.
const EDGE_LIGHT: f32 = 0.45;
// These are in points.
const RING_WIDTH: f32 = 15.0;
const LABEL_SIZE: f32 = 12.0;
const LABEL_OFFSET: Vec2 = vec2(3.0, -1.0);
/// The fixed symbol of the lander: its wings and the notch between them.
const WINGS: [Vec2; 5] = [
    vec2(-42.0, 0.0),
    vec2(-11.0, 0.0),
    vec2(0.0, 10.0),
    vec2(11.0, 0.0),
    vec2(42.0, 0.0),
];

struct Ball {
    centre: Pos2,
    radius: f32,
    /// From east, north and up to the body's axes.
    to_body: DQuat,
}

impl Ball {
    /// Where a direction shows, and how squarely that part of the ball faces the pilot.
    fn place(&self, heading: i32, pitch: i32) -> (Pos2, f64) {
        let (east, north) = f64::from(heading).to_radians().sin_cos();
        let (up, level) = f64::from(pitch).to_radians().sin_cos();
        let seen = self.to_body * DVec3::new(east * level, north * level, up);
        let offset = vec2(-seen.y as f32, -seen.z as f32);
        let offset = if seen.x < 0.0 {
            offset.normalized()
        } else {
            offset
        };
        (self.centre + offset * self.radius, seen.x)
    }

    fn surface(&self) -> Shape {
        let mut mesh = Mesh::default();
        for pitch in (-90..90).step_by(PATCH as usize) {
            let colour = if pitch < 0 { GROUND } else { SKY };
            for heading in (0..360).step_by(PATCH as usize) {
                let corners = [(0, 0), (PATCH, 0), (0, PATCH), (PATCH, PATCH)];
                let corners = corners.map(|(right, up)| self.place(heading + right, pitch + up));
                if corners.iter().any(|&(_, facing)| facing > 0.0) {
                    add_patch(&mut mesh, corners, colour);
                }
            }
        }
        Shape::mesh(mesh)
    }

    fn draw_marks(&self, face: &mut Face) {
        for pitch in (-80..=80).step_by(PATCH as usize) {
            let ink = if pitch > 0 { GROUND } else { PAINT };
            for heading in (0..360).step_by(DEGREES_PER_MERIDIAN) {
                let (at, facing) = self.place(heading, pitch);
                if facing < LEAST_FACING {
                    continue;
                }
                let (left, _) = self.place(heading - 4, pitch);
                let (right, _) = self.place(heading + 4, pitch);
                let (towards_equator, _) = self.place(heading, pitch - PATCH * pitch.signum());
                face.line(left, right, 1.2, ink);
                face.line(at, towards_equator, 1.0, ink);
                if pitch == 0 {
                    let name = format!("{:02}", heading / 10);
                    face.text(
                        at + LABEL_OFFSET,
                        Align2::LEFT_BOTTOM,
                        &name,
                        LABEL_SIZE,
                        GROUND,
                    );
                } else if pitch % 30 == 0 {
                    let name = (pitch.abs() / 10).to_string();
                    face.text(
                        right + LABEL_OFFSET,
                        Align2::LEFT_CENTER,
                        &name,
                        LABEL_SIZE,
                        ink,
                    );
                }
            }
        }
    }
}

fn add_patch(mesh: &mut Mesh, corners: [(Pos2, f64); 4], colour: Color32) {
    let first = mesh.vertices.len() as u32;
    for (at, facing) in corners {
        let light = EDGE_LIGHT + (1.0 - EDGE_LIGHT) * facing.max(0.0) as f32;
        mesh.colored_vertex(at, Color32::BLACK.lerp_to_gamma(colour, light));
    }
    mesh.add_triangle(first, first + 1, first + 2);
    mesh.add_triangle(first + 2, first + 1, first + 3);
}

/// `attitude` turns the body's axes into east, north and up.
pub fn draw(face: &mut Face, centre: Pos2, radius: f32, attitude: DQuat) {
    let ball = Ball {
        centre,
        radius: OVERSIZE * radius,
        to_body: attitude.inverse(),
    };
    face.add(Shape::circle_filled(
        centre,
        radius + RING_WIDTH + 4.0,
        BEZEL,
    ));
    face.add(ball.surface());
    ball.draw_marks(face);
    face.add(Shape::circle_stroke(
        centre,
        radius,
        Stroke::new(RING_WIDTH, WELL),
    ));
    roll_scale(face, centre, radius, ball.to_body * DVec3::Z);

    let wings = WINGS.map(|offset| centre + offset).to_vec();
    face.add(Shape::line(wings.clone(), Stroke::new(5.0, WELL)));
    face.add(Shape::line(wings, Stroke::new(2.5, NEEDLE)));
    face.add(Shape::circle_filled(centre, 2.5, NEEDLE));
}

/// Ticks round the ball, and a pointer to the sky's zenith, which is `up` in the body's axes.
fn roll_scale(face: &mut Face, centre: Pos2, radius: f32, up: DVec3) {
    for degrees in (0..360_u16).step_by(10) {
        let out = Vec2::angled(f32::from(degrees).to_radians());
        let length = if degrees % 30 == 0 { 11.0 } else { 6.0 };
        face.line(
            centre + out * (radius + 2.0),
            centre + out * (radius + length),
            1.3,
            PAINT,
        );
    }
    let out = vec2(-up.y as f32, -up.z as f32).normalized();
    let base = centre + out * (radius - 12.0);
    let corners = vec![
        centre + out * radius,
        base + 6.0 * out.rot90(),
        base - 6.0 * out.rot90(),
    ];
    face.add(Shape::convex_polygon(
        corners,
        NEEDLE,
        Stroke::new(1.0, WELL),
    ));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn leaning_back_lowers_the_horizon_and_leaning_left_raises_its_left_end() {
        let facing_east = |attitude: DQuat| Ball {
            centre: Pos2::ZERO,
            radius: 1.0,
            to_body: attitude.inverse(),
        };
        let (ahead, _) = facing_east(DQuat::from_rotation_y(-30_f64.to_radians())).place(90, 0);
        assert!((ahead.y - 0.5).abs() < 1e-6 && ahead.x.abs() < 1e-6);
        let (north, _) = facing_east(DQuat::from_rotation_x(-0.2)).place(45, 0);
        assert!(north.x < -0.6 && north.y < -0.1);
    }
}
