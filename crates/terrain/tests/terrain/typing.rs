//! Files and sites as people type them.

use crate::seeded;
use lowgate_terrain::{Site, World};
use proptest::prelude::*;

#[test]
fn a_site_is_read_in_any_usual_notation() {
    for text in [
        "-8.975,15.5",
        " −8.975 ,\u{a0}15.5 ",
        "–8.975 15.5",
        "-8.975; +15.5",
        "(-8.975, 15.5)",
        "-8.975°, 15.5°",
        "8.975°S, 15.5°E",
        "8.975s 15.5e",
        "8.975° South 15.5° East",
        "S 8.975 E 15.5",
        "15.5°E 8.975°S",
        "8.975S 344.5W",
        "8°58′30″S 15°30′E",
        "8°58'30\"S, 15°30'00''E",
        "-8° 58.5’ 15° 30’",
        "8 58 30 S 15 30 0 E",
        "-8:58:30, 15:30:00",
        "-8.975e0,1.55e1",
    ] {
        let site: Site = text.parse().unwrap_or_else(|error| panic!("{error}"));
        assert!(
            (site.latitude() + 8.975).hypot(site.longitude() - 15.5) < 1e-12,
            "{text} gave {site}"
        );
    }
    assert_eq!(
        "-0°30′, 0°15′W".parse::<Site>().unwrap(),
        Site::new(-0.5, -0.25).unwrap()
    );
    assert_eq!(
        "Apollo 15".parse::<Site>().unwrap(),
        "apollo15".parse().unwrap()
    );
}

#[test]
fn a_site_that_could_mean_two_places_is_refused() {
    for (text, fix) in [
        ("26,132, 3,634", "point, not a comma"),
        ("26,132 3,634", "point, not a comma"),
        ("26,5 3", "decimals with a point"),
        ("26° 3,5°", "decimals with a point"),
        ("-89 45,5°", "decimals with a point"),
        ("-8.9°S, 15.5°E", "not both"),
        ("8.9N, 15.5S", "the other east or west"),
        ("8°75′N, 15°E", "under 60"),
        ("8.5°30′N, 15°E", "not a site"),
        ("8 30 15", "not a site"),
        ("26.132", "LAT,LON"),
        ("95N 10E", "latitude 95"),
    ] {
        let message = text.parse::<Site>().expect_err(text).to_string();
        assert!(message.contains(fix), "{text}: {message}");
    }
}

#[test]
fn a_slip_of_typing_is_named() {
    for (line, cause) in [
        ("preset = ‘mare’", "curly quote"),
        ("preset = \"mare”", "curly quote"),
        ("preset = 'mare\u{200b}'", "invisible character (U+200B)"),
        ("roughness\u{a0}= 1.5", "invisible character (U+00A0)"),
        ("\u{feff}roughness = 1.5", "invisible character (U+FEFF)"),
        (
            "crater = [{ radius = 5, offset = [–20, 3] }]",
            "typographic minus",
        ),
        ("fbm = { amplitude = 0,250 }", "decimal comma; write 0.250"),
        ("crater = [{ radius = 12,5 }]", "decimal comma; write 12.5"),
        (
            "craters.max_diameter = 300 000",
            "thousands separator; write 300000",
        ),
        (
            "craters.max_diameter = 300'000",
            "thousands separator; write 300000",
        ),
        ("roughness = '1,5'", "decimal comma"),
        ("roughness = '1.5'", "number in quotes"),
        ("```toml", "Markdown fence"),
        (
            "crater = [{ radius = 5, offset = [1,000, 200] }]",
            "write 1000 if it marks thousands",
        ),
        ("fbm = { roughness = 2 }", "move `roughness` up"),
        ("roughness = .5", "digit on each side"),
        ("fbm.wavelength = 40 m", "no unit"),
        ("detail = False", "true or false"),
        ("roughness: 1.5", "not a colon"),
        ("roughness = 1.5 // rough", "comment starts with #"),
        (
            r#"dem = [{ file = "data\tiles\new.tif" }]"#,
            "single quotes",
        ),
        ("boulders = [{ diameter = 2.0 }]", "write [[boulder]]"),
        ("pad = { radius = 2.0 }", "write [[pad]]"),
        ("fbm = [{ octaves = 2 }]", "write [fbm]"),
        (
            "crater = [{ radius = 5, offset = [20] }]",
            "`crater.offset` needs 2 numbers and has 1",
        ),
        (
            "crater = [{ radius = 5, site = [26,1, 3,6] }]",
            "`crater.site`: a site is a name in quotes, or needs 2",
        ),
        ("crater = [{ depth = 5 }]", "`crater` has no `radius`"),
        (
            "dem = [{ file = 'a.png', range = [-1,500, 200] }]",
            "`dem.range` needs 2 numbers and has 3",
        ),
        (
            "levels = { black = 0.6, white = 0.5 }",
            "`levels.white` (0.5) must be at least",
        ),
        ("age.mare = 4.3", "`age.mare` (4.3) must not exceed"),
    ] {
        let message = World::parse(&format!("seed = 1 # “one”\n{line}\n"), "my.toml")
            .expect_err(line)
            .to_string();
        assert!(
            message.starts_with("my.toml, line 2:") && message.contains(cause),
            "{message}"
        );
    }
}

#[test]
fn presets_and_choices_are_read_in_any_letter_case() {
    let text = "preset = 'crater-yard'\nground = 'highland'\nfbm.noise = 'billow'\ncrater = [{ radius = 9, mode = 'blend' }]";
    let shouted = "preset = 'Crater Yard'\nground = 'HIGHLAND'\nfbm.noise = 'Billow'\ncrater = [{ radius = 9, mode = 'Blend' }]";
    assert_eq!(
        World::parse(shouted, "w").unwrap(),
        World::parse(text, "w").unwrap()
    );
}

#[test]
fn a_world_files_features_take_the_place_of_its_presets_as_they_did_when_it_was_stored() {
    let world = World::parse("preset = 'crater-yard'\ncrater = [{ radius = 9.0 }]", "w").unwrap();
    assert_eq!(world.to_toml().unwrap().matches("[[crater]]").count(), 1);
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn degrees_minutes_and_seconds_give_their_angle(arcseconds in -323_999..324_000_i32, west in any::<bool>()) {
        let size = arcseconds.abs();
        let angle = format!("{}°{}′{}″", size / 3600, size / 60 % 60, size % 60);
        let text = format!("{angle}{} {angle}{}", if arcseconds < 0 { 'S' } else { 'N' }, if west { 'W' } else { 'E' });
        let site: Site = text.parse().unwrap();
        prop_assert!((site.latitude() * 3600.0 - f64::from(arcseconds)).abs() < 1e-6);
        let eastwards = if west { -size } else { size };
        prop_assert!((site.longitude() * 3600.0 - f64::from(eastwards)).abs() < 1e-6);
    }

    #[test]
    fn any_text_is_a_site_on_the_moon_or_an_error(text in "[0-9nsewNE°′″'\",.:; −+()-]{0,14}") {
        if let Ok(site) = text.parse::<Site>() {
            prop_assert!(site.latitude().abs() <= 90.0 && site.longitude().abs() <= 180.0);
        }
    }

    #[test]
    fn any_line_is_read_or_refused_by_name(key in "(scale|preset|crater|fbm.noise)", value in "[\\[\\]{}0-9a-z“”−\u{a0}\"'\\\\#=,. -]{0,14}") {
        let read = World::parse(&format!("{key} = {value}"), "my.toml");
        prop_assert!(read.err().is_none_or(|error| error.to_string().starts_with("my.toml, line 1")));
    }
}
