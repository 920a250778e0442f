use crate::{export, moon, rms};
use lowgate_terrain::export::Export;
use lowgate_terrain::math::quantile;
use lowgate_terrain::random::Random;
use lowgate_terrain::stats::Roughness;
use lowgate_terrain::{RADIUS, Site};
use std::f64::consts::{PI, TAU};

fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values: Vec<_> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    quantile(&values, 0.5)
}

fn sum_of_squared_differences(first: &[f32], second: &[f32]) -> f64 {
    first
        .iter()
        .zip(second)
        .map(|(&a, &b)| (f64::from(a) - f64::from(b)).powi(2))
        .sum()
}

/// Slope, RMS height in 100 m squares, Hurst exponent, and RMS differences at 2, 16 and 64 m.
fn figures(heights: &[f32]) -> [f64; 6] {
    let rows: Vec<&[f32]> = heights.chunks(512).collect();
    let difference = |lag: usize| {
        let along = rows
            .iter()
            .map(|row| sum_of_squared_differences(&row[lag..], row));
        let across = rows[lag..]
            .iter()
            .zip(&rows)
            .map(|(row, earlier)| sum_of_squared_differences(row, earlier));
        (along.chain(across).sum::<f64>() / (2 * 512 * (512 - lag)) as f64).sqrt()
    };
    let deviation = |square: usize| {
        let lines = &rows[square / 10 * 50..][..50];
        let samples = lines
            .iter()
            .flat_map(|row| &row[square % 10 * 50..][..50])
            .map(|&height| f64::from(height));
        let mean = samples.clone().sum::<f64>() / 2500.0;
        rms(samples.map(|height| height - mean))
    };
    let roughness = Roughness::measure(heights, 512, 2.0).unwrap();
    [
        roughness.bidirectional_slope.median,
        median((0..100).map(deviation)),
        roughness.hurst.median,
        difference(1),
        difference(8),
        difference(32),
    ]
}

/// The bands hold what LROC's models measure; docs/terrain.md gives the sources.
#[test]
fn metre_scale_roughness_is_that_of_the_real_moon() {
    let mare = [
        (2.5, 4.2),
        (1.0, 1.6),
        (0.80, 0.95),
        (0.10, 0.19),
        (0.70, 1.20),
        (2.3, 3.8),
    ];
    let highland = [
        (6.7, 9.1),
        (3.1, 4.7),
        (0.82, 0.95),
        (0.19, 0.33),
        (1.4, 2.4),
        (5.3, 8.7),
    ];
    let presets = [("mare", mare), ("highland", highland)];
    for (geology, (preset, bands)) in [1, 2]
        .into_iter()
        .flat_map(|geology| presets.map(|preset| (geology, preset)))
    {
        let rows: Vec<_> = (7001..7129)
            .map(|seed| {
                figures(
                    &Export::default()
                        .values(&moon(&format!(
                            "preset = '{preset}'\ngeology = {geology}\nseed = {seed}"
                        )))
                        .unwrap(),
                )
            })
            .collect();
        for (figure, (low, high)) in bands.into_iter().enumerate() {
            let value = median(rows.iter().map(|row| row[figure]));
            assert!(
                (low..high).contains(&value),
                "{preset} in geology {geology}, figure {figure}: {value}"
            );
        }
    }
}

#[test]
fn the_whole_moon_has_lolas_relief_and_a_mare_to_land_on() {
    for seed in [1, 501, 502, 503] {
        let (moon, mut map) = (moon(&format!("seed = {seed}")), export(720, 1.0));
        map.global = true;
        let heights: Vec<f64> = map
            .values(&moon)
            .unwrap()
            .into_iter()
            .map(f64::from)
            .collect();
        let mean = |count: usize, value: &dyn Fn(usize) -> f64| {
            let weight = |i: usize| (((i / 1440) as f64 + 0.5) * PI / 720.0).sin();
            (0..count).map(|i| weight(i) * value(i)).sum::<f64>()
                / (0..count).map(weight).sum::<f64>()
        };
        let level = mean(heights.len(), &|i| heights[i]);
        let deviation = mean(heights.len(), &|i| (heights[i] - level).powi(2)).sqrt();
        assert!(
            (deviation / 2323.0 - 1.0).abs() < 0.25,
            "seed {seed}: {deviation}"
        );
        for (rows, real) in [(1, 507.0), (4, 1144.0), (16, 1593.0)] {
            let difference = mean(heights.len() - rows * 1440, &|i| {
                (heights[i + rows * 1440] - heights[i]).powi(2)
            })
            .sqrt();
            assert!(
                (difference / real - 1.0).abs() < 0.3,
                "seed {seed}, {rows} rows: {difference}"
            );
        }
        assert!(
            moon.grid(&Site::default(), [0.0; 2], 9, 500.0)
                .mare
                .iter()
                .all(|&share| share > 0.99)
        );
    }
}

