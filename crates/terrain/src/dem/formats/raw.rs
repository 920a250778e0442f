//! `.r16` and `.raw`: 16-bit unsigned little-endian samples with no header, as game engines use.

use crate::dem::bands::{Kind, SampleType, SharedFile, Strided, check_band, check_size};
use crate::dem::description::Description;
use crate::dem::sidecar::Sidecar;
use crate::world::ElevationFile;
use crate::{Result, refuse};

const SAMPLE: SampleType = SampleType {
    kind: Kind::Unsigned,
    bits: 16,
    big_endian: false,
};

pub fn describe(source: &ElevationFile, band: usize) -> Result<Description> {
    let sidecar = Sidecar::read(&source.file)?;
    check_band(band, 1)?;
    let file = SharedFile::open(&source.file)?;
    let recorded_width = sidecar
        .as_ref()
        .map(|sidecar| sidecar.width)
        .filter(|&width| width > 0);
    let size = find_size(
        file.length() as usize,
        source.width.map(|width| width as usize).or(recorded_width),
    )?;
    check_size(size)?;
    let samples = Box::new(Strided::plain(file, SAMPLE, size)?);
    let description = Description::new("raw 16-bit".into(), &source.file, size, SAMPLE, samples);
    Ok(Description {
        sidecar,
        is_plain: true,
        ..description
    })
}

/// The size of a file of `bytes`, which is square unless its width is stated.
fn find_size(bytes: usize, stated_width: Option<usize>) -> Result<[usize; 2]> {
    let samples = bytes / SAMPLE.bytes();
    let width = stated_width.unwrap_or(samples.isqrt()).max(1);
    let height = samples / width;
    let has_whole_rows = width * height * SAMPLE.bytes() == bytes;
    if !has_whole_rows || (stated_width.is_none() && width != height) {
        refuse!(
            "{bytes} bytes do not make a square of 16-bit samples, or whole rows; give --dem-width, or download it again if it is truncated"
        );
    }
    Ok([width, height])
}
