//! The cameras that follow a vehicle.
//!
//! Each view is worked out afresh from the vehicle's pose. Only the player's drag and zoom, and a
//! heading that lags behind the vehicle's, are carried from frame to frame.

use super::limits::LOWEST;
use crate::craft::{Pose, Seat};
use crate::game::input::Intent;
use bevy::math::{DQuat, DVec3};
use bevy::prelude::*;
use lowgate::moon::{Ground, Viewpoint};
use lowgate_terrain::math::{lerp, smoothstep};

/// Radians for a drag of the window's height.
const TURN_PER_DRAG: f32 = 2.5;
/// How far a drag can tip the view, in radians.
const LEAST_RAISE: f32 = -0.9;
const MOST_RAISE: f32 = 1.2;
const ZOOM_PER_NOTCH: f32 = 0.12;
const NEAREST_ZOOM: f32 = -0.9;
const FARTHEST_ZOOM: f32 = 3.0;
/// Radians a second.
const ORBIT_RATE: f32 = 0.12;
/// How fast the camera's heading closes on the vehicle's, per second.
const HEADING_RATE: f64 = 2.5;

const COCKPIT_LENS: f64 = 72_f64.to_radians();
/// The cabin's instruments fit a picture of this shape. In a narrower one the lens is widened.
const COCKPIT_ASPECT: f64 = 16.0 / 9.0;
/// How far a pilot can look to either side, in radians.
const MOST_HEAD_TURN: f32 = 1.2;
/// Ahead, left and up, in heights of the vehicle.
const LANDER_SEAT: DVec3 = DVec3::new(0.56, 0.14, 0.42);
/// Ahead, left and up, in metres.
const ROVER_SEAT: DVec3 = DVec3::new(-0.1, 0.3, 0.95);
/// Radians below the nose.
const LANDER_GAZE: f64 = 0.5;
const ROVER_GAZE: f64 = 0.2;

const DOWNWARD_LENS: f64 = 70_f64.to_radians();
const DOWNWARD_DISTANCE: Distance = Distance {
    metres: 4.0,
    vehicle_heights: 3.4,
};

const CHASE_DISTANCE: Distance = Distance {
    metres: 4.4,
    vehicle_heights: 5.9,
};
/// How steeply the chase camera looks down, in radians.
const ROVER_PITCH: f64 = 0.32;
const LOW_LANDER_PITCH: f64 = 0.2;
const HIGH_LANDER_PITCH: f64 = 0.3;
const LEAST_PITCH: f64 = -0.5;
const MOST_PITCH: f64 = 1.5;
const STEEPENING: Fade = Fade {
    none_at: 1.0,
    full_at: 20.0,
};
/// As a share of the camera's distance.
const SIDESTEP: f64 = 0.17;
const SIDESTEPPING: Fade = Fade {
    none_at: 6.0,
    full_at: 40.0,
};
/// How far below a lander the camera aims: a share of its height, and a share of its altitude.
const DIP_PER_HEIGHT: f64 = 0.25;
const DIP_PER_ALTITUDE: f64 = 0.3;
/// Metres of altitude beyond which the dip grows no more.
const DEEPEST_DIP_ALTITUDE: f64 = 13.0;
const DIPPING: Fade = Fade {
    none_at: 60.0,
    full_at: 20.0,
};

const SHAKE_METRES: f64 = 0.5;
const SHAKE_DECAY_PER_SECOND: f64 = 2.5;
const SHAKE_RADIANS_PER_SECOND: f64 = 47.0;

/// A camera's distance before any zoom: the sum of a fixed part and one that grows with the vehicle.
struct Distance {
    metres: f64,
    vehicle_heights: f64,
}

impl Distance {
    fn for_vehicle(&self, pose: &Pose) -> f64 {
        self.metres + self.vehicle_heights * pose.standing_height()
    }
}

/// An effect that comes in smoothly between two altitudes, in metres.
struct Fade {
    none_at: f64,
    full_at: f64,
}

impl Fade {
    fn share(&self, altitude: f64) -> f64 {
        smoothstep(self.none_at, self.full_at, altitude)
    }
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
    /// The natural logarithm of the factor on the camera's distance.
    zoom: f32,
    /// The vehicle's heading, followed with a lag.
    heading: Option<DVec3>,
}

