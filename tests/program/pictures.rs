use crate::Folder;
use lowgate_terrain::photometry::hapke;

const SIDE: usize = 200;
/// Level, featureless ground.
const BARE: &str = "relief.enabled = false\ncraters.enabled = false\ncracks.enabled = false\nfbm.enabled = false\nridged.enabled = false\nmicro_craters.enabled = false\nrocks.enabled = false\n";

/// Linear RGB, row by row.
fn shot(world: &str, flags: &str) -> Vec<[f64; 3]> {
    let folder = Folder::new();
    std::fs::write(folder.path("w.toml"), format!("version = 1\n{world}")).unwrap();
    folder.run(&format!(
        "shot -o a.png --world w.toml --size {SIDE}x{SIDE} --quality low {flags}"
    ));
    let (mut reader, mut bytes) = (
        png::Decoder::new(std::io::Cursor::new(
            std::fs::read(folder.path("a.png")).unwrap(),
        ))
        .read_info()
        .unwrap(),
        vec![0; 3 * SIDE * SIDE],
    );
    reader.next_frame(&mut bytes).unwrap();
    let linear = |byte: u8| {
        if byte <= 10 {
            f64::from(byte) / 255.0 / 12.92
        } else {
            ((f64::from(byte) / 255.0 + 0.055) / 1.055).powf(2.4)
        }
    };
    bytes
        .as_chunks()
        .0
        .iter()
        .map(|pixel: &[u8; 3]| pixel.map(linear))
        .collect()
}

/// Seen from above through a wide lens, one column of the picture runs from zero phase to 95°.
#[test]
fn brightness_follows_hapke_within_10_percent() {
    for (ground, mare) in [("mare", 1.0), ("highland", 0.0)] {
        let pixels = shot(
            &format!("ground = '{ground}'\n{BARE}"),
            "--altitude 50 --pitch -90 --fov 110 --sun-azimuth 180 --sun-elevation 50 --exposure 4",
        );
        for row in 0..SIDE {
            let [right, north] = [0.5, SIDE as f64 / 2.0 - row as f64 - 0.5]
                .map(|pixels| pixels / (SIDE as f64 / 2.0) * 55_f64.to_radians().tan());
            let (emission, (sun_south, sun_up)) = (
                1.0 / (1.0 + right * right + north * north).sqrt(),
                40_f64.to_radians().sin_cos(),
            );
            let ratio = pixels[row * SIDE + SIDE / 2][1]
                / 4.0
                / hapke(
                    mare,
                    sun_up,
                    emission,
                    emission * (sun_up + north * sun_south),
                );
            assert!((ratio - 1.0).abs() < 0.1, "{ground}, row {row}: {ratio}");
        }
    }
}

#[test]
fn a_boulders_shadow_starts_at_its_foot_and_is_as_long_as_the_sun_makes_it() {
    for elevation in [3.0_f64, 20.0] {
        let length = 2.0 / elevation.to_radians().tan();
        let world = format!(
            "ground = 'mare'\n{BARE}boulder = [{{ offset = [{}, 0.0], diameter = {}, height = 2.0 }}]",
            0.5 * length,
            0.1 * length
        );
        let pixels = shot(
            &world,
            &format!(
                "--altitude {} --pitch -90 --fov 40 --sun-azimuth 90 --sun-elevation {elevation}",
                2.0 * length
            ),
        );
        let dark = |column: &usize| {
            (0..SIDE).any(|row| pixels[row * SIDE + column][1] < 0.4 * pixels[0][1])
        };
        let (tip, metres_per_pixel) = (
            (0..SIDE).find(dark).unwrap(),
            4.0 * length * 20_f64.to_radians().tan() / SIDE as f64,
        );
        let measured = (SIDE / 2 - tip) as f64 * metres_per_pixel + 0.5 * length;
        assert!(
            (measured / length - 1.0).abs() < 0.07,
            "{elevation}°: {measured} m for {length}"
        );
        assert!(
            (tip..tip + (0.93 * length / metres_per_pixel) as usize).all(|column| dark(&column)),
            "{elevation}°: detached"
        );
    }
}

