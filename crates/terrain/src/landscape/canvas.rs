//! The sums that the landscape's features are drawn into.
//!
//! A crater wipes out older relief of its own size and smaller, but only rides on relief that is
//! much larger. So relief is sorted into *layers*, one for each octave of size, and features are
//! drawn from the youngest to the oldest. The canvas holds the share of each layer that the
//! features so far have left, and a feature is multiplied by the share for its own layer.

use super::strike::Strike;
use super::textures::Textures;
use crate::field::simd::*;
use crate::field::{Band, Lattice, Sheet};
use crate::math::{Ramp, ramp};

/// The smallest feature of the first layer, and so the smallest crater of the landscape, in metres.
pub(crate) const SMALLEST_CRATER: f64 = 2048.0;
pub(super) const LAYERS: usize = 11;
/// How much of a layer a feature erases, by the ratio of the layer's least size to the feature's.
const ERASES: Ramp = ramp(1.9, 0.649);
/// The lava's relief, and a real mountain, are erased as features of these many metres are.
const LAVA_RELIEF_SIZE: f64 = 6e3;
const MOUNTAIN_SIZE: f64 = 12e3;
/// No corner of the landscape is rounded over fewer metres than this, to either side.
const SHARPEST_CORNER: f64 = 110.0;
/// Rounding a corner over this many sample spacings keeps it from aliasing.
const CORNER_IN_SPACINGS: f64 = 1.0;
/// The width in metres of the Gaussian blur that rounds a corner about as much as the sharpest is.
pub(super) const SMOOTHNESS: f64 = 45.0;

/// The samples that are being drawn, and what features may read there.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub lattice: &'a Lattice,
    pub textures: &'a Textures,
    pub band: Band,
    /// Whether tone is wanted as well as height.
    pub is_shaded: bool,
    pub instructions: Instructions,
}

pub(super) struct Canvas {
    /// What lava may bury.
    pub beneath_lava: Stratum,
    /// What lies on top of the lava.
    pub above_lava: Stratum,
    /// For each layer, the share that younger features have left.
    pub kept: [Sheet; LAYERS],
    /// The share of the lava's own relief that the craters since have left.
    pub lava_kept: Sheet,
    /// The share of the real mountains that placed craters have left.
    pub mountains_kept: Sheet,
    /// The share of the ground that is too steep, or too fresh, to undulate.
    pub smoothed: Sheet,
    /// 1 on the highlands, and 0 where lava has drowned every faint crater.
    pub exposed: Sheet,
    /// The share of the ground that craters have covered with rock from beneath any lava.
    pub excavated: Sheet,
    /// The share that lies on a crater's own pond of lava.
    pub ponded: Sheet,
}

pub(super) struct Stratum {
    /// In metres.
    pub height: Sheet,
    /// Brightness that is added to that of mature soil.
    pub tone: Sheet,
}

impl View<'_> {
    /// The metres over which to round a corner that is itself rounded over `width`.
    pub fn rounding(&self, width: f64) -> f64 {
        let width = width.max(SHARPEST_CORNER);
        let blur = CORNER_IN_SPACINGS * self.band.spacing;
        (width * width + blur * blur).sqrt()
    }

    pub fn blocks(&self) -> std::ops::Range<usize> {
        0..self.lattice.block_count()
    }

    pub fn sheet(&self, value: f32) -> Sheet {
        Sheet::filled(self.lattice.block_count(), value)
    }
}

impl Canvas {
    pub fn new(view: &View) -> Self {
        let stratum = || Stratum {
            height: view.sheet(0.0),
            tone: view.sheet(0.0),
        };
        Self {
            beneath_lava: stratum(),
            above_lava: stratum(),
            kept: std::array::from_fn(|_| view.sheet(1.0)),
            lava_kept: view.sheet(1.0),
            mountains_kept: view.sheet(1.0),
            smoothed: view.sheet(0.0),
            exposed: view.sheet(1.0),
            excavated: view.sheet(0.0),
            ponded: view.sheet(0.0),
        }
    }

    #[inline(always)]
    pub fn stratum(&mut self, strike: &Strike) -> &mut Stratum {
        if strike.is_beneath_lava {
            &mut self.beneath_lava
        } else {
            &mut self.above_lava
        }
    }

    /// Notes that the placed craters have all been drawn.
    pub fn reach_natural_ground(&mut self) {
        self.mountains_kept = self.kept[layer_of(MOUNTAIN_SIZE)].clone();
    }

    /// Notes that every feature from now on is older than the lava.
    pub fn reach_lava(&mut self) {
        self.lava_kept = self.kept[layer_of(LAVA_RELIEF_SIZE)].clone();
    }

    /// Takes a share of the older relief away from one block.
    #[inline(always)]
    pub fn erase<S: Simd>(&mut self, block: usize, eraser: &Eraser, share: Lanes<S>) {
        let strengths = &eraser.strengths[..eraser.layers];
        for (kept, &strength) in self.kept.iter_mut().zip(strengths) {
            kept.multiply(block, 1.0 - share * strength);
        }
    }
}

/// How much of each layer a feature of one size erases.
pub(super) struct Eraser {
    strengths: [f32; LAYERS],
    /// The number of layers that it touches at all.
    layers: usize,
}

impl Eraser {
    pub fn new(size: f64, strength: f64) -> Self {
        let strengths =
            std::array::from_fn(|layer| (strength * ERASES.at(least_size(layer) / size)) as f32);
        Self {
            strengths,
            layers: strengths.iter().filter(|&&each| each > 0.0).count(),
        }
    }

    /// Erases all of every feature from this `size` up, and nothing smaller.
    pub fn of_all_from(size: f64) -> Self {
        Self {
            strengths: std::array::from_fn(|layer| f32::from(layer >= layer_of(size))),
            layers: LAYERS,
        }
    }

    /// How much it erases of a feature of this `size`.
    pub fn strength_on(&self, size: f64) -> f64 {
        self.strengths[layer_of(size)].into()
    }
}

fn least_size(layer: usize) -> f64 {
    SMALLEST_CRATER * f64::from(1 << layer)
}

/// The layer that holds features of this `size`.
pub(super) fn layer_of(size: f64) -> usize {
    let multiple = (size / SMALLEST_CRATER) as u32;
    (multiple.max(1).ilog2() as usize).min(LAYERS - 1)
}
