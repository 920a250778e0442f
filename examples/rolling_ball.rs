//! A bevy_rapier3d ball rolls over the rim of a crater and down into it, while a camera watches.

use bevy::prelude::*;
use bevy_rapier3d::prelude::*;
use lowgate::moon::{
    Follows, Ground, MoonBody, MoonCamera, MoonPlugins, PhysicsFrame, Placed, Sun, Viewpoint,
};
use lowgate::terrain::{Moon, Site, World};

const WORLD: &str = "preset = 'regolith'\ncrater = [{ radius = 22.0 }]";
/// In metres.
const BALL_RADIUS: f32 = 1.0;
/// Metres east, up and south of the middle of the crater's floor.
const BALL_START: Vec3 = Vec3::new(-21.0, 12.0, 0.0);
const CAMERA: Vec3 = Vec3::new(-6.0, 19.0, 33.0);
/// In metres per second.
const PUSH: Vec3 = Vec3::new(1.0, 0.0, -1.5);
/// Stands in for the soil that the ball ploughs up. Per second.
const ROLLING_DRAG: f32 = 0.3;

fn main() -> Result {
    let moon = Moon::new(World::parse(WORLD, "the example's world")?)?;
    App::new()
        .insert_resource(Ground::new(moon))
        .add_plugins((DefaultPlugins, MoonPlugins))
        .add_plugins(RapierPhysicsPlugin::<NoUserData>::default())
        .add_systems(Startup, set_up)
        .add_systems(Update, watch_ball)
        .run();
    Ok(())
}

fn set_up(
    mut commands: Commands,
    ground: Res<Ground>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<StandardMaterial>>,
) {
    let site = Site::default();
    let frame = PhysicsFrame::at(ground.above(&site, 0.0));
    commands.insert_resource(frame);
    commands.insert_resource(Sun(site.toward(115.0, 33.0)));
    let viewpoint = Viewpoint::aimed(frame.point_to_moon(CAMERA), 0.0, 0.0);
    commands.spawn((MoonCamera, viewpoint));

    let body = commands.spawn((
        MoonBody,
        RigidBody::Dynamic,
        Collider::ball(BALL_RADIUS),
        Transform::from_translation(BALL_START),
        Velocity::linear(PUSH),
        Damping {
            angular_damping: ROLLING_DRAG,
            ..default()
        },
    ));
    let follows = Follows(body.id());
    commands.spawn((
        follows,
        Mesh3d(meshes.add(Sphere::new(BALL_RADIUS))),
        MeshMaterial3d(materials.add(Color::srgb(0.9, 0.25, 0.1))),
    ));
}

fn watch_ball(ball: Single<&Placed, With<Follows>>, mut viewpoint: Single<&mut Viewpoint>) {
    let eye = viewpoint.position;
    viewpoint.look(eye, ball.0 - eye, eye);
}
