//! The date, which places the Sun and the Earth for as long as there is one.

use super::screen::Screen;
use super::ui::is_photo_mode;
use crate::step::Step;
use bevy::math::DVec3;
use bevy::prelude::*;
use lowgate::moon::{Earth, Firmament, Sun};
use lowgate_sim::Scenario;
use lowgate_terrain::Site;
use lowgate_terrain::sky::{Date, Sky};

#[derive(Resource, Default)]
pub struct Clock {
    /// Without one, the sun is placed by hand or by a scenario's angles.
    pub date: Option<Date>,
    /// The seconds that pass in each real second. The clock runs only in the explorer.
    pub speed: f64,
    /// Time that has passed and is less than a date's whole second.
    spare_seconds: f64,
}

impl Clock {
    pub fn stopped_at(date: Option<Date>) -> Self {
        Self { date, ..default() }
    }

    fn advance(&mut self, real_seconds: f64) {
        let Some(date) = &mut self.date else {
            return;
        };
        let seconds = self.spare_seconds + self.speed * real_seconds;
        *date = date.plus_seconds(seconds as i64);
        self.spare_seconds = seconds.fract();
    }
}

/// The direction of the sun in a scenario whose target is at `site`.
pub fn sun_of(scenario: &Scenario, site: &Site) -> DVec3 {
    match scenario.date {
        Some(date) => Sky::at(date).sun,
        None => site.toward(scenario.sun.azimuth, scenario.sun.elevation),
    }
}

pub fn plugin(app: &mut App) {
    let update = (
        run.run_if(in_state(Screen::Explore))
            .run_if(not(is_photo_mode)),
        place_sun_and_earth,
    )
        .chain()
        .after(Step::Look)
        .before(Step::Dress);
    app.add_systems(Update, update);
}

fn run(mut clock: ResMut<Clock>, time: Res<Time<Real>>) {
    clock.advance(time.delta_secs_f64());
}

fn place_sun_and_earth(
    clock: Res<Clock>,
    mut sun: ResMut<Sun>,
    mut earth: ResMut<Earth>,
    mut firmament: ResMut<Firmament>,
) {
    let sky = clock.date.map(Sky::at);
    earth.set_if_neq(sky.map_or(default(), |sky| Earth(sky.earth)));
    if let Some(sky) = sky {
        *firmament = sky.into();
        sun.set_if_neq(Sun(sky.sun));
    }
}
