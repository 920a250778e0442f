//! Charts of a recording, for the debrief and the replay.

use crate::game::ui::theme::chart;
use crate::game::ui::theme::metres;
use bevy::prelude::*;
use bevy_egui::egui::Ui;
use lowgate_sim::Recording;

pub fn charts(ui: &mut Ui, recording: &Recording, width: f32, height: f32, cursor: Option<f32>) {
    let (frame, size, end) = (
        recording.frame(),
        [width, height],
        recording.state(usize::MAX).tick as usize / 2,
    );
    let series = |value: &dyn Fn(&lowgate_sim::State) -> f64| {
        (0..=300)
            .map(|i| value(recording.state(i * end / 300)))
            .collect::<Vec<_>>()
    };
    let speed = |value: f64| format!("{value:.1} m/s");
    if recording.state(0).propellant == 0.0 {
        return chart(
            ui,
            "Speed",
            &series(&|state| state.velocity.length()),
            speed,
            size,
            cursor,
        );
    }
    chart(
        ui,
        "Height",
        &series(&|state| state.altitude.max(0.0)),
        metres,
        size,
        cursor,
    );
    chart(
        ui,
        "Sink rate",
        &series(&|state| frame.motion(state).sink_speed),
        speed,
        size,
        cursor,
    );
    chart(
        ui,
        "Throttle",
        &series(&|state| 100.0 * state.throttle),
        |value| format!("{value:.0}%"),
        size,
        cursor,
    );
}