/// The sun is high and the camera behind the rover, so only tracks can put dark edges at the foot of the picture.
#[test]
fn a_rover_leaves_tracks() {
    let darkened = |time: u32| {
        let pixels = shot(
            &format!("ground = 'mare'\n{BARE}"),
            &format!("--scenario rover-traverse --time {time} --sun-elevation 80 --exposure 4"),
        );
        let rows = pixels[SIDE * (SIDE - 15)..].chunks(SIDE);
        rows.map(|row| {
            row.windows(4)
                .filter(|run| run[3][1] < 0.9 * run[0][1])
                .count()
        })
        .sum::<usize>()
    };
    let (before, after) = (darkened(0), darkened(15));
    assert!(before == 0 && after > 20, "{before} and {after}");
}

/// No ground is black in the normals view, so a black pixel is sky seen through a crack.
#[test]
fn there_is_no_crack_at_a_cube_corner_from_any_height() {
    for (altitude, pitch) in [(3e6, -90.0), (15e3, -42.0), (150.0, -50.0), (1.5, -55.0)] {
        let pixels = shot(
            "",
            &format!(
                "--site 35.26439,45 --altitude {altitude} --pitch {pitch} --view normals --fov {}",
                if altitude > 1e6 { 28 } else { 50 }
            ),
        );
        assert!(
            pixels.iter().all(|pixel| pixel.iter().sum::<f64>() > 0.05),
            "from {altitude} m"
        );
    }
}

#[test]
fn the_earth_and_sun_are_their_true_size_and_the_earth_has_its_phase() {
    let area = |flags: &str, level: f64| {
        shot(
            &format!("ground = 'mare'\n{BARE}"),
            &format!("--site 0,0 --pitch 90 --fov 4 {flags}"),
        )
        .iter()
        .filter(|pixel| pixel[2] > level)
        .count() as f64
    };
    let disc = |degrees: f64| std::f64::consts::PI * (degrees / 8.0 * SIDE as f64).powi(2);
    assert!((area("--sun-elevation -90", 0.04) / disc(1.9) - 1.0).abs() < 0.1);
    assert!((area("--sun-elevation 0", 0.02) / disc(1.9) - 0.5).abs() < 0.07);
    assert!((area("--sun-elevation 88.6", 0.99) / disc(0.53) - 1.0).abs() < 0.2);
}

#[test]
fn a_picture_of_a_moving_vehicle_does_not_depend_on_how_long_it_took() {
    let flags = "--scenario touchdown --altitude 3";
    assert!(shot(BARE, flags) == shot(BARE, flags));
}

#[test]
fn a_date_puts_the_earth_in_its_place_and_lights_it_from_the_sun() {
    // At Apollo 17's landing the Earth stood here, 4° from its mean place, with the Sun above it.
    let pixels = shot(
        BARE,
        "--site apollo17 --date 1972-12-11T19:54:57Z --heading 240.88 --pitch 45.28 --fov 3",
    );
    let brightness = |rows: std::ops::Range<usize>| -> f64 {
        let band = &pixels[rows.start * SIDE..rows.end * SIDE];
        band.iter().map(|pixel| pixel[2]).sum()
    };
    let upper_half = brightness(0..SIDE / 2);
    let lower_half = brightness(SIDE / 2..SIDE);
    assert!(upper_half > 1000.0, "{upper_half}");
    assert!(
        (0.2..0.8).contains(&(lower_half / upper_half)),
        "{lower_half} of {upper_half}"
    );
}

#[test]
fn a_colour_map_shows_in_the_picture() {
    let map = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/crates/terrain/tests/fixtures/albedo/halves.jpg"
    );
    let pixels = shot(
        &format!("albedo = '{map}'\n{BARE}"),
        "--site 0,0 --altitude 3000000 --sun-elevation 90 --exposure 2",
    );
    let [west, east] = [SIDE / 3, 2 * SIDE / 3].map(|column| pixels[SIDE / 2 * SIDE + column]);
    assert!(
        west[0] < 1.2 * west[2] && east[0] > 3.0 * east[2],
        "{west:?}, {east:?}"
    );
    assert!(
        (1.5..2.1).contains(&(east[1] / west[1])),
        "{west:?}, {east:?}"
    );
}