impl Rig {
    /// Forgets the drag and the zoom, and leaves the free camera so that the keys fly the vehicle.
    pub fn reset(&mut self) {
        let mode = match self.mode {
            Mode::Free => Mode::Chase,
            mode => mode,
        };
        *self = Self { mode, ..default() };
    }

    pub(super) fn next_mode(&mut self) {
        let next = (self.mode as usize + 1) % Mode::ALL.len();
        let mode = Mode::ALL[next];
        *self = Self { mode, ..default() };
    }

    pub(super) fn steer(&mut self, intent: &Intent, seconds: f32) {
        let circling = match self.mode {
            Mode::Orbit => ORBIT_RATE * seconds,
            _ => 0.0,
        };
        let turned = self.turned + TURN_PER_DRAG * intent.drag + Vec2::X * circling;
        let most_turn = match self.mode {
            Mode::Cockpit => MOST_HEAD_TURN,
            _ => f32::MAX,
        };
        let least = Vec2::new(-most_turn, LEAST_RAISE);
        let most = Vec2::new(most_turn, MOST_RAISE);
        self.turned = turned.clamp(least, most);

        let zoom = self.zoom - ZOOM_PER_NOTCH * intent.zoom;
        self.zoom = zoom.clamp(NEAREST_ZOOM, FARTHEST_ZOOM);
    }

    pub fn view(&mut self, pose: &Pose, ground: &Ground, viewpoint: &mut Viewpoint, seconds: f64) {
        let heading = self.follow_heading(pose, seconds);
        match self.mode {
            Mode::Cockpit if pose.wrecked.is_none() => self.look_from_seat(pose, viewpoint),
            Mode::Downward => self.look_from_above(pose, heading, viewpoint),
            _ => self.look_from_behind(pose, heading, ground, viewpoint),
        }
        viewpoint.position = ground.lifted(viewpoint.position, LOWEST);
    }

    /// Where the pilot is, if this `viewpoint` of the rig's is from inside a lander.
    pub fn seat(&self, pose: &Pose, viewpoint: &Viewpoint) -> Option<Seat> {
        let is_inside = self.mode == Mode::Cockpit && pose.wrecked.is_none() && is_lander(pose);
        is_inside.then(|| Seat {
            eye: viewpoint.position,
            rotation: pose.rotation() * DQuat::from_rotation_y(LANDER_GAZE),
        })
    }

    /// Eases the camera's heading towards the vehicle's, and keeps it level.
    fn follow_heading(&mut self, pose: &Pose, seconds: f64) -> DVec3 {
        let holds_still = self.mode == Mode::Orbit || pose.wrecked.is_some();
        let share = if holds_still {
            0.0
        } else {
            1.0 - (-HEADING_RATE * seconds).exp()
        };
        let up = pose.position().normalize();
        let previous = self.heading.unwrap_or(pose.heading());
        let heading = previous
            .lerp(pose.heading(), share)
            .reject_from_normalized(up)
            .normalize_or(pose.heading());
        self.heading = Some(heading);
        heading
    }

    fn look_from_seat(&self, pose: &Pose, viewpoint: &mut Viewpoint) {
        let gaze = if is_lander(pose) {
            LANDER_GAZE
        } else {
            ROVER_GAZE
        };
        let body = pose.rotation();
        let turn = DQuat::from_rotation_z(-f64::from(self.turned.x));
        let nod = DQuat::from_rotation_y(gaze + f64::from(self.turned.y));
        let head = body * turn * nod;
        let eye = pose.point(seat(pose));
        let widening = (COCKPIT_ASPECT / viewpoint.aspect).max(1.0);
        viewpoint.field_of_view = 2.0 * (widening * (0.5 * COCKPIT_LENS).tan()).atan();
        viewpoint.look(eye, head * DVec3::X, head * DVec3::Z);
    }

    fn look_from_above(&self, pose: &Pose, heading: DVec3, viewpoint: &mut Viewpoint) {
        let centre = pose.position();
        let up = centre.normalize();
        let eye = centre + up * DOWNWARD_DISTANCE.for_vehicle(pose) * self.zoom_factor();
        viewpoint.field_of_view = DOWNWARD_LENS;
        viewpoint.look(eye, -up, heading);
    }

