//! NumPy's `.npy`: a Python dictionary that describes the array, and then its samples.
//!
//! Axes of length 1 are dropped. If three remain, the shortest holds the bands, and the other two
//! are the rows and the columns, in that order.

use crate::dem::bands::{Kind, SampleType, SharedFile, Strided, Strides, check_band, check_size};
use crate::dem::description::Description;
use crate::dem::sidecar::Sidecar;
use crate::dem::text::excerpt;
use crate::world::ElevationFile;
use crate::{Error, Result, refuse};

/// The signature, the version and the longest form of the header's length.
const PREAMBLE_BYTES: usize = 12;
const MAX_HEADER_BYTES: usize = 1 << 20;

#[derive(Clone, Copy)]
struct Axis {
    length: usize,
    stride: u64,
}

pub fn describe(source: &ElevationFile, band: usize) -> Result<Description> {
    let sidecar = Sidecar::read(&source.file)?;
    let file = SharedFile::open(&source.file)?;
    let header = Header::read(&file)?;
    let sample = header.sample_type()?;
    let mut axes = header.axes(sample)?;
    axes.retain(|axis| axis.length != 1);
    let shortest = (0..axes.len())
        .rev()
        .min_by_key(|&index| axes[index].length);
    let bands = match shortest {
        Some(index) if axes.len() == 3 => axes.remove(index),
        _ => Axis {
            length: 1,
            stride: 0,
        },
    };
    let [rows, columns] = axes[..] else {
        refuse!(
            "the array has {} dimensions longer than 1; save a 2-D array of heights",
            axes.len()
        )
    };
    if bands.length > 1 && source.band.is_none() {
        refuse!(
            "the array has {} bands; name the one that holds heights with --dem-band",
            bands.length
        );
    }
    check_band(band, bands.length)?;
    let size = [columns.length, rows.length];
    check_size(size)?;
    let strides = Strides {
        column: columns.stride,
        row: rows.stride,
        band: bands.stride,
    };
    let samples = Box::new(Strided::new(
        file,
        sample,
        size,
        header.data_start,
        strides,
        band,
    )?);
    let description = Description::new("NumPy array".into(), &source.file, size, sample, samples);
    Ok(Description {
        sidecar,
        is_plain: true,
        ..description
    })
}

struct Header {
    /// The dictionary, without white space and with single quotes.
    text: String,
    data_start: u64,
}

impl Header {
    fn read(file: &SharedFile) -> Result<Self> {
        let preamble = file.read_start(PREAMBLE_BYTES)?;
        let (start, length) = match preamble[..] {
            [_, _, _, _, _, _, 1, _, low, high, ..] => {
                (10, usize::from(u16::from_le_bytes([low, high])))
            }
            [_, _, _, _, _, _, 2 | 3, _, a, b, c, d] => {
                (12, u32::from_le_bytes([a, b, c, d]) as usize)
            }
            _ => return Err(damaged()),
        };
        if length > MAX_HEADER_BYTES {
            return Err(damaged());
        }
        let bytes = file.read(start, length)?;
        let text = String::from_utf8_lossy(&bytes)
            .replace(char::is_whitespace, "")
            .replace('"', "'");
        Ok(Self {
            text,
            data_start: start + length as u64,
        })
    }

    fn between(&self, before: &str, after: char) -> Option<&str> {
        let (_, rest) = self.text.split_once(before)?;
        rest.split(after).next()
    }

    fn sample_type(&self) -> Result<SampleType> {
        let name = self.between("'descr':'", '\'').unwrap_or("a record");
        let code = name.trim_start_matches(['<', '>', '=', '|']);
        let kind = match code.chars().next() {
            Some('f') => Some(Kind::Float),
            Some('i') => Some(Kind::Signed),
            Some('u') => Some(Kind::Unsigned),
            _ => None,
        };
        let bytes = code
            .get(1..)
            .and_then(|bytes| bytes.parse::<u8>().ok())
            .unwrap_or(0);
        match kind
            .and_then(|kind| SampleType::new(kind, 8 * usize::from(bytes), name.starts_with('>')))
        {
            Some(sample) => Ok(sample),
            None => refuse!(
                "the array's type is `{}`, not an integer or a float of up to 64 bits; save heights.astype('float64') instead",
                excerpt(name)
            ),
        }
    }

    fn axes(&self, sample: SampleType) -> Result<Vec<Axis>> {
        let shape = self.between("'shape':(", ')').ok_or_else(damaged)?;
        let mut axes = Vec::new();
        for length in shape.split(',').filter(|length| !length.is_empty()) {
            // Python 2 wrote long integers with an L.
            let length = length
                .trim_end_matches('L')
                .parse()
                .map_err(|_| damaged())?;
            axes.push(Axis { length, stride: 0 });
        }
        let mut fastest_first: Vec<_> = axes.iter_mut().collect();
        if !self.text.contains("'fortran_order':True") {
            fastest_first.reverse();
        }
        let mut stride = sample.bytes() as u64;
        for axis in fastest_first {
            axis.stride = stride;
            stride = stride.saturating_mul(axis.length as u64);
        }
        Ok(axes)
    }
}

fn damaged() -> Error {
    Error::Invalid("the .npy header is truncated or damaged; save it again with numpy.save".into())
}
