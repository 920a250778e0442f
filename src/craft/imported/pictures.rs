//! Decodes the pictures that colour a glTF model.

use super::files::Files;
use anyhow::{Context, Result, ensure};
use bevy::asset::RenderAssetUsages;
use bevy::image::{ImageAddressMode, ImageSampler, ImageSamplerDescriptor};
use bevy::prelude::*;
use bevy::render::render_resource::{Extent3d, TextureDimension, TextureFormat};
use gltf::image::Source;
use std::io::Cursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

/// In pixels.
const LONGEST_SIDE: usize = 8192;
const OPAQUE: u8 = u8::MAX;

/// Rows of red, green, blue and alpha.
struct Pixels {
    width: usize,
    height: usize,
    values: Vec<[u8; 4]>,
}

pub fn read(image: &gltf::Image, files: &Files) -> Result<Image> {
    let bytes = match image.source() {
        Source::View { view, .. } => files.view(&view)?.to_vec(),
        Source::Uri { uri, .. } => files.fetch(uri)?,
    };
    let pixels = if bytes.starts_with(b"\x89PNG") {
        decode_png(&bytes)
    } else {
        decode_jpeg(&bytes)
    };
    let advice = || {
        let number = image.index();
        format!(
            "picture {number} cannot be used; make it a PNG or a JPEG, up to {LONGEST_SIDE} a side"
        )
    };
    Ok(with_mipmaps(pixels.with_context(advice)?))
}

fn decode_png(bytes: &[u8]) -> Result<Pixels> {
    let mut decoder = png::Decoder::new(Cursor::new(bytes));
    decoder.set_transformations(png::Transformations::normalize_to_color8());
    let mut reader = decoder.read_info()?;
    let (width, height) = reader.info().size();
    ensure!(
        width.max(height) as usize <= LONGEST_SIDE,
        "it is too large"
    );
    let mut samples = vec![0; reader.output_buffer_size().unwrap_or_default()];
    let frame = reader.next_frame(&mut samples)?;
    let widen = |pixel: &[u8]| match *pixel {
        [red, green, blue, ..] => [red, green, blue, OPAQUE],
        _ => [pixel[0], pixel[0], pixel[0], OPAQUE],
    };
    let pixels = samples[..frame.buffer_size()].chunks_exact(frame.color_type.samples());
    Ok(Pixels {
        width: frame.width as usize,
        height: frame.height as usize,
        values: pixels.map(widen).collect(),
    })
}

fn decode_jpeg(bytes: &[u8]) -> Result<Pixels> {
    let options = DecoderOptions::default()
        .set_max_width(LONGEST_SIDE)
        .set_max_height(LONGEST_SIDE)
        .jpeg_set_out_colorspace(ColorSpace::RGBA);
    let mut decoder = zune_jpeg::JpegDecoder::new_with_options(Cursor::new(bytes), options);
    let values = decoder.decode()?.as_chunks().0.to_vec();
    let (width, height) = decoder.dimensions().unwrap_or_default();
    ensure!(values.len() == width * height && width > 0, "it is damaged");
    Ok(Pixels {
        width,
        height,
        values,
    })
}

impl Pixels {
    fn halved(&self) -> Self {
        let width = (self.width / 2).max(1);
        let height = (self.height / 2).max(1);
        let at = |column: usize, row: usize| {
            self.values[row.min(self.height - 1) * self.width + column.min(self.width - 1)]
        };
        let mean = |index: usize| {
            let left = 2 * (index % width);
            let top = 2 * (index / width);
            let four = [0, 1, 2, 3].map(|corner| at(left + corner % 2, top + corner / 2));
            let sum = |channel: usize| four.iter().map(|it| u16::from(it[channel])).sum::<u16>();
            std::array::from_fn(|channel| (sum(channel) / 4) as u8)
        };
        Self {
            width,
            height,
            values: (0..width * height).map(mean).collect(),
        }
    }
}

fn with_mipmaps(largest: Pixels) -> Image {
    let size = Extent3d {
        width: largest.width as u32,
        height: largest.height as u32,
        depth_or_array_layers: 1,
    };
    let next = |level: &Pixels| (level.values.len() > 1).then(|| level.halved());
    let levels: Vec<Pixels> = std::iter::successors(Some(largest), next).collect();
    let mut image = Image::new_uninit(
        size,
        TextureDimension::D2,
        TextureFormat::Rgba8UnormSrgb,
        RenderAssetUsages::RENDER_WORLD,
    );
    image.texture_descriptor.mip_level_count = levels.len() as u32;
    let values = levels.into_iter().flat_map(|level| level.values);
    image.data = Some(values.flatten().collect());
    image.sampler = ImageSampler::Descriptor(ImageSamplerDescriptor {
        address_mode_u: ImageAddressMode::Repeat,
        address_mode_v: ImageAddressMode::Repeat,
        ..ImageSamplerDescriptor::linear()
    });
    image
}
