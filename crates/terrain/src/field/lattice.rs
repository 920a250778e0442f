//! One level of a field: the positions of its samples, and the sums gathered at them.
//!
//! Samples are handled in blocks of 4 × 4, one to each lane of a vector. A layer supplies a
//! function of a block, and the lattice applies it everywhere (a *sweep*) or only around a feature
//! (a *stamp*).

use super::channel::{CHANNELS, Channel};
use super::patch::Patch;
use super::sheet::{SIDE, Sheet};
use super::simd::*;
use super::subdivision;
use crate::RADIUS;
use crate::cube::Cap;
use fearless_simd::f64x4;
use glam::DVec3;
use std::cell::OnceCell;
use std::ops::Range;

/// The column and the row of each sample in half a block.
const HALF_BLOCK_COLUMNS: [f64; 8] = [0.0, 1.0, 2.0, 3.0, 0.0, 1.0, 2.0, 3.0];
const HALF_BLOCK_ROWS: [f64; 8] = [0.0, 0.0, 0.0, 0.0, 1.0, 1.0, 1.0, 1.0];
/// Subdivision needs one coarse sample before those that it refines, and two after them.
const MARGIN_BEFORE: i64 = 1;
const MARGIN_AFTER: i64 = 2;
/// The number of blocks that are stamped together. They are few enough to stay in the nearest
/// cache.
const BLOCKS_PER_BATCH: usize = 32;

/// One coordinate of a block's samples, as its top half and its bottom half.
pub(crate) type Halves = [[f64; 8]; 2];

/// The Moon-fixed positions of a block's samples, in metres.
///
/// They are absolute and in f64, so that no result depends on where the patch starts.
#[derive(Default)]
#[repr(align(64))]
pub(crate) struct Positions {
    pub xyz: [Halves; 3],
}

/// Where a feature is, and the unit in which it wants offsets from its centre.
#[derive(Clone, Copy)]
pub(crate) struct Footprint {
    extent: Cap,
    units_per_metre: f32,
    /// The extent's radius, in the feature's unit.
    reach: f32,
}

impl Footprint {
    #[inline(always)]
    pub fn new(extent: Cap, unit: f64) -> Self {
        Self {
            extent,
            units_per_metre: (1.0 / unit) as f32,
            reach: (extent.radius / unit) as f32,
        }
    }
}

/// A rectangle of blocks.
pub(super) struct Span {
    columns: Range<usize>,
    rows: Range<usize>,
}

/// A block that waits in a batch to be stamped with a feature.
struct Pending<'a, S: Simd, T> {
    feature: &'a T,
    place: [usize; 2],
    /// The offsets from the feature's centre. Their distance later takes the place of the first.
    values: [Lanes<S>; 3],
}

pub(crate) struct Lattice {
    /// The samples, with columns and rows that count this lattice's own steps.
    window: Patch,
    /// The chart's samples in one step.
    step: f64,
    blocks_across: usize,
    blocks_down: usize,
    cap: OnceCell<Cap>,
    /// Empty until something is drawn here.
    positions: Vec<Positions>,
    /// Row by row, padded to whole blocks. A channel is empty until something is added to it.
    sums: [Vec<f64>; CHANNELS],
}

/// Adds to one channel of a lattice, block by block.
struct BlockSums<'a> {
    block_rows: &'a mut [[f64; SIDE]],
    blocks_across: usize,
}

impl<'a> BlockSums<'a> {
    #[inline(always)]
    fn new(sums: &'a mut [f64], blocks_across: usize) -> Self {
        let (block_rows, _) = sums.as_chunks_mut();
        Self {
            block_rows,
            blocks_across,
        }
    }

    #[inline(always)]
    fn add<S: Simd>(&mut self, [column, row]: [usize; 2], values: Lanes<S>) {
        let (top, bottom) = values.widen();
        let (first, second) = top.split();
        let (third, fourth) = bottom.split();
        for (line, values) in [first, second, third, fourth].into_iter().enumerate() {
            let sums = &mut self.block_rows[(row * SIDE + line) * self.blocks_across + column];
            let total = values + f64x4::load_array(values.simd, *sums);
            total.store_array(sums);
        }
    }
}

impl Lattice {
    pub(super) fn new(patch: &Patch) -> Self {
        let [blocks_across, blocks_down] = patch.size.map(|side| side.div_ceil(SIDE));
        Self {
            window: *patch,
            step: 1.0,
            blocks_across,
            blocks_down,
            cap: OnceCell::new(),
            positions: Vec::new(),
            sums: Default::default(),
        }
    }

