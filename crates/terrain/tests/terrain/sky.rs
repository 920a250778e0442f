//! Dates, and the Sun and the Earth that they give.

use crate::{BARE, export, moon, seeded};
use lowgate_terrain::Site;
use lowgate_terrain::export::Layer;
use lowgate_terrain::sky::{Date, Sky, next_sunrise, night_warning};
use proptest::prelude::*;

/// The elevation and azimuth of the Sun, and then of the Earth, from JPL's ephemeris DE421.
const LANDINGS: [(&str, &str, [f64; 2], [f64; 2]); 6] = [
    (
        "apollo11",
        "1969-07-20 20:17:40",
        [10.70, 88.81],
        [59.22, 272.20],
    ),
    (
        "apollo12",
        "1969-11-19 06:54:35",
        [5.15, 91.18],
        [61.40, 87.31],
    ),
    (
        "apollo14",
        "1971-02-05 09:18:11",
        [10.35, 89.56],
        [65.95, 96.87],
    ),
    (
        "apollo15",
        "1971-07-30 22:16:29",
        [12.02, 95.72],
        [69.18, 202.92],
    ),
    (
        "apollo16",
        "1972-04-21 02:23:35",
        [14.76, 86.00],
        [77.13, 319.68],
    ),
    (
        "apollo17",
        "1972-12-11 19:54:57",
        [13.35, 95.85],
        [45.28, 240.88],
    ),
];

fn date(text: &str) -> Date {
    text.parse().unwrap()
}

#[test]
fn the_sun_and_the_earth_are_where_they_were_at_the_six_apollo_landings() {
    for (name, time, sun, earth) in LANDINGS {
        let site: Site = name.parse().unwrap();
        let seen = Sky::at(date(time)).seen_from(&site);
        let error = |[elevation, azimuth]: [f64; 2], seen_elevation, seen_azimuth| {
            let known = site.toward(azimuth, elevation);
            let found = site.toward(seen_azimuth, seen_elevation);
            known.angle_between(found).to_degrees()
        };
        let sun_error = error(sun, seen.sun_elevation, seen.sun_azimuth);
        let earth_error = error(earth, seen.earth_elevation, seen.earth_azimuth);
        assert!(sun_error < 0.1, "{name}: {sun_error}");
        assert!(earth_error < 0.3, "{name}: {earth_error}");
    }
}

#[test]
fn the_earth_is_full_in_an_eclipse_of_the_sun_and_new_in_one_of_the_moon() {
    let lit = |time| Sky::at(date(time)).seen_from(&Site::default()).earth_lit;
    assert!(lit("2017-08-21 18:26") > 0.999);
    assert!(lit("2019-01-21 05:12") < 0.001);
}

#[test]
fn one_moment_may_be_written_in_many_ways() {
    let forms = [
        "1969-07-20T20:17:00Z",
        "1969-07-20t20:17z",
        " 1969-07-20  20:17 ",
        "1969-07-20 20:17:00 UTC",
        "1969-07-20T20:17:00.4",
        "1969-07-20 15:17 -05:00",
        "1969-07-21T06:17:00+10:00",
    ];
    for form in forms {
        assert_eq!(date(form).to_string(), forms[0], "{form}");
    }
    assert_eq!(date("2000-02-29").to_string(), "2000-02-29T00:00:00Z");
    assert_eq!(date("1900-02-28").plus_seconds(86_400), date("1900-03-01"));
}

#[test]
fn what_is_not_a_date_in_range_is_refused_with_the_fix() {
    let refusal = |text: &str| text.parse::<Date>().unwrap_err().to_string();
    for text in [
        "",
        "20:17:40",
        "07/20/1969",
        "1969-02-29",
        "1969-07-20 25:00",
    ] {
        assert!(refusal(text).contains("such as 1969-07-20"), "{text}");
    }
    for text in ["1899-12-31", "2100-01-01", "0000-01-01"] {
        assert!(refusal(text).contains("1900 to 2099"), "{text}");
    }
}

