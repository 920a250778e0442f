//! Sums features over a patch of samples, each on the coarsest lattice that resolves it.
//!
//! A field is a stack of lattices, each with twice the step of the last. A feature's *smoothness*,
//! σ, is the width in metres of its finest detail. The feature is evaluated on a lattice of step h
//! ≈ 0.9·σ^¾·spacing^¼, and the coarse sums are then brought down by four-point subdivision. The
//! error of that goes as h⁴/σ³, which is about a hundredth of the spacing for a feature of any
//! size. So the cost of a sample hardly depends on how many larger features lie over it.
//!
//! Lattices are aligned to the chart and not to the patch, so a sample has the same bits in every
//! patch that holds it.

mod band;
mod channel;
mod chart;
mod lattice;
pub(crate) mod noise;
pub(crate) mod octave;
mod patch;
pub(crate) mod polar;
mod sheet;
pub(crate) mod simd;
mod subdivision;

pub(crate) use band::{Band, RESOLVED};
pub(crate) use channel::Channel;
pub(crate) use chart::Chart;
pub(crate) use lattice::{Footprint, Lattice};
pub(crate) use patch::Patch;
pub(crate) use sheet::Sheet;

use crate::cube::Cap;
use simd::Instructions;

/// The least smoothness, in sample spacings, that each coarser lattice accepts.
const SMOOTHNESS_FOR_LEVEL: [f64; 8] = [2.8, 7.0, 18.0, 45.0, 115.0, 290.0, 720.0, 1800.0];
/// The most lattices that a field has.
pub(crate) const LEVELS: usize = SMOOTHNESS_FOR_LEVEL.len() + 1;
/// No coarser lattice has a longer step than this, in metres.
const COARSEST_STEP: f64 = 50_000.0;

/// The sums of every channel over one patch.
pub(crate) struct Field {
    pub band: Band,
    pub instructions: Instructions,
    /// Whether tone is wanted as well as height.
    pub shaded: bool,
    /// The first holds the patch's own samples.
    lattices: Vec<Lattice>,
    /// No feature is drawn on a finer lattice than this one.
    finest_level: usize,
    /// A channel of heights that will not be used, and so need not be drawn.
    pub hidden: Option<Channel>,
}

impl Field {
    pub fn new(patch: &Patch, band: Band, shaded: bool, instructions: Instructions) -> Self {
        let mut lattices = Vec::with_capacity(LEVELS);
        lattices.push(Lattice::new(patch));
        for level in 1..LEVELS {
            let step = band.spacing * f64::from(1 << level);
            if patch.chart.subdivides() && step <= COARSEST_STEP {
                lattices.push(lattices[level - 1].coarser());
            }
        }
        Self {
            band,
            instructions,
            shaded,
            lattices,
            finest_level: 0,
            hidden: None,
        }
    }

    /// Whether anything that is added to a channel will be used.
    pub fn wants(&self, channel: Channel) -> bool {
        match channel {
            Channel::Tone => self.shaded,
            _ => self.hidden != Some(channel),
        }
    }

    /// The patch's columns and rows.
    pub fn size(&self) -> [usize; 2] {
        self.lattices[0].size()
    }

    /// Which lattice suits a feature with no detail finer than a Gaussian of width `smoothness`.
    #[inline(always)]
    pub fn level(&self, smoothness: f64) -> usize {
        let accepting = SMOOTHNESS_FOR_LEVEL
            .iter()
            .filter(|&&least| smoothness >= least * self.band.spacing);
        let level = accepting.count().max(self.finest_level);
        level.min(self.lattices.len() - 1)
    }

    /// The lattice on which to draw a feature of this `smoothness`.
    #[inline(always)]
    pub fn lattice(&mut self, smoothness: f64) -> &mut Lattice {
        self.lattice_of_level(self.level(smoothness))
    }

    #[inline(always)]
    pub fn lattice_of_level(&mut self, level: usize) -> &mut Lattice {
        self.lattices[level].ready(self.instructions)
    }

    /// A cap around every place at which features of up to this `smoothness` are evaluated.
    pub fn region(&self, smoothness: f64) -> Cap {
        self.lattices[self.level(smoothness)].cap()
    }

    /// Whether a feature of at most this `smoothness` inside `extent` could touch the patch.
    #[inline(always)]
    pub fn touches(&self, smoothness: f64, extent: Cap) -> bool {
        self.lattices[self.level(smoothness)].span(extent).is_some()
    }

    /// The sum of a channel at the patch's samples, or `None` if nothing was added to it. The
    /// channel is left empty.
    pub fn resolve(&mut self, channel: Channel) -> Option<Vec<f64>> {
        self.bring_down(channel, 0);
        self.lattices[0].take(channel)
    }

    /// What `draw` adds to [`Channel::Scratch`], at the samples of the lattice of one `level`.
    pub fn sheet(&mut self, level: usize, draw: impl FnOnce(&mut Self)) -> Sheet {
        self.finest_level = level;
        draw(self);
        self.finest_level = 0;
        self.bring_down(Channel::Scratch, level);
        self.lattices[level].take_sheet(Channel::Scratch)
    }

    /// Moves a channel's sums from every coarser lattice into that of one `level`.
    fn bring_down(&mut self, channel: Channel, level: usize) {
        for coarser in (level + 1..self.lattices.len()).rev() {
            let (fine, coarse) = self.lattices.split_at_mut(coarser);
            fine[coarser - 1].absorb(&mut coarse[0], channel, self.instructions);
        }
    }
}
