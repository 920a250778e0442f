use crate::{BARE, export, moon, seeded};
use lowgate_terrain::benchmark::Instructions;
use lowgate_terrain::{Moon, RADIUS, Site};
use proptest::prelude::*;
use std::sync::LazyLock;

static MOON: LazyLock<Moon> = LazyLock::new(|| moon("seed = 11"));
/// Each geology, and the real Moon's face.
pub static MOONS: LazyLock<[Moon; 3]> = LazyLock::new(|| {
    ["", "geology = 2", "preset = 'luna'"].map(|keys| moon(&format!("{keys}\nseed = 11")))
});

/// Anywhere, but more often than by chance the poles, a cube corner, a cube edge, the date line, and
/// Hadley rille, Taurus-Littrow and the wall of Tycho.
pub fn sites() -> impl Strategy<Value = Site> {
    let awkward = prop::sample::select(vec![
        (90.0, 0.0),
        (-90.0, 30.0),
        (35.264_389_68, 45.0),
        (0.0, -45.0),
        (10.0, 180.0),
        (26.05, 3.57),
        (20.1, 30.6),
        (-42.1, -11.2),
    ]);
    prop_oneof![(-90.0..90.0, -180.0..180.0), awkward]
        .prop_map(|(lat, lon)| Site::new(lat, lon).unwrap())
}

proptest! {
    #![proptest_config(seeded(192))]

    #[test]
    fn overlapping_grids_are_identical(which in 0..3_usize, site in sites(), power in -6..12, east in 1..30_usize, north in 0..30_usize) {
        let moon = &MOONS[which];
        let spacing = 1.3 * 2_f64.powi(power);
        let (a, b) = (moon.grid(&site, [0.0; 2], 40, spacing), moon.grid(&site, [east as f64 * spacing, -(north as f64) * spacing], 40, spacing));
        for (row, column) in (north..40).flat_map(|row| (east..40).map(move |column| (row, column))) {
            let (i, j) = (row * 40 + column, (row - north) * 40 + column - east);
            prop_assert_eq!((a.height[i], a.tone[i]), (b.height[j], b.tone[j]));
        }
    }

    #[test]
    fn a_point_query_agrees_with_the_grid(which in 0..3_usize, site in sites(), power in -5..11, column in 0..33_usize, row in 0..33_usize) {
        let moon = &MOONS[which];
        let spacing = 2_f64.powi(power);
        let direction = site.direction((column as f64 - 16.0) * spacing, (16.0 - row as f64) * spacing);
        let (point, gridded) = (moon.height(direction, spacing), moon.grid(&site, [0.0; 2], 33, spacing).height[row * 33 + column]);
        prop_assert!((point - gridded).abs() < 0.03 * spacing + 0.003, "{point} against {gridded}");
    }

    #[test]
    fn the_ground_has_no_step_anywhere(which in 0..3_usize, site in sites(), power in -3..8) {
        let moon = &MOONS[which];
        let spacing = 2_f64.powi(power);
        let heights = moon.grid(&site, [0.0; 2], 64, spacing).height;
        prop_assert!(heights.chunks(64).flat_map(|row| row.windows(2)).all(|pair| (pair[1] - pair[0]).abs() < 2.0 * spacing));
    }

    #[test]
    fn a_ray_stops_on_the_ground(which in 0..3_usize, site in sites(), azimuth in 0.0..360.0, dip in 35.0..90.0_f64) {
        let moon = &MOONS[which];
        let (eye, ray) = (moon.surface(site.up(), 0.1) + site.up() * 60.0, site.toward(azimuth, -dip));
        let hit = eye + ray * moon.cast_ray(eye, ray, 5000.0, 0.1).unwrap();
        prop_assert!(hit.distance(moon.surface(hit, 0.1)) < 0.1);
        prop_assert_eq!(moon.cast_ray(eye, site.up(), 1e6, 0.1), None);
    }

    #[test]
    fn asking_for_other_rocks_only_filters_them(which in 0..3_usize, site in sites(), smallest in 0.1..1.0) {
        let moon = &MOONS[which];
        let (all, some) = (moon.rocks(site.up(), 40.0, 0.1..99.0), moon.rocks(site.direction(9.0, -7.0), 25.0, smallest..99.0));
        let expected: Vec<_> = all.into_iter().filter(|rock| rock.diameter >= smallest && rock.direction.distance(site.direction(9.0, -7.0)) * RADIUS <= 25.0).collect();
        prop_assert_eq!(some, expected);
    }

    #[test]
    fn a_site_survives_being_written_and_read(site in sites()) {
        prop_assert_eq!(site.to_string().parse::<Site>().unwrap(), site);
    }
}

