//! A bevy_rapier3d ball rolls off the rim of a crater and down into it, while a camera watches.

use bevy::prelude::*;
use bevy_rapier3d::prelude::*;
use lowgate::moon::{
    Follows, Ground, MoonBody, MoonCamera, MoonCollidersPlugin, MoonMaterials, MoonPlugins,
    PhysicsFrame, Placed, Sun, VehicleLight, Viewpoint,
};
use lowgate::terrain::{Moon, Site, World};

const WORLD: &str = "preset = 'mare'\ncrater = [{ radius = 18.0, profile = 'parabolic' }]";
/// In metres.
const BALL_RADIUS: f32 = 1.2;
/// The colour, and an alpha of 1 for foil.
const GOLD_FOIL: [f32; 4] = [0.95, 0.55, 0.12, 1.0];
/// Metres east, up and south of the middle of the crater's floor, before they are lifted clear.
const BALL_START: Vec3 = Vec3::new(-14.0, 0.0, -8.0);
const CAMERA: Vec3 = Vec3::new(0.0, 0.0, 27.0);
/// Metres above the ground.
const BALL_HEIGHT: f64 = 2.0;
const CAMERA_HEIGHT: f64 = 8.0;
/// Stands in for the soil that the ball ploughs up. Per second.
const ROLLING_DRAG: f32 = 0.4;

fn main() -> Result {
    let moon = Moon::new(World::parse(WORLD, "the example's world")?)?;
    let timestep = TimestepMode::Fixed {
        dt: Time::<Fixed>::default().timestep().as_secs_f32(),
        substeps: 1,
    };
    App::new()
        .insert_resource(Ground::new(moon))
        .insert_resource(timestep)
        .add_plugins(DefaultPlugins)
        .add_plugins(MoonPlugins.set(MoonCollidersPlugin::in_schedule(FixedUpdate)))
        .add_plugins(RapierPhysicsPlugin::<NoUserData>::default().in_fixed_schedule())
        .add_systems(Startup, set_up)
        .add_systems(Update, (watch_ball, shade_ball))
        .run();
    Ok(())
}

fn set_up(
    mut commands: Commands,
    ground: Res<Ground>,
    materials: Res<MoonMaterials>,
    mut meshes: ResMut<Assets<Mesh>>,
) {
    let site = Site::default();
    let frame = PhysicsFrame::at(ground.above(&site, 0.0));
    commands.insert_resource(frame);
    commands.insert_resource(Sun(site.toward(105.0, 22.0)));
    let eye = ground.lifted(frame.point_to_moon(CAMERA), CAMERA_HEIGHT);
    commands.spawn((MoonCamera, Viewpoint::aimed(eye, 0.0, 0.0)));

    let start = ground.lifted(frame.point_to_moon(BALL_START), BALL_HEIGHT);
    let body = commands.spawn((
        MoonBody,
        RigidBody::Dynamic,
        Collider::ball(BALL_RADIUS),
        Transform::from_translation(frame.point_from_moon(start)),
        Damping {
            angular_damping: ROLLING_DRAG,
            ..default()
        },
    ));
    let follows = Follows(body.id());

    let mut mesh = Mesh::from(Sphere::new(BALL_RADIUS));
    let colours = vec![GOLD_FOIL; mesh.count_vertices()];
    mesh.insert_attribute(Mesh::ATTRIBUTE_COLOR, colours);
    let material = MeshMaterial3d(materials.object.clone());
    commands.spawn((follows, Placed(start), Mesh3d(meshes.add(mesh)), material));
}

fn watch_ball(ball: Single<&Placed, With<Follows>>, mut viewpoint: Single<&mut Viewpoint>) {
    let eye = viewpoint.position;
    viewpoint.look(eye, ball.0 - eye, eye);
}

/// Lets the crater's rim cast its shadow on the ball.
fn shade_ball(
    ball: Single<&Placed, With<Follows>>,
    ground: Res<Ground>,
    sun: Res<Sun>,
    mut light: ResMut<VehicleLight>,
) {
    light.position = Some(ball.0);
    light.horizon = ground.skyline(ball.0, sun.0);
}
