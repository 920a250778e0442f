//! The missions on the menu, and which of them is selected.

use crate::game::missions::{CATALOGUE, ENDLESS, Start, mission_names};
use lowgate_sim::Scenario;

pub struct Entry {
    pub name: &'static str,
    pub title: String,
    pub description: String,
}

impl Entry {
    pub fn start(&self) -> Start {
        if self.name == ENDLESS {
            // The first round, with no points yet.
            Start::Endless(1, 0)
        } else {
            Start::Named(self.name)
        }
    }
}

pub struct Listing {
    pub entries: Vec<Entry>,
    pub selected: usize,
    previous_lean: isize,
}

impl Default for Listing {
    fn default() -> Self {
        let mut entries = Vec::new();
        for name in mission_names() {
            if let Ok(scenario) = Scenario::load(name) {
                entries.push(Entry {
                    name,
                    title: scenario.title,
                    description: scenario.description,
                });
            }
        }
        entries.push(Entry {
            name: ENDLESS,
            title: CATALOGUE.endless.title.clone(),
            description: CATALOGUE.endless.description.clone(),
        });
        Self {
            entries,
            selected: 0,
            previous_lean: 0,
        }
    }
}

impl Listing {
    pub fn selection(&self) -> &Entry {
        &self.entries[self.selected]
    }

    /// Each new push of the stick moves the selection by one row: forward is up, and the ends join.
    pub fn steer(&mut self, forward: f64) {
        let lean = forward.round() as isize;
        if lean == self.previous_lean {
            return;
        }
        self.previous_lean = lean;
        let rows = self.entries.len() as isize;
        self.selected = (self.selected as isize - lean).rem_euclid(rows) as usize;
    }
}
