//! Grids as OpenEXR: 32-bit float scan lines, compressed without loss a block at a time.

use super::request::Export;
use exr::block::writer::ChunksWriter;
use exr::block::{BlockIndex, UncompressedBlock};
use exr::compression::Compression;
use exr::math::Vec2;
use exr::meta::BlockDescription;
use exr::meta::attribute::{ChannelDescription, LineOrder, SampleType};
use exr::meta::header::Header;
use std::io::{self, Seek, Write};

const COMPRESSION: Compression = Compression::ZIP16;

/// Every band but the last must hold a whole number of the format's blocks of 16 rows.
pub(super) fn write(
    out: impl Write + Seek,
    export: &Export,
    bands: impl Iterator<Item = Vec<f32>>,
) -> io::Result<()> {
    let [width, height] = export.patch().size;
    let channels = export.layer.channels();
    let block_rows = COMPRESSION.scan_lines_per_block();
    let headers = std::iter::once(header([width, height], channels)).collect();
    let written = exr::block::write(out, headers, true, |meta, writer| {
        let mut index = 0;
        for band in bands {
            for values in band.chunks(block_rows * width * channels) {
                let place = BlockIndex {
                    layer: 0,
                    pixel_position: Vec2(0, index * block_rows),
                    pixel_size: Vec2(width, values.len() / (width * channels)),
                    level: Vec2(0, 0),
                };
                let block = UncompressedBlock {
                    index: place,
                    data: scan_lines(values, width, channels),
                };
                writer.write_chunk(index, block.compress_to_chunk(&meta.headers)?)?;
                index += 1;
            }
        }
        Ok(())
    });
    written.map_err(|error| match error {
        exr::error::Error::Io(cause) => cause,
        other => io::Error::other(other),
    })
}

fn header([width, height]: [usize; 2], channels: usize) -> Header {
    // The format keeps its channels in alphabetical order.
    let names: &[&str] = if channels == 1 {
        &["Y"]
    } else {
        &["B", "G", "R"]
    };
    let descriptions = names
        .iter()
        .map(|&name| ChannelDescription::named(name, SampleType::F32))
        .collect();
    let mut header = Header::new("ground".into(), (width, height), descriptions);
    // Some programs take a named layer for one of many, and will not open it as a plain image.
    header.own_attributes.layer_name = None;
    header.with_encoding(
        COMPRESSION,
        BlockDescription::ScanLines,
        LineOrder::Increasing,
    )
}

/// Each row holds all of one channel and then all of the next, blue first.
fn scan_lines(values: &[f32], width: usize, channels: usize) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(size_of_val(values));
    for row in values.chunks(width * channels) {
        for channel in (0..channels).rev() {
            bytes.extend(
                row.chunks(channels)
                    .flat_map(|sample| sample[channel].to_ne_bytes()),
            );
        }
    }
    bytes
}
