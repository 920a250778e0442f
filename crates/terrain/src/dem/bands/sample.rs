//! The types of stored samples, and how their bytes become numbers.

use half::f16;
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Unsigned,
    Signed,
    Float,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SampleType {
    pub kind: Kind,
    pub bits: usize,
    pub big_endian: bool,
}

impl SampleType {
    /// A type of whole bytes, or `None` if no such type exists.
    pub fn new(kind: Kind, bits: usize, big_endian: bool) -> Option<Self> {
        let exists = matches!(bits, 16 | 32 | 64) || (bits == 8 && kind != Kind::Float);
        exists.then_some(Self {
            kind,
            bits,
            big_endian,
        })
    }

    pub fn bytes(self) -> usize {
        self.bits.div_ceil(8)
    }

    /// The lowest and highest value of an integer type.
    pub fn integer_limits(self) -> Option<[f64; 2]> {
        let codes = libm::exp2(self.bits as f64);
        match self.kind {
            Kind::Unsigned => Some([0.0, codes - 1.0]),
            Kind::Signed => Some([-0.5 * codes, 0.5 * codes - 1.0]),
            Kind::Float => None,
        }
    }

    /// What `value` becomes when it is stored as a float of this size. Integers leave it as it is.
    pub fn rounded(self, value: f64) -> f64 {
        match (self.kind, self.bits) {
            (Kind::Float, 16) => f16::from_f64(value).to_f64(),
            (Kind::Float, 32) => f64::from(value as f32),
            _ => value,
        }
    }

    /// The numbers that may stand in a file for a marker of missing data, once a writer has stored it.
    pub fn forms_of(self, marker: f64) -> Vec<f64> {
        let nearest = self.rounded(marker);
        let other = match (self.kind, self.bits) {
            // GDAL rounds half floats towards zero.
            (Kind::Float, 16) if nearest.abs() > marker.abs() => {
                f16::from_bits(f16::from_f64(nearest).to_bits() - 1).to_f64()
            }
            // Doubles may once have been floats.
            (Kind::Float, 64) => f64::from(marker as f32),
            _ => nearest,
        };
        if other == nearest {
            vec![nearest]
        } else {
            vec![nearest, other]
        }
    }

    /// The number whose bits are `pattern`, which is how labels write special values.
    pub fn value_of_pattern(self, pattern: u64) -> f64 {
        let little_endian = Self {
            big_endian: false,
            ..self
        };
        let mut value = [0.0];
        little_endian.decode(&pattern.to_le_bytes(), size_of::<u64>(), &mut value);
        value[0]
    }

    /// Fills `out` with the samples that start every `step` bytes in `bytes`.
    pub fn decode(self, bytes: &[u8], step: usize, out: &mut [f64]) {
        let run = Run {
            bytes,
            step,
            big_endian: self.big_endian,
        };
        match (self.kind, self.bytes()) {
            (Kind::Unsigned, 1) => run.convert(out, |sample| u8::from_le_bytes(sample).into()),
            (Kind::Unsigned, 2) => run.convert(out, |sample| u16::from_le_bytes(sample).into()),
            (Kind::Unsigned, 4) => run.convert(out, |sample| u32::from_le_bytes(sample).into()),
            (Kind::Unsigned, _) => run.convert(out, |sample| u64::from_le_bytes(sample) as f64),
            (Kind::Signed, 1) => run.convert(out, |sample| i8::from_le_bytes(sample).into()),
            (Kind::Signed, 2) => run.convert(out, |sample| i16::from_le_bytes(sample).into()),
            (Kind::Signed, 4) => run.convert(out, |sample| i32::from_le_bytes(sample).into()),
            (Kind::Signed, _) => run.convert(out, |sample| i64::from_le_bytes(sample) as f64),
            (Kind::Float, 2) => run.convert(out, |sample| f16::from_le_bytes(sample).to_f64()),
            (Kind::Float, 4) => run.convert(out, |sample| f32::from_le_bytes(sample).into()),
            (Kind::Float, _) => run.convert(out, f64::from_le_bytes),
        }
    }
}

impl fmt::Display for SampleType {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let kind = match self.kind {
            Kind::Unsigned => "unsigned",
            Kind::Signed => "signed",
            Kind::Float => "float",
        };
        write!(f, "{}-bit {kind}", self.bits)
    }
}

/// Evenly spaced samples.
struct Run<'a> {
    bytes: &'a [u8],
    step: usize,
    big_endian: bool,
}

impl Run<'_> {
    #[inline(always)]
    fn convert<const N: usize>(
        &self,
        out: &mut [f64],
        from_little_endian: impl Fn([u8; N]) -> f64,
    ) {
        let number = |mut sample: [u8; N]| {
            if self.big_endian {
                sample.reverse();
            }
            from_little_endian(sample)
        };
        // Samples with no gaps between them are the usual case, and this loop compiles to vector code.
        if self.step == N {
            for (value, sample) in out.iter_mut().zip(self.bytes.as_chunks().0) {
                *value = number(*sample);
            }
            return;
        }
        for (value, pixel) in out.iter_mut().zip(self.bytes.chunks(self.step)) {
            *value = pixel
                .first_chunk()
                .map_or(f64::NAN, |sample| number(*sample));
        }
    }
}
