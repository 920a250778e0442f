//! Settings of a world that are each within their limits, and cannot hold together.

use super::layers::{Ground, Levels};
use super::settings::World;
use crate::files::{Key, Mistake, MistakeKind, Source};

/// The least distance from the black level to the white one.
const LEAST_LEVEL_SPAN: f64 = 0.05;

impl World {
    /// The world's last keys came from the table `within` of `source`.
    pub(super) fn check_contradictions(
        &self,
        source: &Source,
        within: &Key,
    ) -> Result<(), Mistake> {
        let contradiction = |table: &str, names: [&str; 2], message: String| {
            let [first, second] = names.map(|name| within.child(table).child(name));
            let written = if source.gives(first.clone()) {
                first
            } else {
                second
            };
            Err(source.mistake_at(written, MistakeKind::Contradiction, message))
        };
        let Levels { black, white } = self.levels;
        if white - black < LEAST_LEVEL_SPAN {
            let message = format!(
                "`levels.white` ({white}) must be at least {LEAST_LEVEL_SPAN} above `levels.black` ({black})"
            );
            return contradiction("levels", ["white", "black"], message);
        }
        let craters = &self.craters;
        if craters.min_diameter >= craters.max_diameter {
            let message = format!(
                "`craters.min_diameter` ({}) must be less than `craters.max_diameter` ({})",
                craters.min_diameter, craters.max_diameter
            );
            return contradiction("craters", ["min_diameter", "max_diameter"], message);
        }
        if self.ground == Ground::Mixed && self.age.mare > self.age.highland {
            let message = format!(
                "`age.mare` ({}) must not exceed `age.highland` ({}), because lava lies on the highlands",
                self.age.mare, self.age.highland
            );
            return contradiction("age", ["mare", "highland"], message);
        }
        Ok(())
    }
}
