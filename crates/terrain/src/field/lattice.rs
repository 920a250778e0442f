//! One level of a field: sample positions, and the sums gathered at them.

use super::simd::*;
use super::{CHANNELS, Channel, Patch};
use crate::RADIUS;
use crate::cube::Cap;
use glam::DVec3;
use std::ops::Range;

/// Samples along a block's side. Square blocks waste fewer lanes on small craters than rows do.
const SIDE: usize = 4;

/// x, y and z in metres, as two halves. Differences are taken in f64, so that results do not
/// depend on the patch.
#[derive(Default)]
#[repr(align(64))]
pub(crate) struct Positions(pub [[[f64; 8]; 2]; 3]);

/// Where a feature is, and the unit in which it wants offsets from its centre.
#[derive(Clone, Copy)]
pub(crate) struct Footprint {
    extent: Cap,
    per_metre: f32,
    reach: f32,
}

impl Footprint {
    #[inline(always)]
    pub fn new(extent: Cap, unit: f64) -> Self {
        Self {
            extent,
            per_metre: (1.0 / unit) as f32,
            reach: (extent.radius / unit) as f32,
        }
    }
}

pub(crate) struct Lattice {
    /// Indices here count this level's own steps.
    window: Patch,
    step: f64,
    /// Blocks across and down.
    blocks: [usize; 2],
    cap: std::cell::OnceCell<Cap>,
    positions: Vec<Positions>,
    /// Row by row, padded to whole blocks.
    sums: [Vec<f64>; CHANNELS],
}

/// Adds to one channel of a lattice, block by block.
struct Sums<'a> {
    rows: &'a mut [[f64; SIDE]],
    across: usize,
}

impl Sums<'_> {
    #[inline(always)]
    fn add<S: Simd>(&mut self, [column, row]: [usize; 2], values: Lanes<S>) {
        let (top, bottom) = values.widen();
        let ((a, b), (c, d)) = (top.split(), bottom.split());
        for (k, values) in [a, b, c, d].into_iter().enumerate() {
            let sums = &mut self.rows[(row * SIDE + k) * self.across + column];
            (values + fearless_simd::f64x4::load_array(values.simd, *sums)).store_array(sums);
        }
    }
}

impl Lattice {
    pub(super) fn new(patch: &Patch) -> Self {
        let blocks = patch.size.map(|side| side.div_ceil(SIDE));
        Self {
            window: *patch,
            step: 1.0,
            blocks,
            cap: Default::default(),
            positions: Vec::new(),
            sums: Default::default(),
        }
    }

    /// The lattice of twice the step, just large enough to interpolate this one.
    pub(super) fn coarser(&self) -> Self {
        let Patch { chart, first, size } = self.window;
        let low = first.map(|i| (i >> 1) - 1);
        let size = [0, 1]
            .map(|axis| (((first[axis] + size[axis] as i64 - 1) >> 1) + 3 - low[axis]) as usize);
        Self {
            step: 2.0 * self.step,
            ..Self::new(&Patch {
                chart,
                first: low,
                size,
            })
        }
    }

    pub(super) fn cap(&self) -> Cap {
        *self.cap.get_or_init(|| self.window.cap_at(self.step))
    }

