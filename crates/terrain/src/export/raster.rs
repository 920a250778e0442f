//! Grids as `.npy`, GeoTIFF, 16-bit PNG and `.r16`.

use super::{Export, Progress, Written, geotiff};
use crate::dem::Sidecar;
use crate::files::{Draft, folder_of};
use crate::math::extremes;
use crate::{Moon, Result};
use std::io::{self, BufReader, Read, Seek, Write};
use std::path::Path;

pub(super) fn write(export: &Export, moon: &Moon, path: &Path, extension: &str, progress: Progress) -> Result<Written> {
    let (patch, channels) = (export.patch(), export.layer.channels());
    let ([width, height], spacing) = (patch.size, patch.chart.spacing());
    let seen = std::cell::Cell::new(extremes([]));
    let mut bands = export.bands(moon, progress).inspect(|band| {
        let (low, high) =
            band.iter().fold((f32::INFINITY, f32::NEG_INFINITY), |(low, high), &x| (low.min(x), high.max(x)));
        seen.set((seen.get().0.min(low.into()), seen.get().1.max(high.into())));
    });
    let mut write_floats =
        |out: &mut dyn Write| bands.by_ref().try_for_each(|band| out.write_all(bytemuck::cast_slice(&band)));
    let (draft, range) = match extension {
        "npy" => Draft::new(path, |out| {
            out.write_all(&npy_header(width, height, channels))?;
            write_floats(out).map(|()| None)
        })?,
        // Integer codes need the range first, so the floats wait in a scratch file.
        "png" | "r16" => Draft::new(path, |out| {
            let mut scratch = tempfile::tempfile_in(folder_of(path))?;
            write_floats(&mut scratch)?;
            scratch.rewind()?;
            let (low, high) = seen.get();
            let range = export.layer.fixed_range().unwrap_or([low, high.max(low + 1e-3)]);
            let quantised =
                Quantised { floats: BufReader::new(scratch), row: vec![0.0; width * channels], rows: height, range };
            if extension == "png" {
                quantised.write_png(out, channels, spacing)
            } else {
                quantised.copy(out, u16::to_le_bytes)
            }
            .map(|()| Some(range))
        })?,
        _ => Draft::new(path, |out| geotiff::write(out, export, bands).map(|()| None).map_err(io::Error::other))?,
    };
    if !extension.starts_with("tif") {
        let Export { site, offset, global, layer, .. } = *export;
        Sidecar {
            layer: layer.to_string(),
            width,
            height,
            spacing: Some(spacing),
            site: Some(site),
            offset,
            global,
            range,
            seed: moon.world().seed,
            ..Sidecar::default()
        }
        .draft(path)?
        .publish()?;
    }
    draft.publish()?;
    Ok(Written { width, height, spacing, min: seen.get().0, max: seen.get().1, ..Written::default() })
}

fn npy_header(width: usize, height: usize, channels: usize) -> Vec<u8> {
    let order = if cfg!(target_endian = "big") { '>' } else { '<' };
    let depth = if channels > 1 { format!(", {channels}") } else { String::new() };
    let description =
        format!("{{'descr': '{order}f4', 'fortran_order': False, 'shape': ({height}, {width}{depth}), }}");
    [b"\x93NUMPY\x01\x00\x76\x00", format!("{description:117}\n").as_bytes()].concat()
}

struct Quantised<R> {
    floats: R,
    row: Vec<f32>,
    rows: usize,
    range: [f64; 2],
}

impl<R: Read> Quantised<R> {
    fn copy(mut self, out: &mut impl Write, bytes: fn(u16) -> [u8; 2]) -> io::Result<()> {
        let [low, high] = self.range;
        for _ in 0..self.rows {
            self.floats.read_exact(bytemuck::cast_slice_mut(&mut self.row))?;
            let codes = self
                .row
                .iter()
                .flat_map(|&value| bytes(((f64::from(value) - low) / (high - low) * 65535.0).round() as u16));
            out.write_all(&codes.collect::<Vec<_>>())?;
        }
        Ok(())
    }

    fn write_png(self, out: &mut impl Write, channels: usize, spacing: f64) -> io::Result<()> {
        let mut encoder = png::Encoder::new(out, (self.row.len() / channels) as u32, self.rows as u32);
        encoder.set_color(if channels == 3 { png::ColorType::Rgb } else { png::ColorType::Grayscale });
        encoder.set_depth(png::BitDepth::Sixteen);
        encoder.set_compression(png::Compression::Fast);
        for (key, value) in [("black", self.range[0]), ("white", self.range[1]), ("spacing", spacing)] {
            encoder.add_text_chunk(format!("lowgate:{key}"), value.to_string())?;
        }
        let mut writer = encoder.write_header()?;
        let mut stream = writer.stream_writer()?;
        self.copy(&mut stream, u16::to_be_bytes)?;
        stream.finish()?;
        Ok(writer.finish()?)
    }
}
