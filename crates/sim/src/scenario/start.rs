//! Puts the vehicle at the start of an episode.

use super::{Frame, Scenario, Setup};
use crate::State;
use crate::ground::Ground;
use crate::vehicle::Vehicle;
use glam::{DMat3, DQuat, DVec3};
use lowgate_terrain::random::Random;

impl Setup {
    /// The frame and first state of an episode.
    pub(crate) fn begin(&self, seed: u64, ground: &mut Ground) -> (Frame, State) {
        let (
            Scenario {
                start, dispersion, ..
            },
            mut random,
        ) = (self.scenario(), Random::new(seed, "start"));
        let target = self.target(&mut random);
        let frame = Frame::new(target, ground.height(target.up(), 0.0));
        let mut jitter = |most: f64| DVec3::from([(); 3].map(|()| random.range(-most, most)));
        let [shift, kick, lean, turn, weight] = [
            dispersion.position,
            dispersion.velocity,
            dispersion.attitude.to_radians(),
            dispersion.heading,
            dispersion.mass,
        ]
        .map(&mut jitter);

        // The approach is laid out heading along +x, then bent over the Moon and turned to its heading.
        let course = DQuat::from_rotation_z((90.0 - start.heading - turn.x).to_radians());
        let along = |range: f64| course * DQuat::from_rotation_y(-range / frame.radius);
        let over = |range: f64| {
            along(range) * DVec3::new(shift.x, shift.y, frame.radius) - DVec3::Z * frame.radius
        };
        let mut state = State {
            throttle: start.throttle,
            ..State::default()
        };
        let (standing, mut range) = (self.vehicle().standing_height(), start.range);
        if start.height == 0.0 {
            let span = self
                .vehicle()
                .lander()
                .map_or(2.0, |lander| lander.gear.radius);
            // A rover is not set down on a rock or a cliff.
            range += (0..60)
                .map(f64::from)
                .find(|back| {
                    self.vehicle().lander().is_some()
                        || is_open(ground, frame.to_moon(over(range + back)))
                })
                .unwrap_or(0.0);
            let (spot, to_local) = (frame.to_moon(over(range)), frame.site.axes().transpose());
            let up = to_local * ground.normal(spot, span, 0.0);
            let left = up.cross(along(range) * DVec3::X).normalize();
            state.attitude = DQuat::from_mat3(&DMat3::from_cols(left.cross(up), left, up));
            let feet = (0..4).map(|i| match self.vehicle() {
                Vehicle::Lander(lander) => lander.pad(i, 0.0),
                Vehicle::Rover(rover) => rover.hub(i, rover.sag()) - DVec3::Z * rover.wheel_radius,
            });
            let lowest = feet.fold(f64::INFINITY, |lowest, foot| {
                lowest.min(ground.gap(frame.to_moon(over(range) + state.attitude * foot), 0.0))
            });
            state.position = over(range) - frame.up(over(range)) * lowest;
        } else {
            // Close in, the height is over the ground there if that is higher than the target.
            let rise = -ground.gap(frame.to_moon(over(range)), 0.1 * start.height);
            let height = (start.height
                + shift.z.clamp(-0.2 * start.height, 0.2 * start.height)
                + if range < 20_000.0 { rise.max(0.0) } else { 0.0 })
            .max(rise + 0.3 * start.height);
            state.position = over(range) + frame.up(over(range)) * (height + standing);
            state.velocity = along(range) * (DVec3::new(start.speed, 0.0, -start.sink) + kick);
            state.attitude = along(range)
                * DQuat::from_rotation_y(-start.pitch.to_radians())
                * DQuat::from_scaled_axis(lean);
        }
        match self.vehicle() {
            Vehicle::Lander(lander) => {
                state.propellant = start.propellant.unwrap_or(lander.propellant);
                state.mass = lander.dry_mass * (1.0 + weight.x) + state.propellant;
            }
            Vehicle::Rover(rover) => {
                (state.mass, state.stroke) = (rover.mass * (1.0 + weight.x), [rover.sag(); 4])
            }
        }
        (frame, state)
    }
}

fn is_open(ground: &mut Ground, spot: DVec3) -> bool {
    let mut clear = ground.normal(spot, 1.5, 0.4).dot(spot.normalize()) > 0.98;
    ground.stones_within(spot, 2.5, |stone| clear &= stone.rock.height < 0.15);
    clear
}
