//! Chooses where an episode's target is.
//!
//! A scenario that scatters its targets first finds the most level region near its site, once, and
//! draws each episode's place within that. A survey of the hazard map around the place then moves
//! the target to the safest spot. The numbers are tuning values.

use super::Setup;
use lowgate_terrain::Site;
use lowgate_terrain::export::{Export, Layer};
use lowgate_terrain::random::Random;

/// Samples along the side of a region.
const REGION: usize = 25;
/// Samples along the side of the slope map in which regions are compared.
const SLOPE_MAP: usize = 5 * REGION;
/// Regions are tried this many samples apart.
const REGION_STRIDE: usize = 5;
/// The scatter spans this many samples, so a region is a little wider than the targets' square.
const SAMPLES_PER_SCATTER: f64 = 10.0;
/// In metres. The map for a smaller scatter is made as for this one.
const LEAST_SCATTER: f64 = 200.0;
/// In metres. The map for a greater scatter is made as for this one.
const MOST_SCATTER: f64 = 50_000.0;
/// Slopes are summed to this power, so that a few steep ones count for more than many gentle ones.
const STEEPNESS_POWER: i32 = 4;

/// The metres around a target that must be safe.
const ROOM: usize = 3;
/// The metres around it that should be open, so that it is not a pocket in a crater.
const SURROUNDINGS: usize = 18;
/// The summed hazard of the surroundings is divided by this.
const SURROUNDINGS_DIVISOR: f32 = 12.0;
/// The cost of a spot at the edge of the survey, against one in its middle.
const DISTANCE_COST: f64 = 0.1;

/// A sample of a map, whose first row is the northernmost.
#[derive(Clone, Copy)]
struct Sample {
    column: usize,
    row: usize,
}

impl Setup {
    /// A site that was given, or that an elevation model implies, is never scattered.
    pub(super) fn target(&self, random: &mut Random) -> Site {
        let scatter = self.scenario().target.scatter;
        // These are drawn even when they are not used, so that later draws stay the same.
        let east = random.range(-scatter, scatter);
        let north = random.range(-scatter, scatter);
        let has_fixed_site =
            self.scenario().site.is_some() || self.moon().measured_site().is_some();
        if scatter == 0.0 || has_fixed_site {
            return *self.chosen().get_or_init(|| self.survey(self.site()));
        }
        let region = self.chosen().get_or_init(|| self.level_region(scatter));
        self.survey(Site::beneath(region.direction(east, north)))
    }

    /// The middle of the most level square of half-side `scatter` near the site. The site itself may
    /// be on the wall of a large crater, where no spot is safe.
    fn level_region(&self, scatter: f64) -> Site {
        let mut map = Export::default();
        map.site = self.site();
        map.size = SLOPE_MAP;
        map.spacing = scatter.clamp(LEAST_SCATTER, MOST_SCATTER) / SAMPLES_PER_SCATTER;
        map.layer = Layer::Slope;
        let Ok(slopes) = map.values_alone(self.moon()) else {
            return map.site;
        };
        let last_corner = SLOPE_MAP - REGION;
        let corners = square((0..=last_corner).step_by(REGION_STRIDE));
        let Some(corner) = cheapest(corners, |corner| steepness(&slopes, corner).into()) else {
            return map.site;
        };
        let metres = |index: usize| (index as f64 - 0.5 * last_corner as f64) * map.spacing;
        Site::beneath(
            map.site
                .direction(metres(corner.column), -metres(corner.row)),
        )
    }

    /// The safest spot near `nominal`, as a survey from orbit would choose it.
    fn survey(&self, nominal: Site) -> Site {
        let reach = self.scenario().target.survey as usize;
        if reach == 0 {
            return nominal;
        }
        let mut map = Export::default();
        map.site = nominal;
        map.size = 2 * (reach + SURROUNDINGS) + 1;
        map.spacing = 1.0;
        map.layer = Layer::Hazard;
        map.rocks = true;
        let Ok(values) = map.values_alone(self.moon()) else {
            return nominal;
        };
        let hazards = Hazards {
            values,
            size: map.size,
        };
        let spots = square(SURROUNDINGS..map.size - SURROUNDINGS);
        cheapest(spots, |spot| hazards.cost(spot)).map_or(nominal, |spot| {
            let [east, north] = hazards.offset(spot);
            Site::beneath(nominal.direction(east, north))
        })
    }
}

/// How steep the region of the slope map is whose north-west corner is `corner`.
fn steepness(slopes: &[f32], corner: Sample) -> f32 {
    square(0..REGION)
        .map(|offset| (corner.row + offset.row) * SLOPE_MAP + corner.column + offset.column)
        .map(|index| slopes[index].powi(STEEPNESS_POWER))
        .sum()
}

/// A square hazard map with samples a metre apart.
struct Hazards {
    values: Vec<f32>,
    size: usize,
}

impl Hazards {
    fn cost(&self, spot: Sample) -> f64 {
        let worst_nearby = self.around(spot, ROOM).fold(0.0, f32::max);
        let surroundings: f32 = self
            .around(spot, SURROUNDINGS / 2)
            .chain(self.around(spot, SURROUNDINGS))
            .sum();
        let hazard = worst_nearby + surroundings / SURROUNDINGS_DIVISOR;
        let [east, north] = self.offset(spot);
        f64::from(hazard) + DISTANCE_COST * east.hypot(north) / self.middle()
    }

    /// The hazards at `spot` and at the eight places `reach` metres away along the axes or both.
    fn around(&self, spot: Sample, reach: usize) -> impl Iterator<Item = f32> {
        let rows = [spot.row - reach, spot.row, spot.row + reach];
        let columns = [spot.column - reach, spot.column, spot.column + reach];
        rows.into_iter()
            .flat_map(move |row| columns.map(|column| self.values[row * self.size + column]))
    }

    /// Metres east and north of the middle.
    fn offset(&self, spot: Sample) -> [f64; 2] {
        [
            spot.column as f64 - self.middle(),
            self.middle() - spot.row as f64,
        ]
    }

    fn middle(&self) -> f64 {
        (self.size / 2) as f64
    }
}

/// Every sample whose row and column are both among `indices`, row by row.
fn square(indices: impl Iterator<Item = usize> + Clone) -> impl Iterator<Item = Sample> {
    let rows = indices.clone();
    rows.flat_map(move |row| indices.clone().map(move |column| Sample { column, row }))
}

/// The first of the samples with the least cost.
fn cheapest(samples: impl Iterator<Item = Sample>, cost: impl Fn(Sample) -> f64) -> Option<Sample> {
    samples
        .map(|sample| (cost(sample), sample))
        .min_by(|(a, _), (b, _)| a.total_cmp(b))
        .map(|(_, sample)| sample)
}