const EVERYTHING: &str = "fbm.noise = 'simplex'\nrelief.noise = 'billow'\nridged.noise = 'value'\ncontrast = 1.5\ncrater = [{ radius = 9.0, spokes = 1.0 }]";

const LUNA: &str =
    "preset = 'luna'\ncrater = [{ radius = 20e3, spokes = 1.0, offset = [90e3, 0.0] }]";

fn fingerprint(moon: &Moon) -> u64 {
    let grids = [0.01, 1.0, 90.0, 9000.0]
        .map(|spacing| moon.grid(&Site::default(), [3.0, 4.0], 50, spacing));
    let bits = grids.iter().flat_map(|grid| {
        grid.height
            .iter()
            .map(|height| height.to_bits())
            .chain(grid.tone.iter().map(|tone| tone.to_bits().into()))
    });
    bits.fold(0, |hash, bits| {
        (hash ^ bits).wrapping_mul(0x0100_0000_01b3).rotate_left(29)
    })
}

#[test]
fn every_instruction_set_gives_the_same_bits() {
    let second = format!("geology = 2\n{EVERYTHING}");
    for world in ["", EVERYTHING, "geology = 2", &second, LUNA] {
        let prints: Vec<_> = Instructions::available()
            .into_iter()
            .map(|set| (fingerprint(&moon(world).with_instructions(set)), set.name))
            .collect();
        assert!(
            prints.iter().all(|print| print.0 == prints[0].0),
            "{prints:?}"
        );
    }
}

/// A change here changes the ground of every stored world.
#[test]
fn version_1_worlds_keep_their_ground() {
    assert_eq!(
        [fingerprint(&moon("")), fingerprint(&moon(EVERYTHING))],
        [5296184287655008784, 6281986719018638987]
    );
}

/// So does a change here, to the worlds of geology 2.
#[test]
fn geology_2_keeps_its_ground() {
    let prints = ["geology = 2", LUNA].map(|world| fingerprint(&moon(world)));
    assert_eq!(prints, [12393290649039090300, 6099523088110987031]);
}

#[test]
fn any_thread_count_gives_the_same_bits() {
    let with = |threads| {
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap()
            .install(|| export(700, 3.0).values(&MOON).unwrap())
    };
    assert!(with(1) == with(5));
}

#[test]
fn a_coarse_grid_is_a_blurred_fine_one_and_not_an_aliased_one() {
    let moon = moon("preset = 'highland'");
    let (fine, coarse) = (
        moon.grid(&Site::default(), [0.0; 2], 513, 1.0).height,
        moon.grid(&Site::default(), [0.0; 2], 65, 8.0).height,
    );
    let picked: Vec<f64> = (0..65 * 65)
        .map(|i| fine[i / 65 * 8 * 513 + i % 65 * 8])
        .collect();
    let wiggle = |heights: &[f64]| {
        crate::rms(
            heights
                .chunks(65)
                .flat_map(|row| row.windows(4))
                .map(|w| w[0] - 3.0 * w[1] + 3.0 * w[2] - w[3]),
        )
    };
    assert!(wiggle(&coarse) < 0.6 * wiggle(&picked));
    assert!(crate::rms(coarse.iter().zip(&picked).map(|(a, b)| a - b)) < 0.4);
}

#[test]
fn normals_follow_a_known_slope() {
    let moon = moon(&format!(
        "{BARE}crater = [{{ radius = 100.0, depth = 30.0, profile = 'conical', turbulence = 0.0 }}]"
    ));
    let site = Site::default();
    let normal = moon.normal(site.direction(50.0, 0.0), 0.5);
    assert!((normal.dot(site.east()) / normal.dot(site.up()) + 0.3).abs() < 0.005);
}
