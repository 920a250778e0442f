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
use bevy::prelude::*;
use files::Files;
use gltf::mesh::Mode;
use lowgate_sim::parts::Design;
use std::collections::HashSet;
use std::path::Path;

const MOST_TRIANGLES: usize = 2_000_000;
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
            let (mesh, picture) = meshes::read(&primitive, &files, placing)?;
            pieces.push(Piece {
                part,
                mesh,
                picture,
            });
        }
        waiting.extend(node.children().map(|child| (child, placing, part)));
    }
    ensure!(!pieces.is_empty(), "its scene has no mesh; export one");

    let is_used = |image: &gltf::Image| pieces.iter().any(|it| it.picture == Some(image.index()));
    let picture = |image| is_used(&image).then(|| pictures::read(&image, &files));
    let pictures = document.images().map(picture).map(Option::transpose);
    let pictures = pictures.collect::<Result<_>>()?;
    Ok(Imported { pieces, pictures })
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
