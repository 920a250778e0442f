//! A small map of the Earth's land, deserts and ice, filled in from their outlines.

use bevy::asset::RenderAssetUsages;
use bevy::image::{ImageAddressMode, ImageSampler, ImageSamplerDescriptor};
use bevy::prelude::*;
use bevy::render::render_resource::{Extent3d, TextureDimension, TextureFormat};
use serde::Deserialize;

const OUTLINES: &str = include_str!("../../../assets/sky/earth.toml");
/// There is a texel for each degree, from 180°W and from the north pole.
const COLUMNS: usize = 360;
const ROWS: usize = 180;
/// The channels.
const LAND: usize = 0;
const DESERT: usize = 1;
const ICE: usize = 2;

/// Longitude and latitude in turn.
type Outline = Vec<f32>;

#[derive(Deserialize)]
struct Outlines {
    land: Vec<Outline>,
    sea: Vec<Outline>,
    desert: Vec<Outline>,
    ice: Vec<Outline>,
}

pub fn image() -> Image {
    let size = Extent3d {
        width: COLUMNS as u32,
        height: ROWS as u32,
        depth_or_array_layers: 1,
    };
    let mut image = Image::new(
        size,
        TextureDimension::D2,
        texels().into_flattened(),
        TextureFormat::Rgba8Unorm,
        RenderAssetUsages::RENDER_WORLD,
    );
    image.sampler = ImageSampler::Descriptor(ImageSamplerDescriptor {
        address_mode_u: ImageAddressMode::Repeat,
        ..ImageSamplerDescriptor::linear()
    });
    image
}

fn texels() -> Vec<[u8; 4]> {
    let outlines: Outlines = toml::from_str(OUTLINES).expect("the built-in Earth is valid");
    let mut texels = vec![[0; 4]; COLUMNS * ROWS];
    let layers = [
        (outlines.land, LAND, u8::MAX),
        (outlines.sea, LAND, 0),
        (outlines.desert, DESERT, u8::MAX),
        (outlines.ice, ICE, u8::MAX),
    ];
    for (outlines, channel, value) in layers {
        for index in outlines.iter().flat_map(|outline| texels_within(outline)) {
            texels[index][channel] = value;
        }
    }
    texels
}

/// Along each row, the inside lies between every other pair of the outline's crossings.
fn texels_within(outline: &[f32]) -> Vec<usize> {
    let (corners, _) = outline.as_chunks();
    let mut inside = Vec::new();
    for row in 0..ROWS {
        let columns = crossings(corners, 89.5 - row as f32);
        for &[west, east] in columns.as_chunks().0 {
            inside.extend((west..east).map(|column| row * COLUMNS + column));
        }
    }
    inside
}

/// The columns at which an outline crosses a latitude, from west to east.
fn crossings(corners: &[[f32; 2]], latitude: f32) -> Vec<usize> {
    let edges = corners.iter().zip(corners.iter().cycle().skip(1));
    let crossing = |(&[from_east, from_north], &[to_east, to_north]): (&[f32; 2], &[f32; 2])| {
        let share = (latitude - from_north) / (to_north - from_north);
        let longitude = from_east.lerp(to_east, share);
        let column = (longitude + 180.0).round() as usize;
        (0.0..1.0).contains(&share).then_some(column)
    };
    let mut columns: Vec<usize> = edges.filter_map(crossing).collect();
    columns.sort_unstable();
    columns
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn land_covers_three_tenths_of_the_earth_and_is_where_the_cities_are() {
        let texels = texels();
        let is_land = |north: i32, east: i32| {
            let texel = texels[(89 - north) as usize * COLUMNS + (180 + east) as usize];
            texel[LAND] > 0 || (north < 0 && texel[ICE] > 0)
        };
        let cities = [
            (55, 37),
            (39, -105),
            (-16, -48),
            (-2, 36),
            (28, 77),
            (-24, 133),
        ];
        assert!(cities.iter().all(|&(north, east)| is_land(north, east)));
        let seas = [(0, -30), (0, -140), (-20, 80), (35, 18), (25, -90)];
        assert!(!seas.iter().any(|&(north, east)| is_land(north, east)));

        let area_of_row = |north: i32| {
            let texels = (-180..180).filter(|&east| is_land(north, east)).count();
            texels as f64 * f64::from(north).to_radians().cos()
        };
        let square_degrees: f64 = (-90..90).map(area_of_row).sum();
        assert!((square_degrees / 41_253.0 - 0.29).abs() < 0.02);
    }
}
