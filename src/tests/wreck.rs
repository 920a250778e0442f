//! Wreckage as a replay shows it: paused, and scrubbed to and fro.

use crate::craft::{Fragment, Pose};
use crate::offscreen::Offscreen;
use bevy::math::DVec3;
use bevy::prelude::*;
use lowgate::moon::{Ground, Placed, Quality, Streaming, Sun};
use lowgate_sim::{Scenario, Setup, Simulation};

#[test]
fn fragments_stand_still_in_a_pause_and_come_back_to_the_same_places_after_a_scrub() {
    let setup = Setup::new(Scenario::load("rover-traverse").unwrap(), default()).unwrap();
    let simulation = Simulation::new(&setup, 1);
    let states = [simulation.state(); 2];
    let intact = Pose::between(&setup, simulation.frame(), states, 0.0, 0.0, None);
    let ground = Ground::new(setup.moon().clone());
    let streaming = Streaming::with_workers(0);
    let mut studio = Offscreen::new(ground, Sun::default(), Quality::Low, streaming, None);
    let mut places_at = |seconds: f64| -> Vec<DVec3> {
        let wrecked = Some(seconds);
        studio
            .act_out([Pose {
                wrecked,
                ..intact.clone()
            }])
            .unwrap();
        let world = studio.app.world_mut();
        let mut fragments = world.query_filtered::<&Placed, With<Fragment>>();
        fragments.iter(world).map(|place| place.0).collect()
    };

    let first = places_at(4.0);
    assert_eq!(places_at(4.0), first);
    assert_ne!(places_at(0.5), first);
    let again = places_at(4.0);
    assert_eq!(again.len(), 12);
    for place in again {
        assert!(first.iter().any(|before| before.distance(place) < 0.01));
    }
}
