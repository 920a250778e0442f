//! OpenEXR. The `exr` crate unpacks it block by block into scratch files of floats.
//!
//! The first layer is read, at its full resolution. Its bands are the channels Y, R, G, B and A, as
//! far as it has them, and then any others.

use crate::dem::bands::{Kind, SampleType, Scratch, Strided, check_band, check_chunk, check_size};
use crate::dem::description::Description;
use crate::dem::sidecar::Sidecar;
use crate::world::ElevationFile;
use crate::{Error, Result, refuse};
use exr::block::UncompressedBlock;
use exr::block::reader::ChunksReader;
use exr::meta::attribute::{ChannelList, SampleType as ChannelType};
use exr::meta::header::Header;
use exr::prelude::{Vec2, f16};
use std::fs::File;
use std::io::BufReader;

const SAMPLE: SampleType = SampleType {
    kind: Kind::Float,
    bits: 32,
    big_endian: cfg!(target_endian = "big"),
};
const BAND_ORDER: [&str; 5] = ["Y", "R", "G", "B", "A"];

pub fn describe(source: &ElevationFile, band: usize) -> Result<Description> {
    let path = &source.file;
    let sidecar = Sidecar::read(path)?;
    let file = BufReader::new(File::open(path).map_err(Error::file(path))?);
    let reader = exr::block::read(file, false).map_err(damaged)?;
    let Some(header) = reader.headers().first().cloned() else {
        refuse!("the OpenEXR file has no layers")
    };
    let size = [header.layer_size.width(), header.layer_size.height()];
    check_layout(&header, size)?;
    let choice = Choice::new(&header.channels, source, band)?;

    let mut heights = Scratch::new(size)?;
    let mut alpha = Scratch::new(size)?;
    let mut samples_read = 0;
    let chunks = reader.filter_chunks(false, |_, tile, block| {
        block.layer == 0 && tile.is_largest_resolution_level()
    });
    for block in chunks.map_err(damaged)?.sequential_decompressor(true) {
        let block = block.map_err(damaged)?;
        let samples = channel_samples(&block, &header.channels, choice.heights)?;
        for &other in &choice.alike {
            let others = channel_samples(&block, &header.channels, other)?;
            if bytemuck::cast_slice::<f32, u32>(&others)
                != bytemuck::cast_slice::<f32, u32>(&samples)
            {
                refuse!(
                    "its channels differ, so it is not a map of heights; if one is, name it with --dem-band"
                );
            }
        }
        write_block(&mut heights, &block, size[0], &samples)?;
        if let Some(channel) = choice.alpha {
            write_block(
                &mut alpha,
                &block,
                size[0],
                &channel_samples(&block, &header.channels, channel)?,
            )?;
        }
        samples_read += samples.len();
    }
    if samples_read != size[0] * size[1] {
        refuse!("the OpenEXR file lacks some of its blocks; download it again");
    }

    let heights = Box::new(Strided::plain(heights.finish()?, SAMPLE, size)?);
    let format = format!(
        "OpenEXR, channel {}",
        header.channels.list[choice.heights].name
    );
    let mut description = Description::new(format, path, size, SAMPLE, heights);
    if choice.alpha.is_some() {
        description
            .masks
            .push(Box::new(Strided::plain(alpha.finish()?, SAMPLE, size)?));
    }
    Ok(Description {
        sidecar,
        is_plain: true,
        ..description
    })
}

fn damaged(error: exr::error::Error) -> Error {
    Error::Invalid(match error {
        exr::error::Error::NotSupported(what) => {
            format!(
                "this kind of OpenEXR file is not supported ({what}); save it with ZIP compression"
            )
        }
        other => format!("the OpenEXR file is truncated or damaged ({other}); download it again"),
    })
}

fn check_layout(header: &Header, size: [usize; 2]) -> Result<()> {
    check_size(size)?;
    if header.deep
        || header
            .channels
            .list
            .iter()
            .any(|channel| channel.sampling != Vec2(1, 1))
    {
        refuse!(
            "deep and subsampled OpenEXR files are not supported; save a flat one with a channel Y"
        );
    }
    let block = header.max_block_pixel_size();
    check_chunk(
        [block.width(), block.height()],
        header.channels.bytes_per_pixel,
    )
}

/// Indices into the file's list of channels.
struct Choice {
    heights: usize,
    alpha: Option<usize>,
    /// The channels that must equal the heights, because nothing says which of them to read.
    alike: Vec<usize>,
}

impl Choice {
    fn new(channels: &ChannelList, source: &ElevationFile, band: usize) -> Result<Self> {
        let name = |index: usize| channels.list[index].name.to_string();
        let mut bands: Vec<_> = (0..channels.list.len()).collect();
        bands.sort_by_key(|&index| {
            BAND_ORDER
                .iter()
                .position(|known| *known == name(index))
                .unwrap_or(usize::MAX)
        });
        check_band(band, bands.len())?;
        let heights = bands.remove(band);
        let alpha = bands.iter().copied().find(|&index| name(index) == "A");
        let is_certain = source.band.is_some() || name(heights) == "Y";
        bands.retain(|&index| !is_certain && Some(index) != alpha);
        Ok(Self {
            heights,
            alpha,
            alike: bands,
        })
    }
}

/// One channel of a block, row by row.
fn channel_samples(
    block: &UncompressedBlock,
    channels: &ChannelList,
    channel: usize,
) -> Result<Vec<f32>> {
    let mut samples = Vec::new();
    for line in block
        .lines(channels)
        .filter(|line| line.location.channel == channel)
    {
        let row: exr::error::Result<Vec<f32>> = match channels.list[channel].sample_type {
            ChannelType::F16 => line
                .read_samples::<f16>()
                .map(|sample| sample.map(f16::to_f32))
                .collect(),
            ChannelType::F32 => line.read_samples::<f32>().collect(),
            ChannelType::U32 => line
                .read_samples::<u32>()
                .map(|sample| sample.map(|whole| whole as f32))
                .collect(),
        };
        samples.extend(row.map_err(damaged)?);
    }
    Ok(samples)
}

fn write_block(
    scratch: &mut Scratch,
    block: &UncompressedBlock,
    width: usize,
    samples: &[f32],
) -> Result<()> {
    let Vec2(left, top) = block.index.pixel_position;
    for (row, run) in (top..).zip(samples.chunks(block.index.pixel_size.width().max(1))) {
        scratch.seek((row as u64 * width as u64 + left as u64) * SAMPLE.bytes() as u64)?;
        scratch.write(bytemuck::cast_slice(run))?;
    }
    Ok(())
}
