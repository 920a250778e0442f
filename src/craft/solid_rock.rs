//! Where a rock's solid shape is, for whatever collides with it or outlines it.

use crate::moon::stage::Stage;
use bevy::math::DVec3;
use lowgate_terrain::Rock;

/// A rock stands on ground that is sampled this many metres apart, as it does in the simulation.
const SEATING_SPACING: f64 = 0.4;

/// The Moon-fixed corners, in the order of the rock's shape.
pub fn corners(rock: &Rock, stage: &mut Stage) -> Vec<DVec3> {
    let ground = stage.ground.height(rock.direction, SEATING_SPACING);
    let (centre, rotation, scale) = rock.placement(ground);
    let place = |corner: &DVec3| centre + rotation * (corner * scale);
    rock.shape().corners.iter().map(place).collect()
}
