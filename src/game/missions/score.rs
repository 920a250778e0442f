//! Grades a finished attempt.

use crate::game::flight::{Debrief, Line, Session};
use lowgate_sim::TICK;
use lowgate_sim::internal::Goal;

/// The player must have flown at least the last seconds for them to count.
const LEAST_FLOWN: f64 = 8.0;

/// `None` until the attempt has a verdict.
pub fn debrief(session: &Session) -> Option<Debrief> {
    let (simulation, result) = (&session.simulation, session.simulation.result()?);
    let (scenario, state) = (simulation.setup().scenario(), simulation.state());
    let line = |what, why, share: f64, out_of: u32| Line {
        what,
        why,
        points: (share.clamp(0.0, 1.0) * f64::from(out_of)).round() as u32,
        out_of,
    };
    let mut lines = Vec::new();
    if let Some((spec, touchdown)) = simulation.setup().vehicle().lander().zip(result.touchdown) {
        let share = |value: f64, limit: f64| (1.0 - value / limit) / 0.8;
        let (envelope, hover) = (
            &spec.envelope,
            spec.hover_time(state.mass, state.propellant, 1.62),
        );
        lines.push(line(
            "Sink",
            format!("{:.2} m/s, limit {}", touchdown.sink_speed, envelope.sink),
            share(touchdown.sink_speed, envelope.sink),
            200,
        ));
        lines.push(line(
            "Drift",
            format!(
                "{:.2} m/s, limit {}",
                touchdown.lateral_speed, envelope.lateral
            ),
            share(touchdown.lateral_speed, envelope.lateral),
            150,
        ));
        lines.push(line(
            "Tilt",
            format!("{:.1}°, limit {}°", touchdown.tilt, envelope.tilt),
            share(touchdown.tilt, envelope.tilt),
            100,
        ));
        if scenario.goal != Goal::Roam {
            lines.push(line(
                "Accuracy",
                format!("{:.1} m from the target", result.miss_distance),
                1.1 / (1.0 + result.miss_distance / 25.0),
                350,
            ));
            lines.push(line(
                "Fuel",
                format!("{hover:.0} s of hover left"),
                2.0 * state.propellant / (state.propellant + result.fuel_used).min(1500.0),
                200,
            ));
        }
        if session.flown[1] > 0.8 * session.flown[0].max(LEAST_FLOWN) {
            lines.push(line("Full manual", "no assist".into(), 1.0, 200));
        }
    } else {
        let seconds = result.ticks as f64 * TICK;
        lines.push(line(
            "Pace",
            format!("{seconds:.0} s for {:.0} m", scenario.start.range),
            scenario.start.range / 2.8 / seconds,
            1000,
        ));
    }
    let (earned, flew) = (
        lines.iter().map(|line| line.points).sum::<u32>(),
        session.is_players() && session.flown[0] >= LEAST_FLOWN,
    );
    let possible: u32 = lines.iter().map(|line| line.out_of).sum();
    let percent = if result.outcome.is_success() {
        (100 * earned / possible.min(1000)).max(1)
    } else {
        0
    };
    let grade = [(93, 'S'), (80, 'A'), (65, 'B'), (50, 'C'), (1, 'D')]
        .into_iter()
        .find(|step| percent >= step.0)
        .map_or('F', |step| step.1);
    Some(Debrief {
        score: if flew && percent > 0 { earned } else { 0 },
        grade: (flew || (percent == 0 && session.is_players())).then_some(grade),
        lines,
        new_best: false,
    })
}
