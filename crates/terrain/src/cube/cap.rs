//! Round regions of the sphere. Their radii are chords, so testing a direction needs no
//! trigonometry.

use super::faces::FACES;
use crate::RADIUS;
use glam::DVec3;

/// A round region of the sphere.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cap {
    /// Unit direction of the middle.
    pub centre: DVec3,
    /// Straight-line distance to the edge, in metres.
    pub radius: f64,
}

impl Cap {
    /// The cap around the ground beneath a Moon-fixed `position`.
    pub(crate) fn beneath(position: DVec3, radius: f64) -> Self {
        Self {
            centre: position.normalize_or(DVec3::X),
            radius,
        }
    }

    /// The cap with `margin` more radius.
    #[inline(always)]
    pub fn grown(self, margin: f64) -> Self {
        Self {
            radius: self.radius + margin,
            ..self
        }
    }

    /// Whether a unit `direction` is inside.
    #[inline(always)]
    pub fn contains(&self, direction: DVec3) -> bool {
        let reach = self.radius * (1.0 / RADIUS);
        self.centre.distance_squared(direction) <= reach * reach
    }

    /// Whether the two caps may overlap.
    #[inline(always)]
    pub fn meets(&self, other: Self) -> bool {
        self.grown(other.radius).contains(other.centre)
    }

    /// The least and greatest u, and then v, of the ellipse that the cap projects onto a face's
    /// plane. Gives `None` unless the whole cap is on that face's side of the Moon.
    #[inline(always)]
    pub(crate) fn on_plane(&self, face: usize) -> Option<[f64; 4]> {
        let [u, v, outward] = FACES[face].map(|axis| axis.dot(self.centre));
        let sine = self.radius * (1.0 / RADIUS);
        if outward <= sine {
            return None;
        }
        let denominator = outward * outward - sine * sine;
        let half_width = sine * (denominator + u * u).sqrt();
        let half_height = sine * (denominator + v * v).sqrt();
        let numerators = [
            outward * u - half_width,
            outward * u + half_width,
            outward * v - half_height,
            outward * v + half_height,
        ];
        Some(numerators.map(|numerator| numerator / denominator))
    }
}
