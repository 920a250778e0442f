//! The meshes that rocks share.
//!
//! A rock's shape is a convex solid, which is what vehicles hit. Each mesh is a sphere drawn in to
//! that solid and then weathered: its edges are rounded, flakes break from its faces, and it is
//! roughened. The weathering is shallow, so what is drawn stays what is hit. Lengths are in the
//! shape's own units, in which a rock is 2 across.

use bevy::math::{DVec3, I64Vec3};
use bevy::prelude::*;
use lowgate_terrain::random::Random;
use lowgate_terrain::rock_shape::{SHAPES, Shape, shape};
use noise::{NoiseFn, Perlin};
use rayon::prelude::*;

pub const DETAIL_LEVELS: usize = 5;
/// For each level of detail, coarsest first, the points that are added along an icosahedron's edges.
const SUBDIVISIONS: [u32; DETAIL_LEVELS] = [0, 2, 7, 19, 49];
/// The coarse meshes cut the solid's corners, so they are made this much larger.
const SWELLS: [f64; DETAIL_LEVELS] = [1.12, 1.03, 1.0, 1.0, 1.0];
/// Up to this level a triangle is a few pixels wide, and flat ones stand in for the flakes.
const FINEST_FACETED: usize = 1;
/// The lower half is drawn out by this much, so that a rock goes down into the soil and is not
/// perched on it.
const ROOT_STRETCH: f64 = 1.45;

/// The width of the largest flakes. Each further size is this share of the last.
const LARGEST_FLAKE: f64 = 0.7;
const FLAKE_RATIO: f64 = 0.45;
/// Flakes are wider than they are high, and lie in beds that slant this way.
const BEDDING: DVec3 = DVec3::new(0.35, 0.2, 0.9);
/// How far the outline of a flake wanders, as a share of its width.
const RAGGEDNESS: f64 = 0.3;
/// The middle of a flake's floor is raised or sunk by up to this share of its depth.
const FLAKE_STEP: f64 = 0.6;
/// A flake's floor leans by up to this many times its depth, across its width.
const FLAKE_TILT: f64 = 1.6;
/// A size of relief is drawn only if it spans this many of the mesh's edges.
const LEAST_EDGES: f64 = 1.6;
/// About the length of an icosahedron's edge.
const ICOSAHEDRON_EDGE: f64 = 1.0;

/// Fewer vertices than this take less time than waking another thread does.
const LEAST_SHARED_WORK: usize = 1500;

/// How a rock has aged.
struct Weathering {
    /// The higher this power, the sharper its edges.
    sharpness: i32,
    /// The depth of a flake, and the height of a lump, over its width.
    flaking: f64,
    lumpiness: f64,
    /// For the shader: 0 is freshly broken, and 1 is worn and dusty.
    age: f32,
}

const FRESH: Weathering = Weathering {
    sharpness: 120,
    flaking: 0.095,
    lumpiness: 0.025,
    age: 0.0,
};
const CRUMBLY: Weathering = Weathering {
    sharpness: 50,
    flaking: 0.11,
    lumpiness: 0.08,
    age: 0.5,
};
const ROUNDED: Weathering = Weathering {
    sharpness: 18,
    flaking: 0.055,
    lumpiness: 0.075,
    age: 1.0,
};
const WEATHERINGS: [Weathering; SHAPES] = [
    FRESH, CRUMBLY, ROUNDED, FRESH, CRUMBLY, FRESH, ROUNDED, CRUMBLY,
];

pub fn triangles(detail: usize) -> usize {
    let pieces = SUBDIVISIONS[detail] as usize + 1;
    20 * pieces * pieces
}

/// The mesh of one shape at one level of detail. Its u holds the rock's age.
pub fn mesh(index: usize, detail: usize) -> Mesh {
    let sphere = Sphere::new(1.0).mesh().ico(SUBDIVISIONS[detail]);
    let sphere = sphere.expect("few subdivisions");
    let directions = sphere
        .attribute(Mesh::ATTRIBUTE_POSITION)
        .and_then(|values| values.as_float3())
        .unwrap_or_default();
    let surface = Surface::new(index, detail);
    let place = |&direction: &[f32; 3]| surface.point(Vec3::from(direction).as_dvec3()).as_vec3();
    let positions: Vec<Vec3> = directions
        .par_iter()
        .with_min_len(LEAST_SHARED_WORK)
        .map(place)
        .collect();
    let ages = vec![[surface.weathering.age, 0.0]; positions.len()];
    let mesh = sphere
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, positions)
        .with_inserted_attribute(Mesh::ATTRIBUTE_UV_0, ages);
    if detail <= FINEST_FACETED {
        mesh.with_duplicated_vertices().with_computed_flat_normals()
    } else {
        mesh.with_computed_area_weighted_normals()
    }
}

