//! The debug view of what physics touches: the ground's grid, the rocks and the hull.

use super::pose::Shown;
use crate::moon::shading::Look;
use crate::moon::stage::{Origin, Stage, Viewpoint};
use bevy::color::palettes::css::{LIME, MAGENTA, ORANGE};
use bevy::math::DVec3;
use bevy::prelude::*;
use lowgate_terrain::{RADIUS, Site};

const REACH: i32 = 16;
const LINE_SPACING: f64 = 0.5;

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
    let (near, focus) = (
        |point: DVec3| (point - origin.0).as_vec3(),
        shown
            .0
            .as_ref()
            .map_or(viewpoint.position, |pose| pose.position()),
    );
    // A grid fixed to the ground, so that it does not slide with the vehicle.
    let site = Site::beneath((focus.normalize() * 1000.0).round());
    let middle = site
        .offset(focus.normalize())
        .map(|metres| (metres / LINE_SPACING).round() * LINE_SPACING);
    for (line, axis) in (-REACH..=REACH).flat_map(|line| [(line, 0), (line, 1)]) {
        let points = (-4 * REACH..=4 * REACH).map(|step| {
            let place = [f64::from(line), 0.25 * f64::from(step)];
            let direction = site.direction(
                middle[0] + place[axis] * LINE_SPACING,
                middle[1] + place[1 - axis] * LINE_SPACING,
            );
            near(direction * (RADIUS + stage.ground.height(direction, 0.0) + 0.03))
        });
        gizmos.linestrip(points, LIME);
    }
    for rock in
        stage
            .moon()
            .clone()
            .rocks(focus, f64::from(REACH) * LINE_SPACING, 0.125..f64::INFINITY)
    {
        let ((centre, rotation, scale), shape) = (
            rock.placement(stage.ground.height(rock.direction, 0.4)),
            rock.shape(),
        );
        for (i, a) in shape.corners.iter().enumerate() {
            let shares_edge = |b: &&DVec3| {
                shape
                    .faces
                    .iter()
                    .filter(|face| face.dot(*a).min(face.dot(**b)) > 1.0 - 1e-7)
                    .count()
                    > 1
            };
            shape.corners[..i].iter().filter(shares_edge).for_each(|b| {
                gizmos.line(
                    near(centre + rotation * (a * scale)),
                    near(centre + rotation * (b * scale)),
                    ORANGE,
                )
            });
        }
    }
    for (pose, block) in shown.0.iter().flat_map(|pose| {
        pose.setup
            .vehicle()
            .hull()
            .iter()
            .map(move |block| (pose, block))
    }) {
        gizmos.cube(
            Transform {
                translation: near(pose.position() + pose.rotation() * block.centre),
                rotation: pose.rotation().as_quat(),
                scale: block.size.as_vec3(),
            },
            MAGENTA,
        );
    }
}
