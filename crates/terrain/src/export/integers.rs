//! Grids as 16-bit codes, in PNG or bare: a range of values is spread evenly over 0 to 65535.

use super::request::Export;
use crate::dem::Sidecar;
use std::io::{self, Read, Write};

/// Turns a stream of floats into codes, a row at a time.
pub(super) struct Codes<R> {
    floats: R,
    size: [usize; 2],
    channels: usize,
    spacing: f64,
    range: [f64; 2],
}

impl<R: Read> Codes<R> {
    /// `floats` holds the export's whole grid, in this machine's byte order.
    pub fn new(floats: R, export: &Export, range: [f64; 2]) -> Self {
        let patch = export.patch();
        Self {
            floats,
            size: patch.size,
            channels: export.layer.channels(),
            spacing: patch.chart.spacing(),
            range,
        }
    }

    pub fn write_raw(self, out: &mut impl Write) -> io::Result<()> {
        self.write_rows(out, u16::to_le_bytes)
    }

    /// The sidecar goes in a text chunk too, so that the picture can be read back without it.
    pub fn write_png(self, out: &mut impl Write, sidecar: &Sidecar) -> io::Result<()> {
        let mut encoder = png::Encoder::new(out, self.size[0] as u32, self.size[1] as u32);
        encoder.set_color(if self.channels == 3 {
            png::ColorType::Rgb
        } else {
            png::ColorType::Grayscale
        });
        encoder.set_depth(png::BitDepth::Sixteen);
        encoder.set_compression(png::Compression::Fast);
        for (key, value) in [
            ("black", self.range[0]),
            ("white", self.range[1]),
            ("spacing", self.spacing),
        ] {
            encoder.add_text_chunk(format!("lowgate:{key}"), value.to_string())?;
        }
        encoder.add_text_chunk(
            "lowgate:sidecar".into(),
            serde_json::to_string_pretty(sidecar)?,
        )?;

        let mut writer = encoder.write_header()?;
        let mut stream = writer.stream_writer()?;
        self.write_rows(&mut stream, u16::to_be_bytes)?;
        stream.finish()?;
        Ok(writer.finish()?)
    }

    fn write_rows(mut self, out: &mut impl Write, to_bytes: fn(u16) -> [u8; 2]) -> io::Result<()> {
        let [low, high] = self.range;
        let code = |value: f32| {
            let share = (f64::from(value) - low) / (high - low);
            (share * f64::from(u16::MAX)).round() as u16
        };
        let mut row = vec![0.0_f32; self.size[0] * self.channels];
        for _ in 0..self.size[1] {
            self.floats.read_exact(bytemuck::cast_slice_mut(&mut row))?;
            let bytes: Vec<u8> = row
                .iter()
                .flat_map(|&value| to_bytes(code(value)))
                .collect();
            out.write_all(&bytes)?;
        }
        Ok(())
    }
}
