//! Ground from which something larger has cleared the small craters and cracks.

use super::crater::Crater;
use crate::cube::Cap;

pub(crate) struct Clearing {
    pub cap: Cap,
    /// When it was cleared, in billions of years. Younger features stay.
    pub age: f64,
    /// Features narrower than this many metres stay.
    pub spares_below: f64,
}

impl Clearing {
    /// Whether it destroyed a feature that is centred at `direction`.
    #[inline(always)]
    pub fn removes(&self, direction: glam::DVec3, size: f64, age: f64) -> bool {
        age > self.age && size >= self.spares_below && self.cap.contains(direction)
    }
}

/// Whether a crater is in none of the `clearings`, or came after them.
#[inline(always)]
pub(crate) fn survives(crater: &Crater, clearings: &[Clearing]) -> bool {
    let removes = |each: &Clearing| each.removes(crater.direction, crater.diameter, crater.age);
    !clearings.iter().any(removes)
}
