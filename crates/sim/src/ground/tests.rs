use super::Ground;
use lowgate_terrain::{Moon, RADIUS, Site, World};
use std::sync::Arc;

/// Worlds within the limits of a world file, each as rough below 0.4 m as one kind of setting makes it.
const WORLDS: [&str; 11] = [
    "",
    "preset = 'luna'",
    "geology = 2\ncrater_density = 4.0\ncraters = { min_diameter = 1.0, wear = 0.1 }",
    "preset = 'highland'\ncrater_density = 4.0\ncraters = { min_diameter = 1.0, wear = 0.1 }",
    "fbm = { wavelength = 0.3, amplitude = 3.0 }",
    "roughness = 5.0\ndistortion = 3.0\nfbm = { noise = 'ridged', wavelength = 4.0, amplitude = 5.0, persistence = 0.9 }",
    "ridged = { noise = 'simplex', wavelength = 0.2, amplitude = 2.0 }",
    "contrast = 4.0\nlevels = { black = 0.47, white = 0.53 }\nridged.amplitude = 0.6",
    "scale = 0.1\nfbm.amplitude = 500.0",
    "micro_craters = { size = 20.0, ancient = 3.0, recent = 3.0 }",
    "crater = [{ radius = 0.3, depth = 0.0, rim_height = 40.0 }]",
];

/// The ceiling of the rocks where there are none.
const NO_ROCKS: f64 = 0.0;

#[test]
fn what_is_called_clear_is_above_the_finest_ground_in_any_world() {
    let site = Site::default();
    for text in WORLDS {
        let world = World::parse(&format!("rocks.enabled = false\n{text}"), "test").unwrap();
        let mut ground = Ground::new(Arc::new(Moon::new(world).unwrap()));
        for index in 0..10_000 {
            let up = site.direction(
                0.07 * f64::from(index % 100) - 3.5,
                0.07 * f64::from(index / 100) - 3.5,
            );
            let on_the_ground = up * (RADIUS + ground.height(up, 0.0));
            assert!(!ground.is_clear(on_the_ground, 0.0, NO_ROCKS), "{text}");
        }
    }
}

#[test]
fn on_the_usual_ground_two_metres_up_is_known_to_be_clear() {
    let world = World::parse("rocks.enabled = false", "test").unwrap();
    let mut ground = Ground::new(Arc::new(Moon::new(world).unwrap()));
    let up = Site::default().up();
    let two_metres_up = up * (RADIUS + ground.height(up, 0.0) + 2.0);
    assert!(ground.is_clear(two_metres_up, 0.0, NO_ROCKS));
    assert_eq!(ground.steep_relief(), 0.0);
}

#[test]
fn both_bounds_rise_to_a_boulder_as_a_vehicle_comes_up_to_it() {
    const HEIGHT: f64 = 9.0;
    const HULL_RADIUS: f64 = 3.0;
    let text =
        format!("rocks.enabled = false\nboulder = [{{ diameter = 1.0, height = {HEIGHT} }}]");
    let world = World::parse(&text, "test").unwrap();
    let mut ground = Ground::new(Arc::new(Moon::new(world).unwrap()));
    let site = Site::default();
    let top = RADIUS + ground.height(site.up(), 0.0) + HEIGHT;
    for step in (0..400).rev() {
        let distance = 0.25 * f64::from(step);
        let position = site.direction(distance, 0.0) * top;
        let ceiling = ground.ceiling_within(position, HULL_RADIUS);
        assert!(ceiling > top - 0.1 || distance > HULL_RADIUS, "{distance}");
        assert!(
            ceiling < top - HEIGHT || distance < 2.0 * HULL_RADIUS,
            "{distance}"
        );
        assert!(ground.tallest_rock(position) >= HEIGHT);
    }
}
