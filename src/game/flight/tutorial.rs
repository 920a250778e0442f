//! The tutorial's prompts, each shown until the player has done what it asks.

use super::session::Session;
use crate::game::actions::Action;
use crate::game::store::Settings;
use bevy::prelude::*;

fn is_tutorial(session: &Session) -> bool {
    session.mission.name.as_deref() == Some("tutorial")
        && session.simulation.result().is_none()
        && session.is_players()
}

pub fn advance(mut session: ResMut<Session>) {
    let (state, frame) = (session.simulation.state(), session.simulation.frame());
    let (motion, range) = (frame.motion(state), frame.range(state.position, default()));
    let done = match session.lesson {
        0 => motion.sink_speed > 1.0,
        1 => motion.sink_speed < 0.3,
        2 => motion.lateral_speed > 2.5 || range < 20.0,
        3 => range < 22.0,
        4 => motion.lateral_speed < 0.6,
        5 => state.altitude < 8.0,
        _ => false,
    };
    if done && is_tutorial(&session) {
        session.lesson += 1;
    }
}

pub fn prompt(session: &Session, settings: &Settings) -> Option<String> {
    let [forward, back, up, down, hover] = [
        Action::Forward,
        Action::Back,
        Action::Up,
        Action::Down,
        Action::Hover,
    ]
    .map(|action| settings.label(action));
    let words = match session.lesson {
        0 => format!("You are hovering. SINK is how fast you are coming down. Hold {down} until it reads 1 m/s."),
        1 => format!("The lander keeps the sink rate that you leave it with. Hold {up} to bring it back to zero."),
        2 => format!("To move, you lean. Hold {forward} until DRIFT reads 3 m/s, then let go."),
        3 => "There is no air to slow you, so the drift goes on. Coast until the target ring is 20 m away.".into(),
        4 => format!("Now stop: hold {back} to lean against the drift, or press {hover} and the lander will do it."),
        5 => format!("Hold {down} for a moment to start down. The sink eases off by itself near the ground."),
        _ => "Touch down with SINK under 3 and DRIFT under 1.2. The engine stops by itself.".into(),
    };
    is_tutorial(session).then(|| format!("{} of 7.  {words}", session.lesson + 1))
}
