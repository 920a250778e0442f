//! Turns one of a glTF file's primitives into a mesh for the vehicles' material.

use super::files::Files;
use anyhow::{Context, Result, ensure};
use bevy::asset::RenderAssetUsages;
use bevy::mesh::{Indices, PrimitiveTopology};
use bevy::prelude::*;
use gltf::accessor::{DataType, Dimensions};
use gltf::{Accessor, Primitive, Semantic};

const DAMAGED: &str = "a mesh's data is missing, cut short or of the wrong kind; export it again";
/// No vertex may be more metres than this from the origin.
const FURTHEST: f32 = 100.0;
/// The alpha of a vertex colour that is wholly metal.
const METAL: f32 = 0.5;

/// The side from which a mesh's triangles are seen.
#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Front,
    Back,
}

pub fn sides_of(primitive: &Primitive) -> &'static [Side] {
    if primitive.material().double_sided() {
        &[Side::Front, Side::Back]
    } else {
        &[Side::Front]
    }
}

/// The mesh, and the number of the picture that colours it.
pub fn read(
    primitive: &Primitive,
    files: &Files,
    placing: Mat4,
    side: Side,
) -> Result<(Mesh, Option<usize>)> {
    let is_sparse = |(_, accessor): (Semantic, Accessor)| accessor.sparse().is_some();
    ensure!(
        !primitive.attributes().any(is_sparse),
        "a mesh has sparse accessors; export it without them"
    );
    ensure!(is_readable(primitive), DAMAGED);
    let reader = primitive.reader(|buffer| files.buffer(buffer.index()));
    let place = |position: [f32; 3]| placing.transform_point3(position.into());
    let positions = reader.read_positions().context(DAMAGED)?;
    let positions: Vec<Vec3> = positions.map(place).collect();
    ensure!(
        positions.iter().all(|it| it.length() < FURTHEST),
        "it reaches over {FURTHEST} m from its origin; export it in metres"
    );
    let count = positions.len();

    let mut indices: Vec<u32> = match reader.read_indices() {
        Some(indices) => indices.into_u32().collect(),
        None => (0..count as u32).collect(),
    };
    let are_vertices = indices.iter().all(|&index| (index as usize) < count);
    ensure!(are_vertices && indices.len().is_multiple_of(3), DAMAGED);
    let is_mirrored = placing.determinant() < 0.0;
    if is_mirrored != (side == Side::Back) {
        indices.reverse();
    }

    let tints: Vec<[f32; 3]> = match reader.read_colors(0) {
        Some(colours) => colours.into_rgb_f32().collect(),
        None => vec![[1.0; 3]; count],
    };
    let base = base_colour(&primitive.material());
    let tinted = |tint: [f32; 3]| base * Vec3::from(tint).extend(1.0);
    let colours: Vec<Vec4> = tints.into_iter().map(tinted).collect();

    let usage = RenderAssetUsages::default();
    let mut mesh = Mesh::new(PrimitiveTopology::TriangleList, usage)
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, positions)
        .with_inserted_attribute(Mesh::ATTRIBUTE_COLOR, colours)
        .with_inserted_indices(Indices::U32(indices));

    let mut picture = None;
    if let Some(texture) = primitive
        .material()
        .pbr_metallic_roughness()
        .base_color_texture()
        && let Some(places) = reader.read_tex_coords(texture.tex_coord())
    {
        let places: Vec<[f32; 2]> = places.into_f32().collect();
        mesh.insert_attribute(Mesh::ATTRIBUTE_UV_0, places);
        picture = Some(texture.texture().source().index());
    }

    let Some(normals) = reader.read_normals() else {
        let flat = mesh.with_duplicated_vertices().with_computed_flat_normals();
        return Ok((flat, picture));
    };
    let outward = if side == Side::Back { -1.0 } else { 1.0 };
    let to_normals = outward * Mat3::from_mat4(placing).inverse().transpose();
    let turn = |normal: [f32; 3]| (to_normals * Vec3::from(normal)).normalize_or(Vec3::Z);
    mesh.insert_attribute(
        Mesh::ATTRIBUTE_NORMAL,
        normals.map(turn).collect::<Vec<_>>(),
    );
    Ok((mesh, picture))
}

/// The colour, and in alpha how much of a metal it is.
fn base_colour(material: &gltf::Material) -> Vec4 {
    let surface = material.pbr_metallic_roughness();
    // A map of metalness is not read, and most of what has one is paint.
    let is_paint = material.index().is_none() || surface.metallic_roughness_texture().is_some();
    let metalness = if is_paint {
        0.0
    } else {
        surface.metallic_factor().clamp(0.0, 1.0)
    };
    Vec4::from(surface.base_color_factor()).with_w(METAL * metalness)
}

/// The glTF crate's reader trusts the kinds and the sizes of the data, so they are checked first.
fn is_readable(primitive: &Primitive) -> bool {
    use DataType::{F32, U8, U16, U32};
    use Dimensions::{Scalar, Vec2, Vec3, Vec4};
    let vertices = primitive.get(&Semantic::Positions).map(|it| it.count());
    let is_sound = |(semantic, accessor): (Semantic, Accessor)| {
        let kind = (accessor.dimensions(), accessor.data_type());
        let is_right_kind = match semantic {
            Semantic::Positions | Semantic::Normals => kind == (Vec3, F32),
            Semantic::Colors(_) => matches!(kind, (Vec3 | Vec4, U8 | U16 | F32)),
            Semantic::TexCoords(_) => matches!(kind, (Vec2, U8 | U16 | F32)),
            _ => return true,
        };
        is_right_kind && Some(accessor.count()) == vertices && fits_its_view(&accessor)
    };
    let are_indices = |accessor: Accessor| {
        let kind = (accessor.dimensions(), accessor.data_type());
        matches!(kind, (Scalar, U8 | U16 | U32)) && fits_its_view(&accessor)
    };
    primitive.attributes().all(is_sound) && primitive.indices().is_none_or(are_indices)
}

fn fits_its_view(accessor: &Accessor) -> bool {
    let Some(view) = accessor.view().filter(|_| accessor.sparse().is_none()) else {
        return false;
    };
    let size = accessor.size();
    let stride = view.stride().unwrap_or(size);
    let to_last = accessor.count().saturating_sub(1).saturating_mul(stride);
    let end = to_last
        .saturating_add(size)
        .saturating_add(accessor.offset());
    accessor.count() > 0 && stride >= size && end <= view.length()
}
