//! The target frame: metres east, north and up from the target. It is flat while the Moon curves,
//! so far from the target, up is not +z.

use crate::{State, Touchdown};
use glam::DVec3;
use lowgate_terrain::{GM, RADIUS, Site};
use serde::{Deserialize, Serialize};

/// Where the target frame stands on the Moon.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Frame {
    /// The target's latitude and longitude.
    pub site: Site,
    /// The target's distance from the Moon's centre.
    pub radius: f64,
}

impl Frame {
    /// At `height` above the sphere.
    pub fn new(site: Site, height: f64) -> Self {
        Self {
            site,
            radius: RADIUS + height,
        }
    }

    /// A position in Moon-fixed coordinates.
    pub fn to_moon(&self, position: DVec3) -> DVec3 {
        self.site.axes() * self.central(position)
    }

    /// A Moon-fixed position in this frame.
    pub fn to_local(&self, position: DVec3) -> DVec3 {
        self.site.axes().transpose() * position - DVec3::Z * self.radius
    }

    fn central(&self, position: DVec3) -> DVec3 {
        position + DVec3::Z * self.radius
    }

    /// The local vertical.
    pub fn up(&self, position: DVec3) -> DVec3 {
        self.central(position).normalize()
    }

    /// Height above the target's level.
    pub fn height(&self, position: DVec3) -> f64 {
        self.central(position).length() - self.radius
    }

    /// Distance over the ground between two positions.
    pub fn range(&self, from: DVec3, to: DVec3) -> f64 {
        2.0 * self.radius * (0.5 * self.up(from).distance(self.up(to))).min(1.0).asin()
    }

    /// The acceleration of a point mass Moon.
    pub fn gravity(&self, position: DVec3) -> DVec3 {
        let central = self.central(position);
        central * (-GM / (central.length_squared() * central.length()))
    }

    /// Sink, drift, tilt and turn rate, against the local vertical.
    pub fn motion(&self, state: &State) -> Touchdown {
        let up = self.up(state.position);
        Touchdown {
            sink_speed: -state.velocity.dot(up),
            lateral_speed: state.velocity.cross(up).length(),
            tilt: (state.attitude * DVec3::Z)
                .dot(up)
                .clamp(-1.0, 1.0)
                .acos()
                .to_degrees(),
            rate: state.rate.length().to_degrees(),
        }
    }
}