    pub fn block_count(&self) -> usize {
        self.blocks[0] * self.blocks[1]
    }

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
            let across = f64x8::load_array(simd, [0.0, 1.0, 2.0, 3.0, 0.0, 1.0, 2.0, 3.0]);
            let down = f64x8::load_array(simd, [0.0, 0.0, 0.0, 0.0, 1.0, 1.0, 1.0, 1.0]);
            let Patch { chart, first, .. } = self.window;
            for row in 0..self.blocks[1] {
                for column in 0..self.blocks[0] {
                    let mut block = Positions::default();
                    let columns = (across + (first[0] + (column * SIDE) as i64) as f64) * self.step;
                    for half in 0..2 {
                        let rows = (down + (first[1] + (row * SIDE + 2 * half) as i64) as f64) * self.step;
                        for (axis, direction) in block.0.iter_mut().zip(chart.directions(columns, rows)) {
                            axis[half] = (direction * RADIUS).to_array();
                        }
                    }
                    self.positions.push(block);
                }
            }
        });
    }

    /// The blocks, across and down, that `extent` may cover.
    #[inline(always)]
    pub(super) fn span(&self, extent: Cap) -> Option<[Range<usize>; 2]> {
        let Patch {
            ref chart,
            first,
            size,
        } = self.window;
        let bounds = chart.bounds(extent, first[0] as f64 + 0.5 * size[0] as f64);
        let inverse = 1.0 / self.step;
        let range = |axis: usize| {
            let local = |edge: f64| {
                ((edge * inverse - first[axis] as f64 + 1.0) as i32).clamp(0, size[axis] as i32)
                    as usize
            };
            local(bounds[2 * axis])..local(bounds[2 * axis + 1])
        };
        let (columns, rows) = (range(0), range(1));
        (!columns.is_empty() && !rows.is_empty()).then(|| {
            [
                columns.start / SIDE..columns.end.div_ceil(SIDE),
                rows.start / SIDE..rows.end.div_ceil(SIDE),
            ]
        })
    }

    #[inline(always)]
    fn take_sums(&mut self, channel: Channel) -> Vec<f64> {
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
        let ([across, down], mut totals) = (self.blocks, self.take_sums(channel));
        let mut sums = Sums {
            rows: totals.as_chunks_mut().0,
            across,
        };
        for row in 0..down {
            for column in 0..across {
                let index = row * across + column;
                sums.add([column, row], value(index, &self.positions[index]));
            }
        }
        self.sums[channel as usize] = totals;
    }

    /// Adds a function of direction, one sample at a time.
    pub fn sweep_slowly(&mut self, channel: Channel, value: impl Fn(DVec3) -> f64) {
        let (mut sums, [columns, rows]) = (self.take_sums(channel), self.window.size);
        for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column)))
        {
            let block = &self.positions[row / SIDE * self.blocks[0] + column / SIDE];
            let position = DVec3::from(
                block
                    .0
                    .map(|axis| axis.as_flattened()[row % SIDE * SIDE + column % SIDE]),
            );
            sums[row * self.blocks[0] * SIDE + column] += value(position / RADIUS);
        }
        self.sums[channel as usize] = sums;
    }

    /// Calls `visit` with the index and the place of each block in the footprint's span, its offsets
    /// from the centre, and whether any of those is inside.
    #[inline(always)]
    fn around<S: Simd>(
        &self,
        simd: S,
        Footprint {
            extent,
            per_metre,
            reach,
        }: Footprint,
        [columns, rows]: [Range<usize>; 2],
        mut visit: impl FnMut(usize, [usize; 2], [Lanes<S>; 3], bool),
    ) {
        let centre = extent.centre * RADIUS;
        for row in rows {
            for column in columns.clone() {
                let index = row * self.blocks[0] + column;
                let [x, y, z] = &self.positions[index].0;
                let [x, y, z] = [
                    offsets(simd, x, centre.x) * per_metre,
                    offsets(simd, y, centre.y) * per_metre,
                    offsets(simd, z, centre.z) * per_metre,
                ];
                visit(
                    index,
                    [column, row],
                    [x, y, z],
                    (x * x + y * y + z * z).simd_lt(reach * reach).any_true(),
                );
            }
        }
    }

    /// Calls `visit` with the index, the place and the offsets of each block that the footprint touches.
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
        self.around(
            simd,
            footprint,
            span,
            #[inline(always)]
            |index, place, offsets, inside| {
                if inside {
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
        let mut totals = self.take_sums(channel);
        let mut sums = Sums {
            rows: totals.as_chunks_mut().0,
            across: self.blocks[0],
        };
        self.near(
            simd,
            footprint,
            #[inline(always)]
            |_, place, offsets| sums.add(place, shape(offsets)),
        );
        self.sums[channel as usize] = totals;
    }

    /// [`Self::stamp`] for many small features, whose shape is `second` of `first`. A block's
    /// arithmetic is one long chain, so short loops over many blocks keep the processor far busier.
    #[inline(always)]
    pub fn stamp_many<S: Simd, T>(
        &mut self,
        simd: S,
        channel: Channel,
        features: &[T],
        footprint: impl Fn(&T) -> Footprint,
        first: impl Fn(&T, [Lanes<S>; 3]) -> Lanes<S>,
        second: impl Fn(&T, Lanes<S>) -> Lanes<S>,
    ) {
        /// Few enough to stay in the nearest cache.
        const BLOCKS: usize = 32;
        let (mut features, mut blocks) = (features.iter(), Vec::new());
        let mut totals = self.take_sums(channel);
        let mut sums = Sums {
            rows: totals.as_chunks_mut().0,
            across: self.blocks[0],
        };
        while features.len() > 0 {
            let mut count = 0;
            while count < BLOCKS
                && let Some(feature) = features.next()
            {
                let footprint = footprint(feature);
                let Some(span) = self.span(footprint.extent) else {
                    continue;
                };
                let most = count + span[0].len() * span[1].len();
                blocks.resize(
                    most.max(blocks.len()),
                    (feature, [0; 2], [Lanes::splat(simd, 0.0); 3]),
                );
                let blocks = &mut blocks[..most];
                self.around(
                    simd,
                    footprint,
                    span,
                    #[inline(always)]
                    |_, place, offsets, inside| {
                        // Overwriting a block costs less than a branch that cannot be predicted.
                        blocks[count] = (feature, place, offsets);
                        count += usize::from(inside);
                    },
                );
            }
            for (feature, _, values) in &mut blocks[..count] {
                values[0] = first(feature, *values);
            }
            for (feature, place, values) in &blocks[..count] {
                sums.add(*place, second(feature, values[0]));
            }
        }
        self.sums[channel as usize] = totals;
    }

    /// Adds a coarser lattice's sums by four-point subdivision, along rows and then columns.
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
        let (Patch { first, size, .. }, mut sums) = (self.window, self.take_sums(channel));
        let between = |a: f64, b: f64, c: f64, d: f64| (9.0 * (b + c) - (a + d)) * 0.0625;
        let (width, skip) = (2 * (coarse.window.size[0] - 3), (first[0] & 1) as usize);
        let mut wide = vec![0.0; width * coarse.window.size[1]];
        dispatch!(instructions.level, _ => {
            for (out, line) in wide.chunks_exact_mut(width).zip(source.chunks_exact(coarse.blocks[0] * SIDE)) {
                for (pair, near) in out.as_chunks_mut::<2>().0.iter_mut().zip(line.windows(4)) {
                    *pair = [near[1], between(near[0], near[1], near[2], near[3])];
                }
            }
            for (out, row) in sums.chunks_exact_mut(self.blocks[0] * SIDE).take(size[1]).zip((first[1] & 1) as usize..) {
                let [a, b, c, d] = [0, 1, 2, 3].map(|k| &wide[(row / 2 + k) * width + skip..][..size[0]]);
                for (i, sum) in out[..size[0]].iter_mut().enumerate() {
                    *sum += if row % 2 == 0 { b[i] } else { between(a[i], b[i], c[i], d[i]) };
                }
            }
        });
        self.sums[channel as usize] = sums;
    }

    pub(super) fn take(&mut self, channel: Channel) -> Option<Vec<f64>> {
        let ([columns, rows], stride) = (self.window.size, self.blocks[0] * SIDE);
        let mut sums = Some(std::mem::take(&mut self.sums[channel as usize]))
            .filter(|sums| !sums.is_empty())?;
        for row in (1..rows).filter(|_| columns != stride) {
            sums.copy_within(row * stride..row * stride + columns, row * columns);
        }
        sums.truncate(rows * columns);
        Some(sums)
    }
}

#[inline(always)]
fn offsets<S: Simd>(simd: S, halves: &[[f64; 8]; 2], centre: f64) -> Lanes<S> {
    (f64x8::load_array_ref(simd, &halves[0]) - centre)
        .narrow(f64x8::load_array_ref(simd, &halves[1]) - centre)
}
