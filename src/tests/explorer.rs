//! The explorer's clock, its names of places, and the lab's choice of geology.

use super::game::Game;
use crate::game::app::Opening;
use crate::game::explorer::Lab;
use crate::game::flight::Session;
use bevy::math::{DVec3, Vec2};
use bevy::prelude::KeyCode;
use lowgate::moon::{Earth, Ground, Sun};
use lowgate_terrain::sky::{Date, Sky};
use lowgate_terrain::{RADIUS, World, places};
use serde_json::Value;
use std::time::Duration;

fn exploring(preset: &str) -> Game {
    Game::start(World::preset(preset).unwrap(), Opening::Explore(None))
}

fn date_in(frame: &Value) -> Date {
    serde_json::from_value(frame["date"].clone()).unwrap()
}

#[test]
fn the_clock_is_set_and_run_and_a_landing_keeps_its_date() {
    let mut game = exploring("regolith");
    game.type_into("Date", "1969-07-24 12:00");
    let set = date_in(&game.enter());
    assert_eq!(set.to_string(), "1969-07-24T12:00:00Z");
    assert_eq!(date_in(&game.wait(10)), set);

    game.click("1 h");
    let before = date_in(&game.wait(1));
    let a_second_later = date_in(&game.wait(10));
    assert_eq!(a_second_later, before.plus_seconds(3600));
    let sky = Sky::at(a_second_later);
    assert_eq!(*game.resource::<Sun>(), Sun(sky.sun));
    assert_eq!(*game.resource::<Earth>(), Earth(sky.earth));

    game.click("Land here");
    let flying = date_in(&game.until("the flight", |frame| frame["screen"] == "Flight"));
    assert_eq!(date_in(&game.wait(10)), flying);
    let setup = game.resource::<Session>().simulation.setup();
    assert_eq!(setup.scenario().date, Some(flying));
}

#[test]
fn the_night_can_be_skipped() {
    let mut game = exploring("regolith");
    game.type_into("Date", "1969-07-15");
    game.enter();
    assert!(game.resource::<Sun>().0.x < 0.0);
    game.click("Next morning");
    assert!((0.15..0.25).contains(&game.resource::<Sun>().0.x));
}

#[test]
fn a_suggested_place_is_flown_to_and_named_until_names_are_turned_off() {
    let is_copernicus = |place: &&places::Place| place.name == "Copernicus";
    let copernicus = places::all().iter().find(is_copernicus).unwrap();
    let is_named = |frame: &Value| {
        frame["labels"]
            .as_array()
            .unwrap()
            .contains(&"Copernicus".into())
    };

    let mut game = exploring("luna");
    game.type_into("Destination", "copern");
    game.click("Copernicus");
    let arrived = game.wait(80);
    let camera: DVec3 = serde_json::from_value(arrived["camera"].clone()).unwrap();
    let distance = camera.distance(copernicus.site.up() * RADIUS);
    assert!(
        (1.2..1.7).contains(&(distance / copernicus.size)),
        "{distance}"
    );
    assert!(is_named(&arrived));
    game.click("Names");
    assert!(!is_named(&game.wait(1)));
}

#[test]
fn a_moon_without_the_real_places_has_no_names() {
    let frame = exploring("moon").wait(1);
    assert_eq!(frame["labels"], serde_json::json!([]));
    assert!(frame["buttons"]["Names"].is_null());
}

#[test]
fn the_lab_chooses_the_geology_and_offers_only_what_can_be_had() {
    let mut game = exploring("moon");
    let wait_for = |game: &mut Game, geology: u32, landmarks: bool| {
        game.until("the new Moon", |frame| {
            // It is built on another thread, which frames would otherwise outrun.
            std::thread::sleep(Duration::from_millis(20));
            frame["geology"] == geology && frame["landmarks"] == landmarks
        });
    };
    game.click("Terrain lab");
    assert!(game.wait(3)["buttons"]["landmarks"].is_null());
    game.click("geology 2");
    wait_for(&mut game, 2, false);
    game.click("landmarks");
    wait_for(&mut game, 2, true);
    game.click("relief");
    assert!(game.wait(3)["buttons"]["relief.amplitude"].is_array());
    assert!(game.wait(3)["buttons"]["relief.mare_cover"].is_null());
    game.click("geology 1");
    wait_for(&mut game, 1, false);
    assert!(game.wait(3)["buttons"]["relief.mare_cover"].is_array());
}

#[test]
fn the_lab_opens_near_the_ground_says_when_it_rebuilds_and_undoes_a_step_at_a_time() {
    let mut game = exploring("regolith");
    game.click("Terrain lab");
    let ground = Ground::new(game.resource::<Ground>().moon().clone());
    game.until("the ground come near", |frame| {
        ground.clearance(serde_json::from_value(frame["camera"].clone()).unwrap()) < 13.0
    });
    let world = |game: &Game| game.resource::<Lab>().world.clone();
    let first = world(&game);
    game.click("geology 2");
    let second = world(&game);
    game.point_at("roughness");
    game.hold_mouse();
    game.move_pointer(Vec2::new(990.0, 0.0));
    game.move_pointer(Vec2::new(1000.0, 0.0));
    game.release_mouse();
    let third = world(&game);
    assert!(first != second && second != third);

    for (button, expected) in [("Undo", &second), ("Undo", &first), ("Redo", &second)] {
        game.click(button);
        assert!(world(&game) == *expected, "{button}");
    }
    game.point_at("Redo");
    game.hold_mouse();
    game.let_go_of_mouse();
    game.until("the sign", |frame| {
        frame["buttons"]["Rebuilding the ground"].is_array()
    });
    assert!(world(&game) == third);
}

#[test]
fn every_debug_view_has_a_legend() {
    use KeyCode::{Digit1, Digit2, Digit3, Digit4, Digit5, Digit6, Digit7};
    let mut game = exploring("regolith");
    for key in [
        Digit2, Digit3, Digit3, Digit4, Digit5, Digit6, Digit7, Digit1,
    ] {
        let has_legend = game.press(&[key])["buttons"]["Legend"].is_array();
        assert_eq!(has_legend, key != Digit1, "{key:?}");
    }
}