    /// The lattice of twice the step that is just large enough to interpolate this one.
    pub(super) fn coarser(&self) -> Self {
        let fine = self.window;
        let mut coarse = fine;
        for axis in 0..2 {
            let fine_last = fine.first[axis] + fine.size[axis] as i64 - 1;
            let first = fine.first[axis].div_euclid(2) - MARGIN_BEFORE;
            let last = fine_last.div_euclid(2) + MARGIN_AFTER;
            coarse.first[axis] = first;
            coarse.size[axis] = (last + 1 - first) as usize;
        }
        Self {
            step: 2.0 * self.step,
            ..Self::new(&coarse)
        }
    }

    /// A cap that holds every sample.
    pub fn cap(&self) -> Cap {
        *self.cap.get_or_init(|| self.window.cap_at(self.step))
    }

    pub(super) fn size(&self) -> [usize; 2] {
        self.window.size
    }

    pub fn block_count(&self) -> usize {
        self.blocks_across * self.blocks_down
    }

    /// The length of one row of sums, with its padding.
    #[inline(always)]
    fn stride(&self) -> usize {
        self.blocks_across * SIDE
    }

    /// Works out the samples' positions, if that has not been done yet.
    #[inline(always)]
    pub(super) fn ready(&mut self, instructions: Instructions) -> &mut Self {
        if self.positions.is_empty() {
            self.place_samples(instructions);
        }
        self
    }

    #[inline(never)]
    fn place_samples(&mut self, instructions: Instructions) {
        self.positions.reserve_exact(self.block_count());
        dispatch!(instructions.level, simd => {
            let window = self.window;
            for row in 0..self.blocks_down {
                for column in 0..self.blocks_across {
                    let block = Positions::new(simd, &window, self.step, [column, row]);
                    self.positions.push(block);
                }
            }
        });
    }

    pub fn may_touch(&self, extent: Cap) -> bool {
        self.span(extent).is_some()
    }

    /// The blocks that `extent` may cover, if there are any.
    #[inline(always)]
    pub(super) fn span(&self, extent: Cap) -> Option<Span> {
        let window = &self.window;
        let [left, right, top, bottom] = window.chart.bounds(extent, window.middle_column());
        let steps_per_sample = 1.0 / self.step;
        let first_sample_after = |edge: f64, axis: usize| {
            let local = edge * steps_per_sample - window.first[axis] as f64;
            let next = (local + 1.0) as i32;
            next.clamp(0, window.size[axis] as i32) as usize
        };
        let columns = first_sample_after(left, 0)..first_sample_after(right, 0);
        let rows = first_sample_after(top, 1)..first_sample_after(bottom, 1);
        if columns.is_empty() || rows.is_empty() {
            return None;
        }
        Some(Span {
            columns: columns.start / SIDE..columns.end.div_ceil(SIDE),
            rows: rows.start / SIDE..rows.end.div_ceil(SIDE),
        })
    }

    /// Moves a channel's sums out, so that they can change while the lattice is borrowed. The
    /// caller puts them back.
    #[inline(always)]
    fn borrow_sums(&mut self, channel: Channel) -> Vec<f64> {
        let sums = std::mem::take(&mut self.sums[channel as usize]);
        if sums.is_empty() {
            vec![0.0; self.block_count() * SIDE * SIDE]
        } else {
            sums
        }
    }

    /// Adds a function of each block's index and positions to a channel.
    #[inline(always)]
    pub fn sweep<S: Simd>(
        &mut self,
        channel: Channel,
        value: impl Fn(usize, &Positions) -> Lanes<S>,
    ) {
        let mut sums = self.borrow_sums(channel);
        let across = self.blocks_across;
        let mut blocks = BlockSums::new(&mut sums, across);
        for row in 0..self.blocks_down {
            for column in 0..across {
                let index = row * across + column;
                blocks.add([column, row], value(index, &self.positions[index]));
            }
        }
        self.sums[channel as usize] = sums;
    }

    /// Adds a function of direction to a channel, one sample at a time.
    pub fn sweep_slowly(&mut self, channel: Channel, value: impl Fn(DVec3) -> f64) {
        let values: Vec<f64> = self.directions().map(value).collect();
        self.add_each(channel, values);
    }

