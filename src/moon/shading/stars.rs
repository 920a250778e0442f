//! The stars, as one mesh with a square for each. shaders/stars.wgsl places and paints them.

use bevy::asset::RenderAssetUsages;
use bevy::mesh::PrimitiveTopology;
use bevy::prelude::*;

const CATALOGUE: &str = include_str!("../../../assets/sky/stars.txt");
/// The corners of a square's two triangles.
const CORNERS: [[f32; 2]; 6] = [
    [-1.0, -1.0],
    [1.0, -1.0],
    [1.0, 1.0],
    [-1.0, -1.0],
    [1.0, 1.0],
    [-1.0, 1.0],
];

struct Star {
    /// In the axes of the equator and equinox of J2000.
    direction: Vec3,
    /// Linear red, green and blue. A white star of magnitude 0 has 1 in each.
    light: Vec3,
}

impl Star {
    fn parse(line: &str) -> Option<Self> {
        let mut words = line.split_whitespace();
        let mut number = || words.next()?.parse::<f32>().ok();
        let around = Vec2::from_angle(number()?.to_radians());
        let north = Vec2::from_angle(number()?.to_radians());
        let magnitude = number()?;
        Some(Self {
            direction: (around * north.x).extend(north.y),
            light: colour_of(words.next()?) * 10_f32.powf(-0.4 * magnitude),
        })
    }
}

fn colour_of(spectral_class: &str) -> Vec3 {
    match spectral_class {
        "O" | "B" => Vec3::new(0.75, 0.95, 1.4),
        "A" => Vec3::new(0.88, 0.98, 1.2),
        "G" => Vec3::new(1.1, 1.0, 0.82),
        "K" => Vec3::new(1.3, 0.96, 0.62),
        "M" => Vec3::new(1.5, 0.9, 0.48),
        _ => Vec3::ONE,
    }
}

fn catalogue() -> impl Iterator<Item = Star> {
    let rows = CATALOGUE.lines().filter(|line| !line.starts_with('#'));
    rows.map(|row| Star::parse(row).expect("the built-in stars are valid"))
}

/// Each vertex has its star's direction as its position, its light as its normal, and its corner.
pub fn mesh() -> Mesh {
    let mut directions = Vec::new();
    let mut lights = Vec::new();
    let mut corners = Vec::new();
    for star in catalogue() {
        directions.extend([star.direction; CORNERS.len()]);
        lights.extend([star.light; CORNERS.len()]);
        corners.extend(CORNERS);
    }
    Mesh::new(
        PrimitiveTopology::TriangleList,
        RenderAssetUsages::default(),
    )
    .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, directions)
    .with_inserted_attribute(Mesh::ATTRIBUTE_NORMAL, lights)
    .with_inserted_attribute(Mesh::ATTRIBUTE_UV_0, corners)
}
