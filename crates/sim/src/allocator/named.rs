//! The rules for a command that names actuators: a list has one value for every part of its kind,
//! and nothing else in the command asks for what the list has taken over.

use crate::Command;
use crate::parts::Design;
use glam::DVec3;

impl Command {
    /// Why `design` cannot obey this command, in words that go on from "the command".
    pub(crate) fn misfit(&self, design: &Design) -> Option<String> {
        if !self.names_actuators() {
            return None;
        }
        self.wrong_length(design).or_else(|| self.clash(design))
    }

    fn wrong_length(&self, design: &Design) -> Option<String> {
        let lists = [
            (
                "engines",
                self.engines.len(),
                "engine",
                design.engines.len(),
            ),
            (
                "gimbals",
                self.gimbals.len(),
                "engine",
                design.engines.len(),
            ),
            (
                "thrusters",
                self.thrusters.len(),
                "placed thruster",
                design.thrusters.len(),
            ),
            ("wheels", self.wheels.len(), "wheel", design.wheels.len()),
            (
                "steering",
                self.steering.len(),
                "wheel",
                design.wheels.len(),
            ),
        ];
        let (list, given, part, needed) = lists
            .into_iter()
            .find(|&(_, given, _, needed)| given != 0 && given != needed)?;
        let fix = if needed == 0 {
            "leave it out"
        } else {
            "give one for each, in the order of the vehicle's file"
        };
        Some(format!(
            "has {given} value(s) in `{list}`, and the vehicle has {needed} {part}(s); {fix}"
        ))
    }

    fn clash(&self, design: &Design) -> Option<String> {
        let has_free_thrusters = design.ideal_thrusters.is_some()
            || (self.thrusters.is_empty() && !design.thrusters.is_empty());
        let has_idle_torque =
            self.torque != DVec3::ZERO && self.names_propulsion() && !has_free_thrusters;
        let has_steered_wheels = design.wheels.iter().any(|wheel| wheel.is_steered());
        let (steered_by, steering_list) = if has_steered_wheels {
            ("`steering`", &self.steering)
        } else {
            ("`wheels`", &self.wheels)
        };
        let (whole, named) = if self.throttle != 0.0 && !self.engines.is_empty() {
            ("throttle", "`engines`")
        } else if has_idle_torque {
            ("torque", "the actuators that would give it")
        } else if self.drive != 0.0 && !self.wheels.is_empty() {
            ("drive", "`wheels`")
        } else if self.steer != 0.0 && !steering_list.is_empty() {
            ("steer", steered_by)
        } else {
            return None;
        };
        Some(format!(
            "has both `{whole}` and {named}; leave one of them out"
        ))
    }
}