#[test]
fn a_known_slope_is_recovered() {
    let plane: Vec<f32> = (0..128 * 128)
        .map(|i| 0.5 * (0.3 * (i % 128) as f32 + 0.4 * (i / 128) as f32))
        .collect();
    let roughness = Roughness::measure(&plane, 128, 0.5).unwrap();
    assert!((roughness.bidirectional_slope.median - 0.5_f64.atan().to_degrees()).abs() < 1e-3);
    assert!(roughness.absolute_slope.median < 1e-3 && roughness.differential_slope.median < 1e-3);
}

/// A sum of waves whose amplitudes go as wavelength to the power H has that Hurst exponent.
#[test]
fn a_known_hurst_exponent_is_recovered() {
    for hurst in [0.3, 0.5, 0.7] {
        let mut random = Random::new(1, "waves");
        let mut surface = vec![0.0; 256 * 256];
        for index in 0..700 {
            let length = 0.002 * 1.02_f64.powi(index);
            let (north, east) = random.range(0.0, TAU).sin_cos();
            let phase = random.range(0.0, TAU);
            let amplitude = length.powf(hurst);
            // The sine of a sum needs only one sine and cosine for each row and each column.
            let columns: Vec<_> = (0..256)
                .map(|x| (TAU * f64::from(x) * east / length + phase).sin_cos())
                .collect();
            for (row, y) in surface.chunks_mut(256).zip(0..) {
                let (row_sin, row_cos) = (TAU * f64::from(y) * north / length).sin_cos();
                for (height, (sin, cos)) in row.iter_mut().zip(&columns) {
                    *height += amplitude * (sin * row_cos + cos * row_sin);
                }
            }
        }
        let surface: Vec<f32> = surface.into_iter().map(|height| height as f32).collect();
        let measured = Roughness::measure(&surface, 256, 1.0).unwrap().hurst.median;
        assert!((measured - hurst).abs() < 0.05, "{measured} for {hurst}");
    }
}

#[test]
fn rocks_follow_their_power_law_and_crowd_young_rims() {
    let (plain, site) = (moon("preset = 'mare'\nrocks.rims = 0.0"), Site::default());
    for (diameter, radius) in [(0.05_f64, 30.0), (0.3, 300.0), (0.7, 900.0)] {
        let ratio = plain.rocks(site.up(), radius, diameter..99.0).len() as f64
            / (PI * radius * radius * 5.8e-4 * diameter.powf(-2.51));
        assert!((ratio - 1.0).abs() < 0.1, "{diameter} m: {ratio}");
    }
    let rimmed = moon("preset = 'mare'");
    let young = rimmed
        .craters(site.up(), 20_000.0, 150.0)
        .into_iter()
        .min_by(|a, b| a.wear.total_cmp(&b.wear))
        .unwrap();
    let [without, with] = [&plain, &rimmed].map(|moon| {
        moon.rocks(young.direction, 0.6 * young.diameter, 1.0..99.0)
            .len()
    });
    assert!(with > 5 * without.max(1), "{with} against {without}");
}

#[test]
fn catalogued_craters_are_in_the_ground_at_their_stated_depth() {
    let moon = moon("preset = 'mare'");
    let fresh = moon
        .craters(Site::default().up(), 3000.0, 30.0)
        .into_iter()
        .filter(|crater| crater.wear < 0.01);
    let ratios = fresh.map(|crater| {
        let (site, radius) = (Site::beneath(crater.direction), 0.5 * crater.diameter);
        let rim = (0..12)
            .map(|k| f64::from(k) * TAU / 12.0)
            .map(|angle| {
                moon.height(
                    site.direction(1.1 * radius * angle.cos(), 1.1 * radius * angle.sin()),
                    0.5,
                )
            })
            .sum::<f64>()
            / 12.0;
        (rim + RADIUS - moon.surface(crater.direction, 0.5).length()) / crater.depth()
    });
    assert!((median(ratios) - 1.0).abs() < 0.1);
}
