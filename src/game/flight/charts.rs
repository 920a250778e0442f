//! Charts of a recording, for the debrief and the replay, from evenly spaced samples of its states.

use crate::game::ui::theme::{chart, metres};
use bevy_egui::egui::Ui;
use lowgate_sim::{Recording, State};

/// Each chart's line has this many segments, however long the recording is.
const SEGMENTS: usize = 300;
const TICKS_PER_STEP: usize = 2;

/// `width` and `height` are each chart's, in points. `cursor` is a share of the recording.
pub fn charts(ui: &mut Ui, recording: &Recording, width: f32, height: f32, cursor: Option<f32>) {
    let size = [width, height];
    let is_rover = recording.state(0).parts.engines.is_empty();
    if is_rover {
        let speeds = sample(recording, |state| state.velocity.length());
        chart(ui, "Speed", &speeds, metres_a_second, size, cursor);
        return;
    }
    let frame = recording.frame();
    let heights = sample(recording, |state| state.altitude.max(0.0));
    let sinks = sample(recording, |state| frame.motion(state).sink_speed);
    let throttles = sample(recording, |state| 100.0 * state.throttle);
    chart(ui, "Height", &heights, metres, size, cursor);
    chart(ui, "Sink rate", &sinks, metres_a_second, size, cursor);
    chart(ui, "Throttle", &throttles, percent, size, cursor);
}

fn sample(recording: &Recording, value: impl Fn(&State) -> f64) -> Vec<f64> {
    let last_state = recording.state(usize::MAX);
    let last_step = last_state.tick as usize / TICKS_PER_STEP;
    (0..=SEGMENTS)
        .map(|point| value(recording.state(point * last_step / SEGMENTS)))
        .collect()
}

fn metres_a_second(value: f64) -> String {
    format!("{value:.1} m/s")
}

fn percent(value: f64) -> String {
    format!("{value:.0}%")
}
