//! The cameras that follow a vehicle. None of them goes underground.

mod free;

pub use free::{FreeCamera, STANDING_HEIGHT};

use super::actions::Action;
use super::input::Intent;
use super::screen::Screen;
use crate::craft::{Pose, Shown};
use crate::moon::stage::{Stage, Step, Viewpoint};
use bevy::math::{DQuat, DVec3};
use bevy::prelude::*;
use lowgate_terrain::math::{lerp, smoothstep};

const LOWEST: f64 = 0.5;

pub fn plugin(app: &mut App) {
    let with_vehicle = in_state(Screen::Flight).or_else(in_state(Screen::Replay));
    app.init_resource::<Rig>()
        .init_resource::<FreeCamera>()
        .add_systems(
            Update,
            (fit_window, follow.run_if(with_vehicle))
                .chain()
                .in_set(Step::Look),
        );
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Mode {
    #[default]
    Chase,
    Cockpit,
    Downward,
    Orbit,
    Free,
}

impl Mode {
    pub const ALL: [Self; 5] = [
        Self::Chase,
        Self::Cockpit,
        Self::Downward,
        Self::Orbit,
        Self::Free,
    ];

    /// The free camera takes the flight keys for itself.
    pub fn steers_vehicle(self) -> bool {
        self != Self::Free
    }
}

#[derive(Resource, Default)]
pub struct Rig {
    pub mode: Mode,
    /// Radians round and up that the player has dragged the view by.
    turned: Vec2,
    zoom: f32,
    /// The vehicle's heading, followed with a lag.
    heading: Option<DVec3>,
}

impl Rig {
    pub fn reset(&mut self) {
        *self = Self {
            mode: if self.mode == Mode::Free {
                Mode::Chase
            } else {
                self.mode
            },
            ..default()
        };
    }

    pub fn view(
        &mut self,
        pose: &Pose,
        stage: &mut Stage,
        viewpoint: &mut Viewpoint,
        seconds: f64,
    ) {
        let (centre, body, size) = (
            pose.position(),
            pose.rotation(),
            pose.setup.vehicle().standing_height(),
        );
        let (up, is_lander) = (centre.normalize(), pose.setup.vehicle().lander().is_some());
        let lag = if self.mode == Mode::Orbit || pose.wrecked.is_some() {
            0.0
        } else {
            1.0 - (-2.5 * seconds).exp()
        };
        let heading = self
            .heading
            .unwrap_or(pose.heading())
            .lerp(pose.heading(), lag)
            .reject_from_normalized(up)
            .normalize_or(pose.heading());
        self.heading = Some(heading);
        let (round, raise) = (f64::from(self.turned.x), f64::from(self.turned.y));
        viewpoint.field_of_view = Viewpoint::NORMAL_LENS;
        match self.mode {
            Mode::Cockpit if pose.wrecked.is_none() => {
                let (seat, down) = if is_lander {
                    (DVec3::new(0.56, 0.14, 0.42) * size, 0.5)
                } else {
                    (DVec3::new(-0.1, 0.3, 0.95), 0.2)
                };
                let head =
                    body * DQuat::from_rotation_z(-round) * DQuat::from_rotation_y(down + raise);
                viewpoint.field_of_view = 72_f64.to_radians();
                viewpoint.look(centre + body * seat, head * DVec3::X, head * DVec3::Z);
            }
            Mode::Downward => {
                viewpoint.field_of_view = 70_f64.to_radians();
                viewpoint.look(
                    centre + up * (4.0 + 3.4 * size) * f64::from(self.zoom).exp(),
                    -up,
                    heading,
                );
            }
            _ => {
                // From higher up the camera looks down more, to keep the ground ahead in view.
                let steepness = if is_lander {
                    lerp(0.2, 0.3, smoothstep(1.0, 20.0, pose.state.altitude))
                } else {
                    0.32
                };
                let (back, pitch) = (
                    DQuat::from_axis_angle(up, -round) * -heading,
                    (steepness + raise).clamp(-0.5, 1.5),
                );
                let distance = (4.4 + 5.9 * size) * f64::from(self.zoom).exp();
                // A little to one side, so that the lander does not hide the spot it is making for.
                let aside =
                    up.cross(back) * (0.17 * distance * smoothstep(6.0, 40.0, pose.state.altitude));
                let eye = stage.lifted(
                    centre + (back * pitch.cos() + up * pitch.sin()) * distance + aside,
                    LOWEST,
                );
                // Low down it looks between the lander and the ground beneath it.
                let dip = 0.25 * size
                    + 0.3
                        * pose.state.altitude.clamp(0.0, 13.0)
                        * smoothstep(60.0, 20.0, pose.state.altitude);
                let shake = pose.wrecked.map_or(0.0, |since| {
                    0.5 * (-2.5 * since).exp() * (47.0 * since).sin()
                });
                viewpoint.look(
                    eye,
                    centre + aside + up * (shake + if is_lander { -dip } else { size }) - eye,
                    up,
                );
            }
        }
        viewpoint.position = stage.lifted(viewpoint.position, LOWEST);
    }
}

pub fn fit_window(window: Single<&Window>, mut viewpoint: ResMut<Viewpoint>) {
    viewpoint.aspect = f64::from(window.width().max(1.0) / window.height().max(1.0));
}

fn follow(
    mut rig: ResMut<Rig>,
    mut free: ResMut<FreeCamera>,
    mut stage: ResMut<Stage>,
    mut viewpoint: ResMut<Viewpoint>,
    shown: Res<Shown>,
    intent: Res<Intent>,
    time: Res<Time<Real>>,
) {
    let Some(pose) = &shown.0 else { return };
    if intent.wants(Action::Camera) {
        *rig = Rig {
            mode: Mode::ALL[(rig.mode as usize + 1) % Mode::ALL.len()],
            ..default()
        };
    }
    if rig.mode == Mode::Free {
        return free.fly(&intent, &mut stage, &mut viewpoint, time.delta_secs_f64());
    }
    let circling = if rig.mode == Mode::Orbit {
        0.12 * time.delta_secs()
    } else {
        0.0
    };
    rig.turned = (rig.turned + 2.5 * intent.drag + Vec2::X * circling)
        .clamp(Vec2::new(f32::MIN, -0.9), Vec2::new(f32::MAX, 1.2));
    rig.zoom = (rig.zoom - 0.12 * intent.zoom).clamp(-0.9, 3.0);
    rig.view(pose, &mut stage, &mut viewpoint, time.delta_secs_f64());
    *free = FreeCamera::from_viewpoint(&viewpoint);
}

#[cfg(test)]
mod tests {
    use super::*;
    use lowgate_sim::{Scenario, Setup, Simulation};

    #[test]
    fn no_camera_goes_underground() {
        let setup = Setup::new(
            Scenario::load("rover-traverse").unwrap(),
            lowgate_terrain::World::preset("highland").unwrap(),
        )
        .unwrap();
        let (simulation, mut stage, mut viewpoint) = (
            Simulation::new(&setup, 3),
            Stage::new(setup.moon().clone(), DVec3::X),
            Viewpoint::default(),
        );
        let pose = Pose::between(
            &setup,
            simulation.frame(),
            [simulation.state(); 2],
            0.0,
            0.0,
            None,
        );
        for (i, mode) in (0..60).zip(Mode::ALL.into_iter().cycle()) {
            Rig {
                mode,
                turned: Vec2::new(i as f32, -0.9),
                zoom: (i % 4) as f32,
                heading: None,
            }
            .view(&pose, &mut stage, &mut viewpoint, 0.1);
            if mode == Mode::Free {
                let dive = Intent {
                    stick: lowgate_sim::internal::Stick {
                        lift: -1.0,
                        forward: 1.0,
                        ..default()
                    },
                    zoom: 40.0,
                    ..default()
                };
                FreeCamera::from_viewpoint(&viewpoint).fly(&dive, &mut stage, &mut viewpoint, 5.0);
            }
            assert!(
                viewpoint.position.length()
                    - setup.moon().surface(viewpoint.position, 0.02).length()
                    > 0.3,
                "{mode:?}"
            );
        }
    }
}
