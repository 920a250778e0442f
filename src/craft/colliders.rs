//! The debug view of what physics touches: bevy_rapier3d's colliders and the vehicle's hull, as lines.
//!
//! An unseen probe goes with the vehicle, or else with the camera, so that the Moon lays its ground
//! there as it does under wreckage.

use super::pose::{Pose, Shown};
use crate::main_camera::OfMainCamera;
use bevy::color::palettes::css::{AQUA, MAGENTA, ORANGE};
use bevy::prelude::*;
use bevy_rapier3d::parry::shape::{ConvexPolyhedron, HeightField};
use bevy_rapier3d::prelude::{Collider, ColliderView, RigidBody};
use lowgate::moon::{Ground, MoonBody, Origin, PhysicsFrame, Viewpoint};
use lowgate_sim::parts::Shape;
use std::f32::consts::FRAC_PI_2;

/// The ground's lines float this many metres above it, so that they are not buried.
const GRID_HEIGHT: f32 = 0.05;
/// Faint, so that distant lines do not merge into a sheet.
const GRID_COLOUR: Color = Color::srgba(0.0, 1.0, 0.0, 0.35);
/// The physics frame is brought to the probe when that is this many metres from it.
const FRAME_LEASH: f32 = 2000.0;

/// Whether the colliders are drawn.
#[derive(Resource, Default)]
pub struct ShowColliders(pub bool);

#[derive(Component)]
#[require(MoonBody)]
pub struct Probe;

pub fn move_probe(
    mut commands: Commands,
    show: Res<ShowColliders>,
    probe: Option<Single<Entity, With<Probe>>>,
    bodies: Query<(), With<RigidBody>>,
    frame: Option<Res<PhysicsFrame>>,
    shown: Res<Shown>,
    viewpoint: OfMainCamera<&Viewpoint>,
    ground: Res<Ground>,
) {
    if !show.0 {
        if let Some(probe) = probe {
            commands.entity(*probe).despawn();
        }
        return;
    }
    let focus = shown.0.as_ref().map_or(viewpoint.position, Pose::position);
    let focus = ground.beneath(focus);
    let is_near = |frame: &PhysicsFrame| frame.point_from_moon(focus).xz().length() < FRAME_LEASH;
    let frame = match frame {
        // Moving the frame would carry any bodies along with it.
        Some(frame) if is_near(&frame) || !bodies.is_empty() => *frame,
        _ => PhysicsFrame::at(focus),
    };
    commands.insert_resource(frame);
    let place = Transform::from_translation(frame.point_from_moon(focus));
    if let Some(probe) = probe {
        commands.entity(*probe).insert(place);
    } else {
        commands.spawn((Probe, place));
    }
}

pub fn draw(
    mut gizmos: Gizmos,
    show: Res<ShowColliders>,
    colliders: Query<(&Collider, &Transform)>,
    frame: If<Res<PhysicsFrame>>,
    origin: OfMainCamera<&Origin>,
    shown: Res<Shown>,
) {
    if !show.0 {
        return;
    }
    for (collider, transform) in &colliders {
        let position = origin.to_world(frame.point_to_moon(transform.translation));
        let rotation = frame.rotation_to_moon(transform.rotation);
        let placement = Transform::from_translation(position).with_rotation(rotation);
        match collider.as_typed_shape() {
            ColliderView::HeightField(field) => draw_ground(&mut gizmos, placement, field.raw),
            ColliderView::ConvexPolyhedron(rock) => draw_rock(&mut gizmos, placement, rock.raw),
            ColliderView::Cuboid(piece) => {
                gizmos.cube(placement.with_scale(2.0 * piece.half_extents()), AQUA);
            }
            // The game makes no other shapes.
            _ => {}
        }
    }
    if let Some(pose) = &shown.0 {
        draw_hull(&mut gizmos, &origin, pose);
    }
}

fn draw_ground(gizmos: &mut Gizmos, placement: Transform, field: &HeightField) {
    let sample = |row: usize, column: usize| {
        let height = field.heights()[(row, column)] * field.scale().y + GRID_HEIGHT;
        placement * Vec3::new(field.x_at(column), height, field.z_at(row))
    };
    let rows = 0..=field.nrows();
    let columns = 0..=field.ncols();
    for row in rows.clone() {
        gizmos.linestrip(
            columns.clone().map(|column| sample(row, column)),
            GRID_COLOUR,
        );
    }
    for column in columns {
        gizmos.linestrip(rows.clone().map(|row| sample(row, column)), GRID_COLOUR);
    }
}

fn draw_rock(gizmos: &mut Gizmos, placement: Transform, rock: &ConvexPolyhedron) {
    for face in rock.faces() {
        let first = face.first_vertex_or_edge as usize;
        let count = face.num_vertices_or_edges as usize;
        let outline = &rock.vertices_adj_to_face()[first..first + count];
        let corner = |&index: &u32| placement * rock.points()[index as usize];
        gizmos.lineloop(outline.iter().map(corner), ORANGE);
    }
}

/// The hull belongs to the simulation, which has a Rapier world of its own.
fn draw_hull(gizmos: &mut Gizmos, origin: &Origin, pose: &Pose) {
    for piece in &pose.setup.vehicle().design().hull {
        let centre = origin.to_world(pose.point(piece.centre));
        let rotation = pose.rotation().as_quat();
        let size = piece.size.as_vec3();
        if piece.shape == Shape::Cylinder {
            // Bevy's cylinders stand along y.
            let upright = Isometry3d::new(centre, rotation * Quat::from_rotation_x(FRAC_PI_2));
            gizmos.primitive_3d(&Cylinder::new(0.5 * size.x, size.z), upright, MAGENTA);
        } else {
            let placement = Transform::from_translation(centre).with_rotation(rotation);
            gizmos.cube(placement.with_scale(size), MAGENTA);
        }
    }
}
