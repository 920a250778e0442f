//! The best scores for each mission.

use super::stored::Storable;
use lowgate_terrain::files::Format;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

const KEPT: usize = 5;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Scores {
    version: u32,
    best: BTreeMap<String, Vec<u32>>,
}

impl Default for Scores {
    fn default() -> Self {
        Self {
            version: Self::FORMAT.version,
            best: BTreeMap::new(),
        }
    }
}

impl Storable for Scores {
    const FORMAT: Format = Format {
        version: 1,
        limits: &[],
    };
}

impl Scores {
    /// Best first.
    pub fn of(&self, mission: &str) -> &[u32] {
        self.best.get(mission).map_or(&[], Vec::as_slice)
    }

    /// Says whether it is a new best.
    pub fn record(&mut self, mission: &str, score: u32) -> bool {
        let list = self.best.entry(mission.into()).or_default();
        let place = list.iter().filter(|&&other| other >= score).count();
        list.insert(place, score);
        list.truncate(KEPT);
        place == 0
    }
}
