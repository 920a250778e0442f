//! A scenario with its vehicle and Moon.

use super::Scenario;
use crate::Result;
use crate::ground::{Ground, Shared};
use crate::vehicle::Vehicle;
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
        Ok(Self(Arc::new(Parts { scenario, vehicle, moon, site, ground: Shared::for_many(), chosen: OnceLock::new() })))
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

    pub(super) fn chosen(&self) -> &OnceLock<Site> {
        &self.0.chosen
    }

    pub(crate) fn ground(&self) -> Ground {
        Ground::sharing(self.moon().clone(), self.0.ground.clone())
    }
}
