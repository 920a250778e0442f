//! The solids that a vehicle's hull is made of.

use glam::{DVec2, DVec3};
use lowgate_terrain::files::{Limit, limit};
use serde::{Deserialize, Serialize};
use std::f64::consts::TAU;

/// Each rim of a cylinder is tested against the ground at this many points.
const RIM_POINTS: u32 = 12;

/// A solid that must not strike the ground.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct HullPiece {
    /// What other entries of a file call it.
    #[serde(default)]
    pub name: String,
    /// Its middle.
    pub centre: DVec3,
    /// Its full length, width and height.
    pub size: DVec3,
    /// What fills that size.
    #[serde(default)]
    pub shape: Shape,
    /// How it is drawn.
    #[serde(default)]
    pub finish: Finish,
}

/// The shape of a [`HullPiece`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Shape {
    /// With its edges along the body's axes.
    #[default]
    Box,
    /// With its axis along z.
    Cylinder,
}

/// The surface of a [`HullPiece`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Finish {
    /// Gold foil.
    #[default]
    Gold,
    /// Silver foil.
    Silver,
    /// Black foil.
    Black,
    /// White paint.
    White,
    /// Solar cells.
    Solar,
}

impl HullPiece {
    pub(crate) const LIMITS: &[Limit] = &[limit("centre", -20.0, 20.0), limit("size", 0.01, 20.0)];

    pub(crate) fn plain_box(centre: DVec3, size: DVec3) -> Self {
        Self {
            name: String::new(),
            centre,
            size,
            shape: Shape::Box,
            finish: Finish::default(),
        }
    }

    /// Its corners or rims, and the middles of its faces.
    pub(super) fn outline(&self) -> Vec<DVec3> {
        let mut sides: Vec<_> = DVec3::AXES
            .into_iter()
            .flat_map(|axis| [axis, -axis])
            .collect();
        for corner in self.shape.section() {
            sides.extend([corner.extend(-1.0), corner.extend(1.0)]);
        }
        let point_on = |side: DVec3| self.centre + 0.5 * side * self.size;
        sides.into_iter().map(point_on).collect()
    }

    /// The distance from `point` to the box around it, which is zero inside that.
    pub(super) fn distance_to_box(&self, point: DVec3) -> f64 {
        let beyond_faces = (point - self.centre).abs() - 0.5 * self.size;
        beyond_faces.max(DVec3::ZERO).length()
    }
}

impl Shape {
    /// Points around its level section, which reaches from −1 to 1.
    fn section(self) -> Vec<DVec2> {
        match self {
            Self::Box => [[1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0], [1.0, -1.0]]
                .map(DVec2::from)
                .to_vec(),
            Self::Cylinder => (0..RIM_POINTS)
                .map(|point| DVec2::from_angle(TAU * f64::from(point) / f64::from(RIM_POINTS)))
                .collect(),
        }
    }
}