struct Surface {
    solid: &'static Shape,
    weathering: &'static Weathering,
    swell: f64,
    /// No relief is narrower.
    finest: f64,
    noise: Perlin,
    random: Random,
}

impl Surface {
    fn new(index: usize, detail: usize) -> Self {
        let edge = ICOSAHEDRON_EDGE / f64::from(SUBDIVISIONS[detail] + 1);
        Self {
            solid: shape(index),
            weathering: &WEATHERINGS[index],
            swell: SWELLS[detail],
            finest: LEAST_EDGES * edge,
            noise: Perlin::new(index as u32),
            random: Random::new(index as u64, "flakes"),
        }
    }

    fn point(&self, direction: DVec3) -> DVec3 {
        let mut smooth = self.on_solid(direction);
        if smooth.z < 0.0 {
            smooth.z *= ROOT_STRETCH;
        }
        (smooth + direction * self.relief(smooth)) * self.swell
    }

    /// Where a ray from the centre leaves the solid. The face with the greatest dot product is met
    /// first, and taking a soft maximum instead rounds the edges.
    fn on_solid(&self, direction: DVec3) -> DVec3 {
        let sharpness = self.weathering.sharpness;
        let power = |face: &DVec3| face.dot(direction).max(0.0).powi(sharpness);
        let sum_of_powers: f64 = self.solid.faces.iter().map(power).sum();
        direction / sum_of_powers.powf(1.0 / f64::from(sharpness))
    }

    fn relief(&self, point: DVec3) -> f64 {
        let mut relief = 0.0;
        let mut width = LARGEST_FLAKE;
        while width >= self.finest {
            let place = point / width;
            let lump = self.noise.get(place.to_array());
            let bedded = place + BEDDING * place.dot(BEDDING) + RAGGEDNESS * lump;
            relief += width * self.weathering.lumpiness * lump;
            relief += width * self.weathering.flaking * self.flake(bedded);
            width *= FLAKE_RATIO;
        }
        relief
    }

    /// Space is cut into cells about scattered points, and each cell has a tilted floor of its own.
    /// This is that floor's height, which is within about ±1.
    fn flake(&self, place: DVec3) -> f64 {
        let first_cell = (place - 0.5).floor().as_i64vec3();
        let seed_of = |corner: i64| {
            let cell = first_cell + I64Vec3::new(corner & 1, corner >> 1 & 1, corner >> 2);
            let key = (cell.x << 40) ^ (cell.y << 20) ^ cell.z;
            let mut random = self.random.fork(key as u64);
            let within = DVec3::from_array([(); 3].map(|()| random.unit()));
            (place - cell.as_dvec3() - within, random)
        };
        let nearer = |a: &(DVec3, Random), b: &(DVec3, Random)| {
            a.0.length_squared().total_cmp(&b.0.length_squared())
        };
        let nearest = (0..8).map(seed_of).min_by(nearer);
        nearest.map_or(0.0, |(offset, mut random)| {
            let step = random.range(-FLAKE_STEP, FLAKE_STEP);
            let lean = 0.5 * FLAKE_TILT * random.direction().dot(offset);
            step + lean
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn above_the_soil_what_is_drawn_is_close_to_what_is_hit() {
        let mut random = Random::new(0, "test");
        for index in 0..SHAPES {
            let surface = Surface::new(index, DETAIL_LEVELS - 1);
            let gap = |direction: DVec3| {
                let upward = direction.with_z(direction.z.abs());
                let outside = 3.0 * upward;
                let solid = 3.0 - shape(index).cast(outside, -upward).unwrap();
                (surface.point(upward).length() - solid).abs()
            };
            let gaps: Vec<f64> = (0..2000).map(|_| gap(random.direction())).collect();
            let mean = gaps.iter().sum::<f64>() / 2000.0;
            let worst = gaps.into_iter().fold(0.0, f64::max);
            // A rock is 2 across, so these are 2.5% and 9% of its width.
            assert!(mean < 0.05 && worst < 0.18, "{index}: {mean}, {worst}");
        }
    }
}
