//! Sets the level of geology 1's lava, by surveying the ground that it must cover.

use crate::Site;
use crate::craters::Impacts;
use crate::cube::FACES;
use crate::field::simd::Instructions;
use crate::field::{Band, Channel, Chart, Field, Patch};
use crate::layers::Relief;
use crate::math::{extremes, quantile};

/// The lava's level in a world with no maria: below any ground.
const NO_LAVA: f64 = -30_000.0;
/// Cells along a cube face, in the survey that sets the lava's level.
const SURVEY_CELLS: usize = 32;
/// The samples a side and the spacing of the ground around the default site that must be flooded.
const HOME_SAMPLES: usize = 8;
const HOME_SPACING: f64 = 3000.0;
/// The least depth of lava there, in metres.
const HOME_LAVA_DEPTH: f64 = 1500.0;

/// Sets the lava's level so that it covers the share `cover` of the sphere, and then makes sure
/// that it covers the default site.
pub(super) fn fill_maria(
    relief: &mut Relief,
    impacts: &Impacts,
    cover: f64,
    instructions: Instructions,
) {
    if cover <= 0.0 {
        relief.raise_lava(NO_LAVA);
        return;
    }
    let whole_face = |face| Patch {
        chart: Chart::Face {
            face,
            cells: SURVEY_CELLS as i64,
        },
        first: [0; 2],
        size: [SURVEY_CELLS; 2],
    };
    let faces = (0..FACES.len()).map(whole_face);
    let mut heights: Vec<f64> = faces
        .flat_map(|face| freeboard(relief, impacts, &face, instructions))
        .collect();
    heights.sort_by(f64::total_cmp);
    relief.raise_lava(quantile(&heights, cover));

    let home = Patch::centred(&Site::default(), [0.0; 2], HOME_SAMPLES, HOME_SPACING);
    let (_, highest) = extremes(freeboard(relief, impacts, &home, instructions));
    let shortfall = (highest + HOME_LAVA_DEPTH).max(0.0);
    relief.deepen_home_basin(shortfall);
}

/// Metres by which the old ground stands above the lava.
fn freeboard(
    relief: &Relief,
    impacts: &Impacts,
    patch: &Patch,
    instructions: Instructions,
) -> Vec<f64> {
    let band = Band {
        spacing: patch.chart.spacing(),
        measured: f64::INFINITY,
    };
    let mut field = Field::new(patch, band, false, instructions);
    relief.add_to(&mut field);
    impacts.add_to(&mut field, &[]);
    let old = field.resolve(Channel::Old).unwrap_or_default();
    let lava = field.resolve(Channel::Lava).unwrap_or_default();
    old.iter().zip(lava).map(|(old, lava)| old - lava).collect()
}
