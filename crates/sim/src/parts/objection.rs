//! Why a part's settings cannot hold together, though each is within its limits.

use glam::DVec3;
use lowgate_terrain::files::MistakeKind;

/// A direction must be at least this long, or it points nowhere.
const SHORTEST_DIRECTION: f64 = 1e-6;

/// A key of a part's table that has to change. The reader of the file adds where it stands.
pub(crate) struct Objection {
    pub key: &'static str,
    pub kind: MistakeKind,
    /// They go on from the key's name.
    pub words: String,
}

impl Objection {
    /// To a key that cannot hold together with the others.
    pub fn to<T>(key: &'static str, words: impl Into<String>) -> Result<T, Self> {
        Self::of_kind(MistakeKind::Contradiction, key, words.into())
    }

    /// To a value that stands for nothing, such as an unknown name.
    pub fn to_value<T>(key: &'static str, words: impl Into<String>) -> Result<T, Self> {
        Self::of_kind(MistakeKind::BadValue, key, words.into())
    }

    fn of_kind<T>(kind: MistakeKind, key: &'static str, words: String) -> Result<T, Self> {
        Err(Self { key, kind, words })
    }
}

pub(super) fn check_direction(direction: DVec3) -> Result<(), Objection> {
    if direction.length() < SHORTEST_DIRECTION {
        return Objection::to_value(
            "direction",
            "points nowhere; give a vector such as [0, 0, 1], of any length",
        );
    }
    Ok(())
}
