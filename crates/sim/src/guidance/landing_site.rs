//! Hazard detection: finds a safe spot to land on in a lidar scan.
//!
//! The scan is sorted into a grid that keeps the highest point in each cell. At each spot, a plane
//! is fitted by least squares to the cells under the lander. The plane gives the slope, and what
//! stands out from it gives the relief. The spot's risk is the larger of the two, as a share of
//! what the lander can bear. The numbers are tuning values.

use crate::parts::Envelope;
use crate::vehicle::Flight;
use glam::{DMat3, DVec2, DVec3, IVec2};
use lowgate_terrain::math::extremes;

/// The side of a cell, in metres.
const CELL: f64 = 0.5;
/// The number of cells from the middle of the grid to its edge.
const HALF_WIDTH: i32 = 64;
/// Spots are tried this many cells apart.
const SPOT_STRIDE: usize = 2;
/// Metres of room around the legs, for errors of navigation and control.
const ROOM: f64 = 1.6;
/// The preferred spot is kept while its risk is under this.
const GOOD_ENOUGH: f64 = 0.6;
/// A hollow counts for this share of a rock of the same size.
const HOLLOW_WEIGHT: f64 = 0.7;
/// The risk that is added for each cell that the lidar could not see.
const RISK_PER_HIDDEN_CELL: f64 = 0.04;
/// The risk that is worth taking to land a metre nearer to the preferred spot.
const RISK_PER_METRE: f64 = 0.003;

/// The spot to land on: `preferred` if that is comfortably safe, or else the best one around it.
///
/// `points` are relative to `vehicle`. The result is in the target frame, as `preferred` is.
pub(super) fn choose(points: &[DVec3], vehicle: DVec3, preferred: DVec3, flight: &Flight) -> DVec3 {
    let reach = ((flight.radius + ROOM) / CELL).ceil() as i32;
    let survey = Survey {
        grid: Grid::new(points.iter().map(|point| vehicle + point - preferred)),
        footprint: disc(reach),
        envelope: &flight.envelope,
    };
    let first_choice = survey.assess(IVec2::ZERO);
    if first_choice.is_some_and(|spot| spot.risk < GOOD_ENOUGH) {
        return preferred;
    }
    let indices = || (reach - HALF_WIDTH..HALF_WIDTH - reach).step_by(SPOT_STRIDE);
    let best = indices()
        .flat_map(|row| indices().map(move |column| IVec2::new(column, row)))
        .filter_map(|cell| survey.assess(cell))
        .min_by(|a, b| a.cost().total_cmp(&b.cost()));
    preferred + best.map_or(DVec3::ZERO, |spot| spot.offset)
}

/// The offsets of the cells within `radius` cells of a middle one.
fn disc(radius: i32) -> Vec<IVec2> {
    (-radius..=radius)
        .flat_map(|row| (-radius..=radius).map(move |column| IVec2::new(column, row)))
        .filter(|offset| offset.length_squared() <= radius * radius)
        .collect()
}

struct Spot {
    /// Metres from the preferred spot.
    offset: DVec3,
    /// At 1, the ground is at the limit of what the lander can bear.
    risk: f64,
}

impl Spot {
    fn cost(&self) -> f64 {
        self.risk + RISK_PER_METRE * self.offset.length()
    }
}

/// The scanned ground, with the preferred spot in cell (0, 0).
struct Grid {
    /// The height of the highest point in each cell, or NaN where no beam fell.
    tops: Vec<f64>,
}

impl Grid {
    fn new(points: impl Iterator<Item = DVec3>) -> Self {
        let mut tops = vec![f64::NAN; (4 * HALF_WIDTH * HALF_WIDTH) as usize];
        for point in points {
            let cell = (point.truncate() / CELL).round().as_ivec2();
            if let Some(index) = Self::index(cell) {
                tops[index] = tops[index].max(point.z);
            }
        }
        Self { tops }
    }

    fn index(cell: IVec2) -> Option<usize> {
        let is_inside = cell.abs().max_element() < HALF_WIDTH;
        is_inside.then(|| {
            let from_corner = cell + HALF_WIDTH;
            (from_corner.y * 2 * HALF_WIDTH + from_corner.x) as usize
        })
    }

    fn top(&self, cell: IVec2) -> Option<f64> {
        let top = self.tops[Self::index(cell)?];
        (!top.is_nan()).then_some(top)
    }

    /// One empty cell is only a gap between beams, but four are ground hidden behind something.
    fn is_hidden(&self, cell: IVec2) -> bool {
        [IVec2::ZERO, IVec2::X, IVec2::Y, IVec2::ONE]
            .into_iter()
            .all(|offset| self.top(cell + offset).is_none())
    }
}

/// A cell under the lander that the lidar saw.
struct Sample {
    /// Metres east and north of the spot, and then 1. Its dot product with a plane is the
    /// plane's height there.
    place: DVec3,
    top: f64,
}

struct Survey<'a> {
    grid: Grid,
    /// The cells that the lander needs, as offsets from the one beneath its middle.
    footprint: Vec<IVec2>,
    envelope: &'a Envelope,
}

impl Survey<'_> {
    /// The spot at `cell`, unless too little of it was seen to judge it.
    fn assess(&self, cell: IVec2) -> Option<Spot> {
        let plane = self.fit_plane(cell)?;
        let slope = plane.truncate().length().atan().to_degrees();
        let residuals = self
            .samples(cell)
            .map(|sample| sample.top - plane.dot(sample.place));
        let (deepest, tallest) = extremes(residuals);
        let relief = tallest.max(-HOLLOW_WEIGHT * deepest);
        let seen_risk = (slope / self.envelope.slope).max(relief / self.envelope.relief);
        let hidden_cells = self
            .footprint
            .iter()
            .filter(|&&offset| self.grid.is_hidden(cell + offset))
            .count();
        Some(Spot {
            offset: metres(cell).extend(plane.z),
            risk: seen_risk + RISK_PER_HIDDEN_CELL * hidden_cells as f64,
        })
    }

    /// The gradients east and north, and the height, of the plane that best fits the footprint.
    /// At least half of the footprint must have been seen.
    fn fit_plane(&self, cell: IVec2) -> Option<DVec3> {
        let mut normal_matrix = DMat3::ZERO;
        let mut moments = DVec3::ZERO;
        let mut count = 0;
        for Sample { place, top } in self.samples(cell) {
            normal_matrix += DMat3::from_cols(place * place.x, place * place.y, place);
            moments += place * top;
            count += 1;
        }
        (count * 2 >= self.footprint.len()).then(|| normal_matrix.inverse() * moments)
    }

    fn samples(&self, cell: IVec2) -> impl Iterator<Item = Sample> {
        self.footprint.iter().filter_map(move |&offset| {
            Some(Sample {
                place: metres(offset).extend(1.0),
                top: self.grid.top(cell + offset)?,
            })
        })
    }
}

fn metres(cells: IVec2) -> DVec2 {
    cells.as_dvec2() * CELL
}
