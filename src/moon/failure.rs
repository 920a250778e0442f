//! Tells the app when background work has failed.

use bevy::prelude::*;

/// Sent, and logged, when tiles or a hazard map could not be made. It displays as a sentence.
#[derive(Message, Clone, Debug)]
pub struct MoonFailure(String);

impl MoonFailure {
    pub(super) fn logged(error: &anyhow::Error) -> Self {
        let message = format!("{error:#}");
        warn!("{message}");
        Self(message)
    }
}

impl std::fmt::Display for MoonFailure {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl std::error::Error for MoonFailure {}
