//! The cockpit, photo mode, and what the vehicle hides.

use super::flying;
use super::game::{Game, number};
use crate::craft::{Shown, Silhouette};
use bevy::math::DVec3;
use bevy::prelude::*;
use lowgate_sim::{ControllerKind, Scenario};
use lowgate_terrain::World;

fn over_smooth_ground(scenario: &str, controller: Option<ControllerKind>) -> Game {
    let smooth = "preset = 'regolith'\ncraters.enabled = false\nrocks.enabled = false";
    let world = World::parse(smooth, "test").unwrap();
    let mut game = flying(Scenario::load(scenario).unwrap(), world, controller);
    game.until("the flight begin", |frame| {
        number(frame, "/state/tick") > 0.0
    });
    game
}

/// Holds the first key while `error` is over a small limit, and the second while it is under minus that.
fn steer(game: &mut Game, keys: [KeyCode; 2], error: f64) {
    for (key, is_wanted) in keys.into_iter().zip([error > 0.25, error < -0.25]) {
        if is_wanted {
            game.hold(key);
        } else {
            game.release(key);
        }
    }
}

#[test]
fn low_gate_is_landed_near_its_target_by_the_cockpits_instruments_alone() {
    let mut game = over_smooth_ground("low-gate", None);
    let mut frame = game.press(&[KeyCode::KeyC, KeyCode::F2]);
    assert_eq!(frame["cockpit"]["has_contact"], false);
    while frame["result"].is_null() && frame["cockpit"]["has_contact"] == false {
        let read = |name: &str| number(&frame, &format!("/cockpit/{name}"));
        let below = read("target_below").to_radians();
        let right = read("target_right").to_radians();
        let lean = |index: usize| read(&format!("attitude/{index}"));
        let attitude = bevy::math::DQuat::from_array([0, 1, 2, 3].map(lean));
        let up = attitude.inverse() * DVec3::Z;

        let ahead = (below - up.x.asin()).cos() * right.cos();
        let to_go = DVec3::new(ahead, -right.sin(), 0.0).normalize() * read("target_range");
        let is_near = read("target_range") < 12.0;
        let wanted = (0.055 * to_go).clamp_length_max(17.0) * f64::from(!is_near);
        // Leaning takes a while, so the lean that the ball shows is allowed for.
        let too_slow = wanted.x - read("speed_ahead") + 5.0 * up.x;
        let too_far_right = wanted.y - read("speed_left") + 5.0 * up.y;
        let height = if is_near { 0.0 } else { 15.0 };
        let wanted_climb = (-0.06 * (read("altitude") - height)).max(-4.0) - f64::from(is_near);
        let too_low = wanted_climb - read("climb");
        steer(&mut game, [KeyCode::KeyW, KeyCode::KeyS], too_slow);
        steer(&mut game, [KeyCode::KeyA, KeyCode::KeyD], too_far_right);
        steer(&mut game, [KeyCode::Space, KeyCode::ShiftLeft], too_low);
        frame = game.wait(1);
    }
    assert_eq!(frame["cockpit"]["has_contact"], true, "{frame}");
    steer(&mut game, [KeyCode::KeyW, KeyCode::KeyS], 0.0);
    steer(&mut game, [KeyCode::KeyA, KeyCode::KeyD], 0.0);
    steer(&mut game, [KeyCode::Space, KeyCode::ShiftLeft], 0.0);
    assert_eq!(game.outcome(), "landed");
    assert!(number(&game.wait(1), "/cockpit/target_range") < 20.0);
}

fn is_hidden(In((eye, place)): In<(DVec3, DVec3)>, silhouette: Silhouette) -> bool {
    silhouette.hides(eye, place)
}

#[test]
fn the_lander_hides_what_is_behind_it_and_the_cabin_all_but_its_window() {
    let mut game = over_smooth_ground("hover", Some(ControllerKind::Autopilot));
    let eye = |game: &mut Game| serde_json::from_value(game.wait(1)["camera"].clone()).unwrap();
    game.press(&[KeyCode::KeyP]);
    let pose = game.resource::<Shown>().0.clone().unwrap();
    let chase: DVec3 = eye(&mut game);
    let to_lander = pose.position() - chase;
    let aside = pose.rotation() * DVec3::Y * 15.0;
    assert!(game.run(is_hidden, (chase, chase + 2.0 * to_lander)));
    assert!(!game.run(is_hidden, (chase, chase + 2.0 * to_lander + aside)));
    assert!(!game.run(is_hidden, (chase, chase + 0.5 * to_lander)));

    game.press(&[KeyCode::KeyC]);
    let seat: DVec3 = eye(&mut game);
    let looking = |left: f64| seat + pose.rotation() * DVec3::new(100.0, left, -50.0);
    assert!(!game.run(is_hidden, (seat, looking(0.0))));
    assert!(game.run(is_hidden, (seat, looking(-90.0))));
}

#[test]
fn photo_mode_stops_the_flight_frees_the_camera_and_gives_both_back() {
    let mut game = over_smooth_ground("low-gate", Some(ControllerKind::Autopilot));
    let begun = game.press(&[KeyCode::F2, KeyCode::F4]);
    game.hold(KeyCode::KeyW);
    game.hold(KeyCode::Equal);
    let moved = game.wait(10);
    game.release(KeyCode::KeyW);
    game.release(KeyCode::Equal);
    assert_eq!(moved["state"], begun["state"]);
    assert_ne!(moved["camera"], begun["camera"]);
    assert!(number(&moved, "/field_of_view") < 20.0);
    assert!(moved["buttons"]["Save"].is_array() && moved["buttons"]["Resume"].is_null());

    // With no tiles coming, the picture is never taken.
    assert!(game.press(&[KeyCode::F12])["buttons"]["Save"].is_null());
    assert!(game.press(&[KeyCode::Escape])["buttons"]["Save"].is_array());

    let back = game.press(&[KeyCode::Escape]);
    assert!(back["paused"] == true && back["buttons"]["Save"].is_null());
    assert_eq!(back["state"]["tick"], begun["state"]["tick"]);
    assert_eq!(number(&back, "/field_of_view").round(), 50.0);
}
