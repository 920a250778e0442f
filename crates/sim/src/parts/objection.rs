//! Why a part's settings cannot hold together, though each is within its limits.

use glam::DVec3;

/// A direction must be at least this long, or it points nowhere.
const SHORTEST_DIRECTION: f64 = 1e-6;

/// A key of a part's table that has to change. The reader of the file adds where it stands.
pub(crate) struct Objection {
    pub key: &'static str,
    /// They go on from the key's name.
    pub words: String,
}

impl Objection {
    pub fn to<T>(key: &'static str, words: impl Into<String>) -> Result<T, Self> {
        Err(Self {
            key,
            words: words.into(),
        })
    }
}

pub(super) fn check_direction(direction: DVec3) -> Result<(), Objection> {
    if direction.length() < SHORTEST_DIRECTION {
        return Objection::to(
            "direction",
            "points nowhere; give a vector such as [0, 0, 1], of any length",
        );
    }
    Ok(())
}
