//! The debug view of what physics touches: the ground's grid, the rocks and the hull, as lines.

use super::pose::{Pose, Shown};
use super::solid_rock;
use crate::moon::shading::Look;
use crate::moon::stage::{Origin, Stage, Viewpoint};
use bevy::color::palettes::css::{LIME, MAGENTA, ORANGE};
use bevy::math::DVec3;
use bevy::prelude::*;
use lowgate_terrain::{RADIUS, Rock, Site};

const LINES_EACH_SIDE: i32 = 16;
/// In metres.
const LINE_SPACING: f64 = 0.5;
/// A line follows the ground through this many points from one crossing to the next.
const POINTS_PER_CELL: i32 = 4;
/// The grid floats this many metres above the ground, so that it is not buried.
const GRID_HEIGHT: f64 = 0.03;
/// The grid's centre snaps to steps of one part in this many of the Moon's radius.
const ANCHOR_STEPS: f64 = 1000.0;
/// A diameter, in metres.
const SMALLEST_ROCK: f64 = 0.125;
/// A corner this near to a face lies on it.
const FACE_TOLERANCE: f64 = 1e-7;

pub fn draw(
    mut gizmos: Gizmos,
    look: Res<Look>,
    shown: Res<Shown>,
    viewpoint: Res<Viewpoint>,
    origin: Res<Origin>,
    mut stage: ResMut<Stage>,
) {
    if !look.colliders {
        return;
    }
    let focus = shown.0.as_ref().map_or(viewpoint.position, Pose::position);
    draw_ground(&mut gizmos, &origin, &mut stage, focus);
    let reach = f64::from(LINES_EACH_SIDE) * LINE_SPACING;
    let rocks = stage
        .moon()
        .rocks(focus, reach, SMALLEST_ROCK..f64::INFINITY);
    for rock in rocks {
        draw_rock(&mut gizmos, &origin, &mut stage, &rock);
    }
    if let Some(pose) = &shown.0 {
        draw_hull(&mut gizmos, &origin, pose);
    }
}

fn draw_ground(gizmos: &mut Gizmos, origin: &Origin, stage: &mut Stage, focus: DVec3) {
    // The grid is fixed to the ground, so that it does not slide with the vehicle.
    let anchor = Site::beneath((focus.normalize() * ANCHOR_STEPS).round());
    let middle = anchor
        .offset(focus.normalize())
        .map(|metres| (metres / LINE_SPACING).round() * LINE_SPACING);
    let last_point = POINTS_PER_CELL * LINES_EACH_SIDE;
    for line in -LINES_EACH_SIDE..=LINES_EACH_SIDE {
        for axis in 0..2 {
            let points = (-last_point..=last_point).map(|point| {
                let along = f64::from(point) / f64::from(POINTS_PER_CELL);
                let cells = [f64::from(line), along];
                let direction = anchor.direction(
                    middle[0] + cells[axis] * LINE_SPACING,
                    middle[1] + cells[1 - axis] * LINE_SPACING,
                );
                let radius = RADIUS + stage.ground.height(direction, 0.0) + GRID_HEIGHT;
                relative_to(origin, direction * radius)
            });
            gizmos.linestrip(points, LIME);
        }
    }
}

fn draw_rock(gizmos: &mut Gizmos, origin: &Origin, stage: &mut Stage, rock: &Rock) {
    let placed = solid_rock::corners(rock, stage);
    let drawn = |corner: usize| relative_to(origin, placed[corner]);
    let shape = rock.shape();
    for from in 0..placed.len() {
        for to in 0..from {
            if is_edge(&shape.faces, shape.corners[from], shape.corners[to]) {
                gizmos.line(drawn(from), drawn(to), ORANGE);
            }
        }
    }
}

/// An edge joins two corners that share two faces.
fn is_edge(faces: &[DVec3], from: DVec3, to: DVec3) -> bool {
    let holds_both = |face: &&DVec3| face.dot(from).min(face.dot(to)) > 1.0 - FACE_TOLERANCE;
    faces.iter().filter(holds_both).count() > 1
}

fn draw_hull(gizmos: &mut Gizmos, origin: &Origin, pose: &Pose) {
    for block in pose.setup.vehicle().hull() {
        let centre = pose.position() + pose.rotation() * block.centre;
        let transform = Transform {
            translation: relative_to(origin, centre),
            rotation: pose.rotation().as_quat(),
            scale: block.size.as_vec3(),
        };
        gizmos.cube(transform, MAGENTA);
    }
}

fn relative_to(origin: &Origin, point: DVec3) -> Vec3 {
    (point - origin.0).as_vec3()
}
