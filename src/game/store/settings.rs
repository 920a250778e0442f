//! The player's preferences.

use super::stored::Storable;
use crate::game::actions::Action;
use bevy::prelude::KeyCode;
use lowgate::moon::Quality;
use lowgate_terrain::files::{Format, limit};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// Settings may have been stored before this action, and those after it, existed.
const FIRST_LATE_ACTION: Action = Action::HidePanels;
/// Few keyboards have it.
const NO_KEY: KeyCode = KeyCode::F35;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    version: u32,
    pub volume: f32,
    /// `None` suits it to the graphics adapter.
    pub quality: Option<Quality>,
    pub key_help: bool,
    /// Only the keys that have been changed.
    pub keys: BTreeMap<Action, KeyCode>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            version: Self::FORMAT.version,
            volume: 0.7,
            quality: None,
            key_help: true,
            keys: BTreeMap::new(),
        }
    }
}

impl Storable for Settings {
    const FORMAT: Format = Format {
        version: 1,
        limits: &[("", &[limit("volume", 0.0, 1.0)])],
    };
}

impl Settings {
    /// An action that is newer than the player's settings has no key, if they gave its own to another.
    pub fn key(&self, action: Action) -> KeyCode {
        let usual = action.binding().key;
        let is_taken = self.keys.values().any(|&chosen| chosen == usual);
        match self.keys.get(&action) {
            Some(&chosen) => chosen,
            None if action >= FIRST_LATE_ACTION && is_taken => NO_KEY,
            None => usual,
        }
    }

    /// An action that had `key` gets the old one in exchange, so none is left without.
    pub fn bind(&mut self, action: Action, key: KeyCode) {
        if let Some(other) = Action::all().find(|&other| self.key(other) == key) {
            self.keys.insert(other, self.key(action));
        }
        self.keys.insert(action, key);
    }

    pub fn labels(&self, actions: &[Action]) -> String {
        let labels: Vec<_> = actions.iter().map(|&action| self.label(action)).collect();
        labels.join(" ")
    }

    /// The key's name as it is printed on it.
    pub fn label(&self, action: Action) -> String {
        let name = format!("{:?}", self.key(action));
        match name.as_str() {
            "ShiftLeft" => "Shift".into(),
            "ControlLeft" => "Ctrl".into(),
            "F35" => "none".into(),
            "Equal" => "=".into(),
            "Minus" => "-".into(),
            "Comma" => ",".into(),
            "Period" => ".".into(),
            _ => name
                .trim_start_matches("Key")
                .trim_start_matches("Digit")
                .into(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_key_that_the_player_chose_is_not_shared_with_a_newer_action() {
        let settings: Settings = toml::from_str("keys.hover = 'F4'").unwrap();
        assert_eq!(settings.labels(&[Action::Hover, Action::Photo]), "F4 none");
    }
}
