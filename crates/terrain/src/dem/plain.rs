//! Grids that do not say where they lie: PNG, `.npy` and `.r16`.

use super::Header;
use super::sidecar::Sidecar;
use super::storage::{Layout, Storage};
use super::values::{Kind, Values};
use crate::world::ElevationFile;
use crate::{Error, Result, refuse};
use std::io::{BufReader, BufWriter, Write};

const MAX_PNG_SAMPLES: usize = 1 << 31;

pub(super) fn r16(source: &ElevationFile) -> Result<Header> {
    let sidecar = Sidecar::read(source)?;
    let bytes = source.file.metadata().map_err(Error::file(&source.file))?.len() as usize;
    let stated = source.width.map(|width| width as usize).or(Some(sidecar.width).filter(|&width| width > 0));
    let width = stated.unwrap_or((bytes / 2).isqrt()).clamp(1, 1 << 30);
    if !bytes.is_multiple_of(2 * width) || (stated.is_none() && bytes != 2 * width * width) {
        refuse!(
            "{bytes} bytes do not make a square of 16-bit samples, or whole rows; give --dem-width, or download it again if it is truncated"
        );
    }
    let (size, values) =
        ([width, bytes / 2 / width], sidecar.stretched(source, Values::new(Kind::Unsigned, 2, false))?);
    let storage = Storage::open(&source.file, size, values, Layout::Rows { start: 0, stride: 2 * width as u64 })?;
    Ok(Header { format: "raw 16-bit".into(), storage, placement: sidecar.placement(source, size)?, unit_known: true })
}

pub(super) fn npy(source: &ElevationFile, start: &[u8]) -> Result<Header> {
    let (skip, length) = match start[6..] {
        [1, _, a, b, ..] => (10, u32::from_le_bytes([a, b, 0, 0])),
        [2 | 3, _, a, b, c, d, ..] => (12, u32::from_le_bytes([a, b, c, d])),
        _ => refuse!("the .npy header is truncated or damaged; save it again with numpy.save"),
    };
    let text = String::from_utf8_lossy(&start[skip..start.len().min(skip + length as usize)]).replace(' ', "");
    let field = |before: &str, after: char| {
        text.split_once(before).and_then(|(_, rest)| rest.split(after).next()).unwrap_or_default()
    };
    let shape: Vec<usize> = field("'shape':(", ')')
        .split(',')
        .filter(|side| !side.is_empty())
        .map(|side| side.parse().unwrap_or(usize::MAX))
        .collect();
    let ([height, width] | [height, width, 1]) = shape[..] else {
        refuse!("the array has {} dimensions; save a 2-D array of heights", shape.len())
    };
    Storage::check_size([width, height])?;
    if text.contains("'fortran_order':True") {
        refuse!("the array is stored column by column; save numpy.ascontiguousarray(heights) instead");
    }
    let mut values = match field("'descr':'", '\'').as_bytes() {
        &[order, kind @ (b'f' | b'i' | b'u'), bytes @ b'1'..=b'8'] => Values::new(
            if kind == b'f' {
                Kind::Float
            } else if kind == b'i' {
                Kind::Signed
            } else {
                Kind::Unsigned
            },
            usize::from(bytes - b'0'),
            order == b'>',
        ),
        _ => refuse!("the array does not hold plain numbers; save heights.astype('float32') instead"),
    };
    let sidecar = Sidecar::read(source)?;
    if values.kind == Kind::Unsigned && source.unit.is_none() {
        values = sidecar.stretched(source, values)?;
    }
    let layout = Layout::Rows { start: skip as u64 + u64::from(length), stride: (width * values.bytes) as u64 };
    let placement = sidecar.placement(source, [width, height])?;
    Ok(Header {
        format: "NumPy array".into(),
        storage: Storage::open(&source.file, [width, height], values, layout)?,
        placement,
        unit_known: true,
    })
}

/// PNG can only be read from the start, so its rows are unpacked once into a temporary file.
pub(super) fn png(source: &ElevationFile) -> Result<Header> {
    let failed = Error::file(&source.file);
    let damaged = |error: png::DecodingError| {
        Error::Invalid(format!("the PNG is truncated or damaged ({error}); download it again"))
    };
    let mut decoder = png::Decoder::new(BufReader::new(std::fs::File::open(&source.file).map_err(&failed)?));
    decoder.set_transformations(png::Transformations::EXPAND);
    let mut reader = decoder.read_info().map_err(damaged)?;
    let size = [reader.info().width, reader.info().height].map(|side| side as usize);
    Storage::check_size(size)?;
    if reader.info().interlaced || size[0] * size[1] > MAX_PNG_SAMPLES {
        refuse!(
            "interlaced PNGs and those of over 2³¹ samples are not supported; convert it with `gdal_translate -of GTiff`"
        );
    }
    let (sidecar, (colour, depth)) = (Sidecar::read(source)?, reader.output_color_type());
    let (placement, bytes) = (sidecar.placement(source, size)?, depth as usize / 8);
    let values = Values {
        interleaved: colour.samples(),
        band: source.band.map_or(0, |band| band as usize - 1),
        ..Values::new(Kind::Unsigned, bytes, true)
    };
    let (values, pixel) = (sidecar.stretched(source, values)?, bytes * colour.samples());
    let mut rows = BufWriter::new(tempfile::tempfile().map_err(&failed)?);
    while let Some(row) = reader.next_row().map_err(damaged)? {
        let coloured = |samples: &[u8]| samples[..2 * bytes] != samples[bytes..3 * bytes];
        if colour.samples() > 2 && source.band.is_none() && row.data().chunks_exact(pixel).any(coloured) {
            refuse!("this is a colour picture, not heights; if one channel does hold heights, name it with --dem-band");
        }
        rows.write_all(row.data()).map_err(&failed)?;
    }
    let file = rows.into_inner().map_err(|error| failed(error.into_error()))?;
    let storage =
        Storage::over(file, &source.file, size, values, Layout::Rows { start: 0, stride: (size[0] * pixel) as u64 });
    Ok(Header { format: format!("{}-bit PNG", 8 * bytes), storage, placement, unit_known: true })
}