    /// Every sample's direction, row by row.
    pub fn directions(&self) -> impl Iterator<Item = DVec3> + '_ {
        let [columns, rows] = self.window.size;
        let direction = |column: usize, row: usize| {
            let block = &self.positions[row / SIDE * self.blocks_across + column / SIDE];
            let lane = row % SIDE * SIDE + column % SIDE;
            DVec3::from(block.xyz.map(|halves| halves.as_flattened()[lane])) / RADIUS
        };
        (0..rows).flat_map(move |row| (0..columns).map(move |column| direction(column, row)))
    }

    /// Adds one value to each sample of a channel, row by row.
    pub fn add_each(&mut self, channel: Channel, values: impl IntoIterator<Item = f64>) {
        let mut sums = self.borrow_sums(channel);
        let [columns, rows] = self.window.size;
        let mut values = values.into_iter();
        for row in sums.chunks_exact_mut(self.stride()).take(rows) {
            for (sum, value) in row[..columns].iter_mut().zip(&mut values) {
                *sum += value;
            }
        }
        self.sums[channel as usize] = sums;
    }

    /// Adds a sheet of this lattice to a channel.
    pub fn add_sheet(&mut self, channel: Channel, sheet: &Sheet) {
        let mut sums = self.borrow_sums(channel);
        sheet.add_to_rows(&mut sums, self.blocks_across);
        self.sums[channel as usize] = sums;
    }

    /// Removes a channel's sums and gives them block by block.
    pub(super) fn take_sheet(&mut self, channel: Channel) -> Sheet {
        let sums = std::mem::take(&mut self.sums[channel as usize]);
        if sums.is_empty() {
            Sheet::filled(self.block_count(), 0.0)
        } else {
            Sheet::from_rows(&sums, self.blocks_across)
        }
    }

    /// Calls `visit` for each block of `span`. It is given the block's index, its column and row,
    /// its offsets from the footprint's centre, and whether any of its samples is inside the
    /// footprint.
    #[inline(always)]
    fn visit_span<S: Simd>(
        &self,
        simd: S,
        footprint: Footprint,
        span: Span,
        mut visit: impl FnMut(usize, [usize; 2], [Lanes<S>; 3], bool),
    ) {
        let centre = footprint.extent.centre * RADIUS;
        let reach_squared = footprint.reach * footprint.reach;
        for row in span.rows {
            for column in span.columns.clone() {
                let index = row * self.blocks_across + column;
                let [x, y, z] = &self.positions[index].xyz;
                let x = offsets(simd, x, centre.x) * footprint.units_per_metre;
                let y = offsets(simd, y, centre.y) * footprint.units_per_metre;
                let z = offsets(simd, z, centre.z) * footprint.units_per_metre;
                let inside = (x * x + y * y + z * z).simd_lt(reach_squared);
                visit(index, [column, row], [x, y, z], inside.any_true());
            }
        }
    }

    /// Calls `visit` for each block that the footprint touches. It is given the block's index, its
    /// column and row, and its offsets from the footprint's centre.
    #[inline(always)]
    pub fn near<S: Simd>(
        &self,
        simd: S,
        footprint: Footprint,
        mut visit: impl FnMut(usize, [usize; 2], [Lanes<S>; 3]),
    ) {
        let Some(span) = self.span(footprint.extent) else {
            return;
        };
        self.visit_span(
            simd,
            footprint,
            span,
            #[inline(always)]
            |index, place, offsets, touched| {
                if touched {
                    visit(index, place, offsets);
                }
            },
        );
    }

    /// Adds `shape`, which must be zero outside the footprint, to a channel.
    #[inline(always)]
    pub fn stamp<S: Simd>(
        &mut self,
        simd: S,
        channel: Channel,
        footprint: Footprint,
        shape: impl Fn([Lanes<S>; 3]) -> Lanes<S>,
    ) {
        let mut sums = self.borrow_sums(channel);
        let mut blocks = BlockSums::new(&mut sums, self.blocks_across);
        self.near(
            simd,
            footprint,
            #[inline(always)]
            |_, place, offsets| blocks.add(place, shape(offsets)),
        );
        self.sums[channel as usize] = sums;
    }

    /// Does the work of [`Self::stamp`] for many small features, whose shape is a `height` at some
    /// `distance` that follows from the offsets.
    ///
    /// The arithmetic for one block is a long chain in which each step waits for the last. Taking a
    /// batch of blocks through it in short stages keeps the processor far busier.
    #[inline(always)]
    pub fn stamp_many<S: Simd, T>(
        &mut self,
        simd: S,
        channel: Channel,
        features: &[T],
        footprint: impl Fn(&T) -> Footprint,
        distance: impl Fn(&T, [Lanes<S>; 3]) -> Lanes<S>,
        height: impl Fn(&T, Lanes<S>) -> Lanes<S>,
    ) {
        let mut features = features.iter();
        let mut batch = Vec::new();
        let mut sums = self.borrow_sums(channel);
        let mut blocks = BlockSums::new(&mut sums, self.blocks_across);
        while features.len() > 0 {
            let mut count = 0;
            while count < BLOCKS_PER_BATCH
                && let Some(feature) = features.next()
            {
                count = self.enqueue(simd, feature, footprint(feature), &mut batch, count);
            }
            for block in &mut batch[..count] {
                block.values[0] = distance(block.feature, block.values);
            }
            for block in &batch[..count] {
                blocks.add(block.place, height(block.feature, block.values[0]));
            }
        }
        self.sums[channel as usize] = sums;
    }

    /// Writes the blocks that a feature touches into `batch`, after the `count` that are in use
    /// there. Gives the new count.
    #[inline(always)]
    fn enqueue<'a, S: Simd, T>(
        &self,
        simd: S,
        feature: &'a T,
        footprint: Footprint,
        batch: &mut Vec<Pending<'a, S, T>>,
        mut count: usize,
    ) -> usize {
        let Some(span) = self.span(footprint.extent) else {
            return count;
        };
        let most = count + span.columns.len() * span.rows.len();
        let blank = [Lanes::splat(simd, 0.0); 3];
        batch.resize_with(
            most.max(batch.len()),
            #[inline(always)]
            || Pending {
                feature,
                place: [0; 2],
                values: blank,
            },
        );
        let batch = &mut batch[..most];
        self.visit_span(
            simd,
            footprint,
            span,
            #[inline(always)]
            |_, place, values, touched| {
                // An untouched block is written and then overwritten. That costs less than a branch
                // which cannot be predicted.
                batch[count] = Pending {
                    feature,
                    place,
                    values,
                };
                count += usize::from(touched);
            },
        );
        count
    }

    /// Moves a channel of the next coarser lattice into this one, by subdivision.
    pub(super) fn absorb(
        &mut self,
        coarse: &mut Self,
        channel: Channel,
        instructions: Instructions,
    ) {
        let source = std::mem::take(&mut coarse.sums[channel as usize]);
        if source.is_empty() {
            return;
        }
        let mut sums = self.borrow_sums(channel);
        let [columns, rows] = self.window.size;
        let [coarse_columns, coarse_rows] = coarse.window.size;
        // Subdivision starts on an even sample, and this lattice may start on the odd one after it.
        let [first_column, first_row] = self.window.first.map(|index| (index & 1) as usize);
        let width = 2 * (coarse_columns - (MARGIN_BEFORE + MARGIN_AFTER) as usize);
        let mut widened = vec![0.0; width * coarse_rows];
        dispatch!(instructions.level, _ => {
            let source_rows = source.chunks_exact(coarse.stride());
            for (wide, narrow) in widened.chunks_exact_mut(width).zip(source_rows) {
                subdivision::double_row(narrow, wide);
            }
            let sum_rows = sums.chunks_exact_mut(self.stride()).take(rows);
            for (sums, row) in sum_rows.zip(first_row..) {
                let start = row / 2 * width + first_column;
                let near = [0, 1, 2, 3].map(|line| &widened[start + line * width..][..columns]);
                subdivision::add_row(&mut sums[..columns], near, row % 2 == 1);
            }
        });
        self.sums[channel as usize] = sums;
    }

    /// Removes a channel's sums and gives them without padding, or `None` if nothing was added.
    pub(super) fn take(&mut self, channel: Channel) -> Option<Vec<f64>> {
        let mut sums = std::mem::take(&mut self.sums[channel as usize]);
        if sums.is_empty() {
            return None;
        }
        let [columns, rows] = self.window.size;
        if columns != self.stride() {
            for row in 1..rows {
                let start = row * self.stride();
                sums.copy_within(start..start + columns, row * columns);
            }
        }
        sums.truncate(rows * columns);
        Some(sums)
    }
}

impl Positions {
    /// The block at a column and row of blocks in `window`, whose indices count in `step` samples.
    #[inline(always)]
    fn new<S: Simd>(simd: S, window: &Patch, step: f64, [column, row]: [usize; 2]) -> Self {
        let left = window.first[0] + (column * SIDE) as i64;
        let columns = (f64x8::load_array(simd, HALF_BLOCK_COLUMNS) + left as f64) * step;
        let mut block = Self::default();
        for half in 0..2 {
            let top = window.first[1] + (row * SIDE + 2 * half) as i64;
            let rows = (f64x8::load_array(simd, HALF_BLOCK_ROWS) + top as f64) * step;
            let directions = window.chart.directions(columns, rows);
            for (halves, component) in block.xyz.iter_mut().zip(directions) {
                halves[half] = (component * RADIUS).to_array();
            }
        }
        block
    }
}

/// One coordinate of a block's offsets from `centre`. They are small enough for f32.
#[inline(always)]
fn offsets<S: Simd>(simd: S, [top, bottom]: &Halves, centre: f64) -> Lanes<S> {
    let top = f64x8::load_array_ref(simd, top) - centre;
    let bottom = f64x8::load_array_ref(simd, bottom) - centre;
    top.narrow(bottom)
}
