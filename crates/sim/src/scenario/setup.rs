//! A scenario with its vehicle and Moon, and the start of each episode.

use super::{Frame, Scenario};
use crate::ground::{Ground, Shared};
use crate::vehicle::Vehicle;
use crate::{Result, State};
use glam::{DMat3, DQuat, DVec3};
use lowgate_terrain::export::{Export, Layer};
use lowgate_terrain::random::Random;
use lowgate_terrain::{Moon, Site, World};
use std::sync::{Arc, OnceLock};

/// Everything that episodes share. It is cheap to clone.
#[derive(Clone)]
pub struct Setup(Arc<Parts>);

struct Parts {
    scenario: Scenario,
    vehicle: Vehicle,
    moon: Arc<Moon>,
    site: Site,
    ground: Arc<Shared>,
    /// The target, or the middle of the region that targets are scattered over.
    chosen: OnceLock<Site>,
}

impl Setup {
    /// Lays the scenario's own world settings over `world`, and loads its vehicle.
    pub fn new(scenario: Scenario, world: World) -> Result<Self> {
        let (vehicle, mut changes) = (Vehicle::load(&scenario.vehicle)?, scenario.world.clone());
        if changes.contains_key("preset") {
            changes.entry("seed").or_insert((world.seed as i64).into());
        }
        let mut moon = Moon::new(world.with(changes.clone())?)?;
        // Features that a scenario places are relative to its site, wherever that is.
        let site = scenario.site.or(moon.measured_site()).unwrap_or_default();
        let features = changes.iter_mut().filter(|(key, _)| ["crater", "boulder", "pad"].contains(&key.as_str()));
        let mut moved = false;
        for feature in
            features.filter_map(|(_, list)| list.as_array_mut()).flatten().filter_map(toml::Value::as_table_mut)
        {
            feature.entry("site").or_insert(vec![site.latitude(), site.longitude()].into());
            moved = site != Site::default();
        }
        if moved {
            moon = Moon::new(world.with(changes)?)?;
        }
        Self::on(Arc::new(moon), scenario, vehicle)
    }

    /// On a Moon that exists already, ignoring the scenario's world settings.
    #[doc(hidden)]
    pub fn on(moon: Arc<Moon>, scenario: Scenario, vehicle: Vehicle) -> Result<Self> {
        vehicle.validate(&scenario.vehicle)?;
        scenario.validate(&vehicle)?;
        let site = scenario.site.or(moon.measured_site()).unwrap_or_default();
        Ok(Self(Arc::new(Parts { scenario, vehicle, moon, site, ground: Arc::default(), chosen: OnceLock::new() })))
    }

    /// The task.
    pub fn scenario(&self) -> &Scenario {
        &self.0.scenario
    }

    /// The ground.
    pub fn moon(&self) -> &Arc<Moon> {
        &self.0.moon
    }

    /// The site that targets are chosen around.
    pub fn site(&self) -> Site {
        self.0.site
    }

    #[doc(hidden)]
    pub fn vehicle(&self) -> &Vehicle {
        &self.0.vehicle
    }

    pub(crate) fn ground(&self) -> Ground {
        Ground::sharing(self.moon().clone(), self.0.ground.clone())
    }

    /// A site that was given, or that an elevation model implies, is kept to.
    fn target(&self, random: &mut Random) -> Site {
        let scatter = self.scenario().target.scatter;
        let (east, north) = (random.range(-scatter, scatter), random.range(-scatter, scatter));
        if scatter == 0.0 || self.scenario().site.or(self.moon().measured_site()).is_some() {
            return *self.0.chosen.get_or_init(|| self.survey(self.site()));
        }
        self.survey(Site::beneath(self.0.chosen.get_or_init(|| self.level_region(scatter)).direction(east, north)))
    }

    /// The middle of the most level square of half-side `scatter` near the site. The site itself may
    /// be on the wall of a large crater, where no spot is safe.
    fn level_region(&self, scatter: f64) -> Site {
        const WINDOW: usize = 25;
        let mut map = Export::default();
        (map.site, map.size, map.spacing, map.layer) =
            (self.site(), 5 * WINDOW, scatter.clamp(200.0, 50_000.0) / 10.0, Layer::Slope);
        let Ok(slopes) = map.values_alone(self.moon()) else { return map.site };
        let steepness = |&(i, j): &(usize, usize)| {
            (0..WINDOW * WINDOW).map(|k| slopes[(j + k / WINDOW) * map.size + i + k % WINDOW].powi(4)).sum::<f32>()
        };
        let corners = (0..=4 * WINDOW).step_by(5).flat_map(|j| (0..=4 * WINDOW).step_by(5).map(move |i| (i, j)));
        let metres = |index: usize| (index as f64 - 2.0 * WINDOW as f64) * map.spacing;
        corners
            .min_by(|a, b| steepness(a).total_cmp(&steepness(b)))
            .map_or(map.site, |(i, j)| Site::beneath(map.site.direction(metres(i), -metres(j))))
    }

