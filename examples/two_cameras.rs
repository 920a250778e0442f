//! The Moon in two cameras: one hangs in orbit, and one stands on the ground. Both turn slowly.

use bevy::camera::Viewport;
use bevy::math::DQuat;
use bevy::prelude::*;
use lowgate::moon::{Ground, MoonCamera, MoonPlugins, Sun, Viewpoint};
use lowgate::terrain::{RADIUS, Site};

const RADIANS_PER_SECOND: f64 = 0.02;

fn main() {
    App::new()
        .add_plugins((DefaultPlugins, MoonPlugins))
        .add_systems(Startup, spawn_cameras)
        .add_systems(Update, (share_window, turn))
        .run();
}

fn spawn_cameras(mut commands: Commands, ground: Res<Ground>) -> Result {
    let site = Site::new(26.13, 3.63)?;
    commands.insert_resource(Sun(site.toward(100.0, 14.0)));
    let in_orbit = Viewpoint::aimed(site.up() * 3.0 * RADIUS, 0.0, -90.0);
    let standing = Viewpoint::aimed(ground.above(&site, 1.7), 200.0, -14.0);
    for (order, viewpoint) in (0..).zip([in_orbit, standing]) {
        commands.spawn((MoonCamera, viewpoint, Camera { order, ..default() }));
    }
    Ok(())
}

fn share_window(window: Single<&Window>, mut cameras: Query<&mut Camera>) {
    let half = window.physical_size() / UVec2::new(2, 1);
    for mut camera in &mut cameras {
        camera.viewport = Some(Viewport {
            physical_position: UVec2::new(half.x * camera.order as u32, 0),
            physical_size: half.max(UVec2::ONE),
            ..default()
        });
    }
}

fn turn(time: Res<Time>, mut viewpoints: Query<&mut Viewpoint>) {
    for mut viewpoint in &mut viewpoints {
        let up = viewpoint.position.normalize();
        let turn = DQuat::from_axis_angle(up, RADIANS_PER_SECOND * time.delta_secs_f64());
        viewpoint.rotation = turn * viewpoint.rotation;
    }
}
