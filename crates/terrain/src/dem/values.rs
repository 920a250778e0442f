//! How stored samples turn into heights.

use crate::RADIUS;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Unsigned,
    Signed,
    Float,
}

/// How stored bytes turn into metres above the sphere.
#[derive(Clone, Debug)]
pub(super) struct Values {
    pub kind: Kind,
    pub bytes: usize,
    pub big_endian: bool,
    /// Samples stored for each pixel, and which of them is the height.
    pub interleaved: usize,
    pub band: usize,
    pub nodata: Vec<f64>,
    pub scale: f64,
    pub offset: f64,
    pub unit: f64,
}

impl Values {
    pub fn new(kind: Kind, bytes: usize, big_endian: bool) -> Self {
        Self {
            kind,
            bytes,
            big_endian,
            interleaved: 1,
            band: 0,
            nodata: Vec::new(),
            scale: 1.0,
            offset: 0.0,
            unit: 1.0,
        }
    }

    /// Maps the whole span of unsigned codes onto a range.
    pub fn stretch(&mut self, [low, high]: [f64; 2]) {
        (self.scale, self.offset) = ((high - low) / (libm::exp2(8.0 * self.bytes as f64) - 1.0), low);
    }

    #[inline(always)]
    fn bits(&self, bytes: &[u8]) -> u64 {
        let push = |bits: u64, byte: &u8| bits << 8 | u64::from(*byte);
        match (bytes.first_chunk(), self.big_endian) {
            (Some(four), false) if self.bytes == 4 => u32::from_le_bytes(*four).into(),
            (_, true) => bytes.iter().fold(0, push),
            (_, false) => bytes.iter().rev().fold(0, push),
        }
    }

    #[inline(always)]
    fn height(&self, bits: u64) -> f32 {
        let unused = 64 - 8 * self.bytes as u32;
        let stored = match (self.kind, self.bytes) {
            (Kind::Unsigned, _) => (bits << unused >> unused) as f64,
            (Kind::Signed, _) => ((bits << unused) as i64 >> unused) as f64,
            (Kind::Float, 4) => f32::from_bits(bits as u32).into(),
            (Kind::Float, _) => f64::from_bits(bits),
        };
        // PDS and ISIS keep their null and saturation codes at the very end of the float range.
        if !(-1e38..1e38).contains(&stored) || self.nodata.iter().any(|&nodata| nodata as f32 == stored as f32) {
            return f32::NAN;
        }
        let metres = (stored * self.scale + self.offset) * self.unit;
        (if (metres - RADIUS).abs() < 100_000.0 { metres - RADIUS } else { metres }) as f32
    }

    /// Undoes a TIFF predictor (2: differences, 3: differences of byte planes) on one row.
    pub fn decode_row(&self, row: &mut [u8], predictor: u16, out: &mut [f32]) {
        let pixel = self.bytes * self.interleaved;
        if predictor == 3 {
            for i in self.interleaved..row.len() {
                row[i] = row[i].wrapping_add(row[i - self.interleaved]);
            }
            let plane = row.len() / self.bytes;
            for (column, height) in out.iter_mut().enumerate() {
                let byte = |k: usize| u64::from(row[k * plane + column * self.interleaved + self.band]);
                *height = self.height((0..self.bytes).fold(0, |bits, k| bits << 8 | byte(k)));
            }
            return;
        }
        let mut previous = 0_u64;
        for (height, samples) in out.iter_mut().zip(row.chunks_exact(pixel)) {
            let bits = self.bits(&samples[self.band * self.bytes..][..self.bytes]);
            previous = if predictor == 2 { previous.wrapping_add(bits) } else { bits };
            *height = self.height(previous);
        }
    }
}