    /// The safest spot near `nominal`, as a survey from orbit would choose it.
    fn survey(&self, nominal: Site) -> Site {
        // Metres that must be safe, and that should be open, so that it is no pocket in a crater.
        const ROOM: usize = 3;
        const SURROUNDINGS: usize = 18;
        let mut map = Export::default();
        (map.site, map.spacing, map.layer, map.rocks) = (nominal, 1.0, Layer::Hazard, true);
        map.size = 2 * (self.scenario().target.survey as usize + SURROUNDINGS) + 1;
        let (size, middle) = (map.size, (map.size / 2) as f64);
        let Some(Ok(hazard)) = (self.scenario().target.survey >= 1.0).then(|| map.values_alone(self.moon())) else {
            return nominal;
        };
        let cost = |&(i, j): &(usize, usize)| {
            let hazard = &hazard;
            let around = |reach: usize| {
                [j - reach, j, j + reach]
                    .into_iter()
                    .flat_map(move |row| [i - reach, i, i + reach].map(|column| hazard[row * size + column]))
            };
            f64::from(
                around(ROOM).fold(0.0, f32::max)
                    + around(SURROUNDINGS / 2).chain(around(SURROUNDINGS)).sum::<f32>() / 12.0,
            ) + 0.1 * (i as f64 - middle).hypot(j as f64 - middle) / middle
        };
        let spots =
            (SURROUNDINGS..size - SURROUNDINGS).flat_map(|j| (SURROUNDINGS..size - SURROUNDINGS).map(move |i| (i, j)));
        let best = spots.map(|spot| (cost(&spot), spot)).min_by(|a, b| a.0.total_cmp(&b.0));
        best.map_or(nominal, |(_, (i, j))| Site::beneath(nominal.direction(i as f64 - middle, middle - j as f64)))
    }

    /// The frame and first state of an episode.
    pub(crate) fn begin(&self, seed: u64, ground: &mut Ground) -> (Frame, State) {
        let (Scenario { start, dispersion, .. }, mut random) = (self.scenario(), Random::new(seed, "start"));
        let target = self.target(&mut random);
        let frame = Frame::new(target, ground.height(target.up(), 0.0));
        let mut jitter = |most: f64| DVec3::from([(); 3].map(|()| random.range(-most, most)));
        let [shift, kick, lean, turn, weight] = [
            dispersion.position,
            dispersion.velocity,
            dispersion.attitude.to_radians(),
            dispersion.heading,
            dispersion.mass,
        ]
        .map(&mut jitter);

        // The approach is laid out heading along +x, then bent over the Moon and turned to its heading.
        let course = DQuat::from_rotation_z((90.0 - start.heading - turn.x).to_radians());
        let along = |range: f64| course * DQuat::from_rotation_y(-range / frame.radius);
        let over = |range: f64| along(range) * DVec3::new(shift.x, shift.y, frame.radius) - DVec3::Z * frame.radius;
        let mut state = State { throttle: start.throttle, ..State::default() };
        let (standing, mut range) = (self.vehicle().standing_height(), start.range);
        if start.height == 0.0 {
            let span = self.vehicle().lander().map_or(2.0, |lander| lander.gear.radius);
            // A rover is not set down on a rock or a cliff.
            range += (0..60)
                .map(f64::from)
                .find(|back| self.vehicle().lander().is_some() || is_open(ground, frame.to_moon(over(range + back))))
                .unwrap_or(0.0);
            let (spot, to_local) = (frame.to_moon(over(range)), frame.site.axes().transpose());
            let up = to_local * ground.normal(spot, span, 0.0);
            let left = up.cross(along(range) * DVec3::X).normalize();
            state.attitude = DQuat::from_mat3(&DMat3::from_cols(left.cross(up), left, up));
            let feet = (0..4).map(|i| match self.vehicle() {
                Vehicle::Lander(lander) => lander.pad(i, 0.0),
                Vehicle::Rover(rover) => rover.hub(i, rover.sag()) - DVec3::Z * rover.wheel_radius,
            });
            let lowest = feet.fold(f64::INFINITY, |lowest, foot| {
                lowest.min(ground.gap(frame.to_moon(over(range) + state.attitude * foot), 0.0))
            });
            state.position = over(range) - frame.up(over(range)) * lowest;
        } else {
            // Close in, the height is over the ground there if that is higher than the target.
            let rise = -ground.gap(frame.to_moon(over(range)), 0.1 * start.height);
            let height = (start.height
                + shift.z.clamp(-0.2 * start.height, 0.2 * start.height)
                + if range < 20_000.0 { rise.max(0.0) } else { 0.0 })
            .max(rise + 0.3 * start.height);
            state.position = over(range) + frame.up(over(range)) * (height + standing);
            state.velocity = along(range) * (DVec3::new(start.speed, 0.0, -start.sink) + kick);
            state.attitude =
                along(range) * DQuat::from_rotation_y(-start.pitch.to_radians()) * DQuat::from_scaled_axis(lean);
        }
        match self.vehicle() {
            Vehicle::Lander(lander) => {
                state.propellant = start.propellant.unwrap_or(lander.propellant);
                state.mass = lander.dry_mass * (1.0 + weight.x) + state.propellant;
            }
            Vehicle::Rover(rover) => (state.mass, state.stroke) = (rover.mass * (1.0 + weight.x), [rover.sag(); 4]),
        }
        (frame, state)
    }
}

fn is_open(ground: &mut Ground, spot: DVec3) -> bool {
    let mut clear = ground.normal(spot, 1.5, 0.4).dot(spot.normalize()) > 0.98;
    ground.stones_within(spot, 2.5, 0.0, |stone| clear &= stone.rock.height < 0.15);
    clear
}