    fn look_from_behind(
        &self,
        pose: &Pose,
        heading: DVec3,
        ground: &Ground,
        viewpoint: &mut Viewpoint,
    ) {
        let centre = pose.position();
        let up = centre.normalize();
        let back = DQuat::from_axis_angle(up, -f64::from(self.turned.x)) * -heading;
        let pitch = resting_pitch(pose) + f64::from(self.turned.y);
        let pitch = pitch.clamp(LEAST_PITCH, MOST_PITCH);
        let outward = back * pitch.cos() + up * pitch.sin();
        let distance = CHASE_DISTANCE.for_vehicle(pose) * self.zoom_factor();

        // A little to one side, so that the lander does not hide the spot it is making for.
        let sidestep = SIDESTEP * distance * SIDESTEPPING.share(pose.state.altitude);
        let aside = up.cross(back) * sidestep;

        let eye = ground.lifted(centre + outward * distance + aside, LOWEST);
        let target = centre + aside + up * (shake(pose) + aim_height(pose));
        viewpoint.field_of_view = Viewpoint::NORMAL_LENS;
        viewpoint.look(eye, target - eye, up);
    }

    fn zoom_factor(&self) -> f64 {
        f64::from(self.zoom).exp()
    }
}

fn is_lander(pose: &Pose) -> bool {
    pose.setup.flight().is_some()
}

/// The vehicle's own cockpit, or else a seat that suits the stock models.
fn seat(pose: &Pose) -> DVec3 {
    let design = pose.setup.vehicle().design();
    let usual = match pose.setup.flight() {
        Some(flight) => LANDER_SEAT * flight.height,
        None => ROVER_SEAT,
    };
    design.cockpit.unwrap_or(design.centre_of_mass + usual)
}

/// From higher up the camera looks down more, to keep the ground ahead in view.
fn resting_pitch(pose: &Pose) -> f64 {
    if !is_lander(pose) {
        return ROVER_PITCH;
    }
    let share = STEEPENING.share(pose.state.altitude);
    lerp(LOW_LANDER_PITCH, HIGH_LANDER_PITCH, share)
}

/// Metres above the vehicle's centre at which the chase camera aims. It looks over a rover, and
/// between a low lander and the ground beneath it.
fn aim_height(pose: &Pose) -> f64 {
    if !is_lander(pose) {
        return pose.standing_height();
    }
    let altitude = pose.state.altitude;
    let gap = altitude.clamp(0.0, DEEPEST_DIP_ALTITUDE);
    let towards_ground = DIP_PER_ALTITUDE * gap * DIPPING.share(altitude);
    let dip = DIP_PER_HEIGHT * pose.standing_height() + towards_ground;
    -dip
}

/// Metres by which a crash jolts the aim: a wobble that dies away.
fn shake(pose: &Pose) -> f64 {
    let Some(seconds) = pose.wrecked else {
        return 0.0;
    };
    let amplitude = SHAKE_METRES * (-SHAKE_DECAY_PER_SECOND * seconds).exp();
    amplitude * (SHAKE_RADIANS_PER_SECOND * seconds).sin()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::game::camera::free::FreeCamera;
    use lowgate_sim::{Scenario, Setup, Simulation, Stick};

    #[test]
    fn no_camera_goes_underground() {
        let scenario = Scenario::load("rover-traverse").unwrap();
        let world = lowgate_terrain::World::preset("highland").unwrap();
        let setup = Setup::new(scenario, world).unwrap();
        let simulation = Simulation::new(&setup, 3);
        let ground = Ground::new(setup.moon().clone());
        let mut viewpoint = Viewpoint::default();
        let states = [simulation.state(); 2];
        let pose = Pose::between(&setup, simulation.frame(), states, 0.0, 0.0, None);
        let dive = Intent {
            stick: Stick {
                lift: -1.0,
                forward: 1.0,
                ..default()
            },
            zoom: 40.0,
            ..default()
        };
        for (i, mode) in (0..60).zip(Mode::ALL.into_iter().cycle()) {
            let mut rig = Rig {
                mode,
                turned: Vec2::new(i as f32, -0.9),
                zoom: (i % 4) as f32,
                heading: None,
            };
            rig.view(&pose, &ground, &mut viewpoint, 0.1);
            if mode == Mode::Free {
                FreeCamera::from_viewpoint(&viewpoint).fly(&dive, &ground, &mut viewpoint, 5.0);
            }
            let surface = setup.moon().surface(viewpoint.position, 0.02);
            let height = viewpoint.position.length() - surface.length();
            assert!(height > 0.3, "{mode:?}");
        }
    }
}
