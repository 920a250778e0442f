//! How lava meets the older ground.
//!
//! The old ground and the lava's surface are summed in separate channels, and the higher of the two
//! is what shows. So a shore follows every crater, and craters older than the lava are buried.

use crate::field::Channel;
use crate::math::{Ramp, ramp};
use crate::world::Ground;

/// The crease at a shore is rounded where the two surfaces are within this many metres.
const SHORE: f64 = 60.0;
/// How much the ground looks like a mare, by the lava's depth in metres.
const LOOKS_LIKE_MARE: Ramp = ramp(-450.0, 1350.0);

/// The channel for highland relief. Ground of one kind is never flooded, so it needs only one sum.
pub(super) fn highland_channel(ground: Ground) -> Channel {
    match ground {
        Ground::Mixed => Channel::Old,
        Ground::Mare | Ground::Highland => Channel::Young,
    }
}

/// The channel for the relief of the lava's surface.
pub(super) fn mare_channel(ground: Ground) -> Channel {
    match ground {
        Ground::Mixed => Channel::Lava,
        Ground::Mare | Ground::Highland => Channel::Young,
    }
}

/// The height of the surface where lava at `lava` meets ground at `old`, and its share of mare.
#[inline]
pub(crate) fn flood(old: f64, lava: f64) -> (f64, f64) {
    let closeness = (1.0 - (old - lava).abs() / SHORE).max(0.0);
    let rounding = closeness * closeness * SHORE * 0.25;
    let surface = old.max(lava) + rounding;
    (surface, LOOKS_LIKE_MARE.at(lava - old))
}
