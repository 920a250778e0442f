//! Sums features over a patch of samples, each on the coarsest lattice that resolves it.
//!
//! A feature that is smooth over σ is evaluated on a lattice of step h ≈ 0.9·σ^¾·spacing^¼ and
//! brought down by four-point subdivision, whose error goes as h⁴/σ³: about a hundredth of the
//! spacing, whatever the feature's size. So the cost of a sample hardly depends on how many octaves
//! lie above it. Lattices are aligned to the chart, not to the patch, so a sample has the same bits
//! in every patch that holds it.

mod chart;
mod lattice;
pub(crate) mod noise;
pub(crate) mod simd;

pub use chart::{Chart, Patch};
pub(crate) use lattice::Footprint;

use crate::cube::Cap;
use crate::math::smoothstep;
use lattice::Lattice;
use simd::Instructions;

/// What a layer adds to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Channel {
    /// Height that lava buries.
    Old,
    /// Height of the lava's surface.
    Lava,
    /// Height on top of both.
    Young,
    /// Small relief, which contrast shapes.
    Fine,
    /// Brightness relative to mature soil.
    Tone,
}

const CHANNELS: usize = 5;

/// The least σ/spacing for each coarser lattice.
const SMOOTHNESS_FOR_LEVEL: [f64; 8] = [2.8, 7.0, 18.0, 45.0, 115.0, 290.0, 720.0, 1800.0];
/// The most lattices that a field has.
pub(crate) const LEVELS: usize = SMOOTHNESS_FOR_LEVEL.len() + 1;
const COARSEST_STEP: f64 = 50_000.0;

/// The feature sizes that one pass generates.
#[derive(Clone, Copy)]
pub(crate) struct Band {
    pub spacing: f64,
    /// Resolution of the elevation model that supplies everything larger, or infinity.
    pub measured: f64,
}

impl Band {
    /// How much of a feature `size` metres across belongs in this pass.
    #[inline(always)]
    pub fn weight(&self, size: f64) -> f64 {
        smoothstep(2.0, 3.6, size / self.spacing) * self.unmeasured(size)
    }

    /// How much of it the elevation model lacks.
    #[inline(always)]
    pub fn unmeasured(&self, size: f64) -> f64 {
        if self.measured.is_finite() {
            smoothstep(2.4, 1.4, size / self.measured)
        } else {
            1.0
        }
    }

    /// Whether any size in `smallest..largest` has weight.
    pub fn overlaps(&self, smallest: f64, largest: f64) -> bool {
        largest > 2.0 * self.spacing && smallest < 2.4 * self.measured
    }
}

pub(crate) struct Field {
    pub band: Band,
    pub instructions: Instructions,
    /// Whether tone is wanted as well as height.
    pub shaded: bool,
    lattices: Vec<Lattice>,
}

impl Field {
    pub fn new(patch: &Patch, band: Band, shaded: bool, instructions: Instructions) -> Self {
        let mut lattices = Vec::with_capacity(LEVELS);
        lattices.push(Lattice::new(patch));
        while patch.chart.subdivides()
            && lattices.len() < LEVELS
            && band.spacing * f64::from(1 << lattices.len()) <= COARSEST_STEP
        {
            lattices.push(lattices[lattices.len() - 1].coarser());
        }
        Self {
            band,
            instructions,
            shaded,
            lattices,
        }
    }

    /// Which lattice suits a feature with no detail finer than a Gaussian of width `smoothness`.
    #[inline(always)]
    pub fn level(&self, smoothness: f64) -> usize {
        let fits = SMOOTHNESS_FOR_LEVEL
            .iter()
            .filter(|&&least| smoothness >= least * self.band.spacing);
        fits.count().min(self.lattices.len() - 1)
    }

    #[inline(always)]
    pub fn lattice(&mut self, smoothness: f64) -> &mut Lattice {
        self.lattice_of_level(self.level(smoothness))
    }

    #[inline(always)]
    pub fn lattice_of_level(&mut self, level: usize) -> &mut Lattice {
        self.lattices[level].ready(self.instructions)
    }

    /// Everywhere that features up to this `smoothness` are evaluated.
    pub fn region(&self, smoothness: f64) -> Cap {
        self.lattices[self.level(smoothness)].cap()
    }

    /// Whether a feature of at most this `smoothness` inside `extent` could touch the patch.
    #[inline(always)]
    pub fn touches(&self, smoothness: f64, extent: Cap) -> bool {
        self.lattices[self.level(smoothness)].span(extent).is_some()
    }

    /// The sum of a channel at the patch's samples, or `None` if nothing was added to it.
    pub fn resolve(&mut self, channel: Channel) -> Option<Vec<f64>> {
        for level in (1..self.lattices.len()).rev() {
            let (fine, coarse) = self.lattices.split_at_mut(level);
            fine[level - 1].absorb(&mut coarse[0], channel, self.instructions);
        }
        self.lattices[0].take(channel)
    }
}