#[test]
fn a_warning_of_night_says_when_the_sun_next_rises() {
    let site = Site::default();
    assert_eq!(night_warning(&site, date("1969-07-20 20:17")), None);
    let night = date("1969-07-15");
    // The Sun climbs half a degree an hour, and stood 10.7° up at the landing.
    let sunrise = next_sunrise(&site, night).unwrap();
    assert!((date("1969-07-19 22:50")..date("1969-07-19 23:40")).contains(&sunrise));
    let warning = night_warning(&site, night).unwrap();
    assert!(warning.ends_with(&sunrise.to_string()), "{warning}");

    let pole = Site::new(-90.0, 0.0).unwrap();
    let polar_sunrise = next_sunrise(&pole, night).unwrap();
    assert!(Sky::at(polar_sunrise.plus_seconds(-60)).is_night_at(&pole));
    assert!(!Sky::at(polar_sunrise).is_night_at(&pole));
    assert_eq!(next_sunrise(&site, Date::LAST), None);
}

#[test]
fn a_dated_hillshade_is_lit_by_the_sun_over_each_sample() {
    let landing = date("1969-07-20 20:17:40");
    let rough = moon("preset = 'highland'");
    let mut hillshade = export(16, 5.0);
    hillshade.layer = Layer::Hillshade;
    hillshade.sun = [88.81, 10.70];
    let by_angles = hillshade.values(&rough).unwrap();
    hillshade.sun = [315.0, 30.0];
    hillshade.date = Some(landing);
    let by_date = hillshade.values(&rough).unwrap();
    assert!(
        by_angles
            .iter()
            .zip(by_date)
            .all(|(a, b)| (a - b).abs() < 0.003)
    );

    hillshade.global = true;
    let globe = hillshade.values(&moon(BARE)).unwrap();
    let equator = &globe[8 * 32..][..32];
    assert!(equator[25] > 0.98 && equator[9] == 0.0, "{equator:?}");
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn a_date_reads_back_as_it_is_written(seconds in 0..6_400_000_000_i64) {
        let moment = Date::FIRST.plus_seconds(seconds);
        prop_assert_eq!(date(&moment.to_string()), moment);
    }

    #[test]
    fn a_mangled_date_is_read_or_refused(at in 0..25_usize, junk in "[-+:. 0-9TZé−]{0,4}") {
        let whole = "1969-07-20T20:17:40+01:00";
        let text = format!("{}{junk}{}", &whole[..at], &whole[at + 1..]);
        match text.parse::<Date>() {
            Ok(moment) => prop_assert!(Sky::at(moment).sun.is_normalized()),
            Err(error) => prop_assert!(error.to_string().contains(&text)),
        }
    }
}

/// At the March equinox of 2000 the Sun was at the origin of the stars' coordinates. At greatest
/// eclipse in August 2017 the Moon stood over about 12°N 95.6°W.
#[test]
fn the_stars_and_the_earth_are_turned_as_they_were() {
    let equinox = Sky::at("2000-03-20T07:35:00Z".parse().unwrap());
    let sun = equinox.star_rotation.inverse() * equinox.sun;
    assert!(sun.x.acos().to_degrees() < 0.2, "{sun}");
    let solstice = Sky::at("2000-06-21T01:48:00Z".parse().unwrap());
    let sun = solstice.star_rotation.inverse() * solstice.sun;
    assert!((sun.z.asin().to_degrees() - 23.44).abs() < 0.1 && sun.y > 0.9);

    let eclipse = Sky::at("2017-08-21T18:25:30Z".parse().unwrap());
    let beneath_the_moon = Site::beneath(eclipse.earth_rotation.inverse() * -eclipse.earth);
    assert!((beneath_the_moon.latitude() - 12.1).abs() < 0.6);
    assert!((beneath_the_moon.longitude() + 95.6).abs() < 0.6);
}
