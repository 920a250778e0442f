//! Reads the glTF file that a vehicle names as its `model`.
//!
//! The file's scene is the vehicle's body. A node that has the name of one of the vehicle's wheels is
//! that wheel instead, and so turns and steers. glTF's z is ahead, its x is left and its y is up.

mod files;
mod meshes;
mod pictures;
#[cfg(test)]
mod tests;

use super::part::Part;
use super::wheels;
use anyhow::{Context, Result, bail, ensure};
use bevy::camera::primitives::MeshAabb;
use bevy::prelude::*;
use files::Files;
use gltf::mesh::Mode;
use lowgate_sim::parts::Design;
use std::collections::HashSet;
use std::ops::RangeInclusive;
use std::path::Path;

const MOST_TRIANGLES: usize = 2_000_000;
/// A model may be these multiples of the size of the parts. Masts and panels make it the larger.
const SIZE_RATIOS: RangeInclusive<f32> = 0.3..=3.0;
const TO_BODY: Mat3 = Mat3::from_cols(Vec3::Y, Vec3::Z, Vec3::X);

pub struct Imported {
    pub pieces: Vec<Piece>,
    /// By the file's numbers. Those that nothing uses are not read.
    pub pictures: Vec<Option<Image>>,
}

pub struct Piece {
    pub part: Part,
    pub mesh: Mesh,
    pub picture: Option<usize>,
}

pub fn read(path: &Path, design: &Design) -> Result<Imported> {
    let imported = read_scene(path, design);
    imported.with_context(|| format!("the vehicle's `model`, {}", path.display()))
}

fn read_scene(path: &Path, design: &Design) -> Result<Imported> {
    let files = Files::open(path)?;
    let document = &files.document;
    let scene = document.default_scene().or(document.scenes().next());
    let roots = scene.iter().flat_map(gltf::Scene::nodes);
    let to_body = Mat4::from_mat3(TO_BODY);
    let mut waiting: Vec<_> = roots.map(|node| (node, to_body, Part::Body)).collect();
    let mut seen = HashSet::new();
    let mut pieces = Vec::new();
    let mut triangles = 0;
    while let Some((node, parents_placing, parents_part)) = waiting.pop() {
        ensure!(
            seen.insert(node.index()),
            "node {} has two parents, or is its own; export the file again",
            node.index()
        );
        let placing = parents_placing * Mat4::from_cols_array_2d(&node.transform().matrix());
        let part = wheel_named(node.name(), design).unwrap_or(parents_part);
        for primitive in node.mesh().iter().flat_map(gltf::Mesh::primitives) {
            triangles += triangle_count(&primitive)?;
            ensure!(
                triangles <= MOST_TRIANGLES,
                "it has over {MOST_TRIANGLES} triangles; simplify it"
            );
            let placing = about_pivot(part, design) * placing;
            for &side in meshes::sides_of(&primitive) {
                let (mesh, picture) = meshes::read(&primitive, &files, placing, side)?;
                pieces.push(Piece {
                    part,
                    mesh,
                    picture,
                });
            }
        }
        waiting.extend(node.children().map(|child| (child, placing, part)));
    }
    ensure!(!pieces.is_empty(), "its scene has no mesh; export one");
    check_size(&pieces, design)?;

    let is_used = |image: &gltf::Image| pieces.iter().any(|it| it.picture == Some(image.index()));
    let picture = |image| is_used(&image).then(|| pictures::read(&image, &files));
    let pictures = document.images().map(picture).map(Option::transpose);
    let pictures = pictures.collect::<Result<_>>()?;
    Ok(Imported { pieces, pictures })
}

/// A model that is far from the size of its vehicle's parts was made in other units.
fn check_size(pieces: &[Piece], design: &Design) -> Result<()> {
    let bounds = pieces.iter().filter_map(|piece| piece.mesh.compute_aabb());
    let drawn = longest_side(bounds.flat_map(|it| [it.min().into(), it.max().into()]));
    let hull = design.hull.iter();
    let corners = hull.flat_map(|piece| [-0.5, 0.5].map(|half| piece.centre + half * piece.size));
    let legs = design.legs.iter().map(|leg| leg.foot);
    let wheels = design.wheels.iter().map(|wheel| wheel.foot);
    let built = longest_side(corners.chain(legs).chain(wheels).map(|it| it.as_vec3()));
    ensure!(
        SIZE_RATIOS.contains(&(drawn / built)),
        "it is {drawn:.2} m across, and the vehicle's parts are {built:.2} m; export it in metres"
    );
    Ok(())
}

/// Of the box that holds the points.
fn longest_side(points: impl Iterator<Item = Vec3>) -> f32 {
    let widen = |[low, high]: [Vec3; 2], point: Vec3| [low.min(point), high.max(point)];
    let [low, high] = points.fold([Vec3::MAX, Vec3::MIN], widen);
    (high - low).max_element()
}

fn wheel_named(name: Option<&str>, design: &Design) -> Option<Part> {
    let name = name.filter(|name| !name.is_empty())?;
    let number = design.wheels.iter().position(|wheel| wheel.name == name)?;
    Some(Part::Wheel(number))
}

/// A wheel's mesh is about its hub.
fn about_pivot(part: Part, design: &Design) -> Mat4 {
    match part {
        Part::Wheel(number) => {
            Mat4::from_translation(-wheels::resting_hub(design, &design.wheels[number]))
        }
        _ => Mat4::IDENTITY,
    }
}

fn triangle_count(primitive: &gltf::Primitive) -> Result<usize> {
    if primitive.mode() != Mode::Triangles {
        bail!("it has points, lines or strips; export it as triangles");
    }
    let corners = primitive.indices();
    let corners = corners.or(primitive.get(&gltf::Semantic::Positions));
    Ok(corners.map_or(0, |corners| corners.count() / 3))
}
