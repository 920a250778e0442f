//! Hazard detection: bins a lidar scan, fits a plane under the footprint at every spot, and takes
//! the nearest spot that is comfortably safe.

use crate::lander::LanderSpec;
use glam::{DMat3, DVec2, DVec3};
use lowgate_terrain::math::extremes;

const CELL: f64 = 0.5;
const HALF: i32 = 64;
/// Room around the legs for navigation and control errors.
const ROOM: f64 = 1.6;
/// The first choice is kept while it uses less than this share of the limits.
const GOOD_ENOUGH: f64 = 0.6;

/// `points` are relative to `vehicle`; the result is in the target frame, as `preferred` is.
pub(super) fn choose(
    points: &[DVec3],
    vehicle: DVec3,
    preferred: DVec3,
    spec: &LanderSpec,
) -> DVec3 {
    let index = |i: i32, j: i32| {
        (i.abs().max(j.abs()) < HALF).then(|| ((j + HALF) * 2 * HALF + i + HALF) as usize)
    };
    let mut tops = vec![f64::NAN; (4 * HALF * HALF) as usize];
    for point in points.iter().map(|point| vehicle + point - preferred) {
        if let Some(cell) = index(
            (point.x / CELL).round() as i32,
            (point.y / CELL).round() as i32,
        ) {
            tops[cell] = tops[cell].max(point.z);
        }
    }
    // One empty cell is only a gap between beams; a cluster is ground hidden behind something.
    let empty = |i: i32, j: i32| index(i, j).is_none_or(|cell| tops[cell].is_nan());
    let hidden = |i: i32, j: i32| {
        [(0, 0), (1, 0), (0, 1), (1, 1)]
            .into_iter()
            .all(|(a, b)| empty(i + a, j + b))
    };
    let reach = ((spec.gear.radius + ROOM) / CELL).ceil() as i32;
    let footprint: Vec<_> = (-reach..=reach)
        .flat_map(|j| (-reach..=reach).map(move |i| (i, j)))
        .filter(|(i, j)| i * i + j * j <= reach * reach)
        .collect();
    let assess = |column: i32, row: i32| {
        let seen = || {
            footprint
                .iter()
                .filter_map(|&(i, j)| {
                    Some((
                        DVec3::new(f64::from(i) * CELL, f64::from(j) * CELL, 1.0),
                        tops[index(column + i, row + j)?],
                    ))
                })
                .filter(|sample| !sample.1.is_nan())
        };
        let (normal, moments, count) = seen().fold(
            (DMat3::ZERO, DVec3::ZERO, 0),
            |(normal, moments, count), (place, top)| {
                (
                    normal + DMat3::from_cols(place * place.x, place * place.y, place),
                    moments + place * top,
                    count + 1,
                )
            },
        );
        // What was not seen is not known to be safe.
        (count * 2 >= footprint.len()).then(|| {
            let plane = normal.inverse() * moments;
            let (deepest, tallest) = extremes(seen().map(|(place, top)| top - plane.dot(place)));
            let unseen = footprint
                .iter()
                .filter(|(i, j)| hidden(column + i, row + j))
                .count() as f64;
            let risk = (plane.truncate().length().atan().to_degrees() / spec.envelope.slope)
                .max(tallest.max(-0.7 * deepest) / spec.envelope.relief)
                + 0.04 * unseen;
            (
                risk,
                (DVec2::new(column.into(), row.into()) * CELL).extend(plane.z),
            )
        })
    };
    if assess(0, 0).is_some_and(|(risk, _)| risk < GOOD_ENOUGH) {
        return preferred;
    }
    let spots = (reach - HALF..HALF - reach).step_by(2).flat_map(|row| {
        (reach - HALF..HALF - reach)
            .step_by(2)
            .map(move |column| (column, row))
    });
    let costs = spots
        .filter_map(|(column, row)| assess(column, row))
        .map(|(risk, spot)| (risk + 0.003 * spot.length(), spot));
    preferred
        + costs
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map_or(DVec3::ZERO, |best| best.1)
}
