//! A mesh as binary glTF: a chunk of JSON that describes a chunk of vertices, indices and texture.

use super::surface::Mesh;
use crate::math::extremes;
use serde_json::{Value, json};
use std::io::{self, Write};

const VERSION: usize = 2;
const FILE_HEADER_BYTES: usize = 12;
const CHUNK_HEADER_BYTES: usize = 8;
/// Every chunk's length is a multiple of this.
const ALIGNMENT: usize = 4;
const FLOAT: u32 = 5126;
const UNSIGNED: u32 = 5125;
const CLAMP: u32 = 33071;

/// `texture` is a PNG.
pub(super) fn write(
    out: &mut impl Write,
    mesh: &Mesh,
    texture: &[u8],
    max_error: f64,
) -> io::Result<()> {
    let parts = [
        little_endian(bytemuck::cast_slice(&mesh.positions)),
        little_endian(bytemuck::cast_slice(&mesh.normals)),
        little_endian(bytemuck::cast_slice(&mesh.uvs)),
        little_endian(mesh.triangles.as_flattened()),
        texture.to_vec(),
    ];
    let mut binary = Vec::new();
    let mut views = Vec::new();
    for part in parts {
        views.push(json!({"buffer": 0, "byteOffset": binary.len(), "byteLength": part.len()}));
        binary.extend(part);
    }
    let mut text = serde_json::to_vec(&describe(mesh, &views, binary.len(), max_error))?;
    text.resize(text.len().next_multiple_of(ALIGNMENT), b' ');
    binary.resize(binary.len().next_multiple_of(ALIGNMENT), 0);

    let word = |value: usize| (value as u32).to_le_bytes();
    out.write_all(b"glTF")?;
    out.write_all(&word(VERSION))?;
    out.write_all(&word(
        FILE_HEADER_BYTES + 2 * CHUNK_HEADER_BYTES + text.len() + binary.len(),
    ))?;
    for (kind, chunk) in [(b"JSON", text), (b"BIN\0", binary)] {
        out.write_all(&word(chunk.len()))?;
        out.write_all(kind)?;
        out.write_all(&chunk)?;
    }
    Ok(())
}

fn little_endian(words: &[u32]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_le_bytes()).collect()
}

/// `views` are of the positions, normals, texture coordinates, indices and texture, in that order.
fn describe(mesh: &Mesh, views: &[Value], binary_bytes: usize, max_error: f64) -> Value {
    let bounds =
        [0, 1, 2].map(|axis| extremes(mesh.positions.iter().map(|position| position[axis].into())));
    let min = bounds.map(|(low, _)| low);
    let max = bounds.map(|(_, high)| high);
    let vertices = mesh.positions.len();
    let primitive = json!({"attributes": {"POSITION": 0, "NORMAL": 1, "TEXCOORD_0": 2}, "indices": 3, "material": 0});
    let matte =
        json!({"baseColorTexture": {"index": 0}, "metallicFactor": 0.0, "roughnessFactor": 1.0});
    json!({
        "asset": {"version": "2.0", "generator": "Lowgate", "extras": {"max_error": max_error}},
        "scene": 0,
        "scenes": [{"nodes": [0]}],
        "nodes": [{"mesh": 0, "name": "ground"}],
        "meshes": [{"primitives": [primitive]}],
        "materials": [{"pbrMetallicRoughness": matte}],
        "textures": [{"source": 0, "sampler": 0}],
        "samplers": [{"wrapS": CLAMP, "wrapT": CLAMP}],
        "images": [{"bufferView": 4, "mimeType": "image/png"}],
        "accessors": [
            {"bufferView": 0, "componentType": FLOAT, "count": vertices, "type": "VEC3", "min": min, "max": max},
            {"bufferView": 1, "componentType": FLOAT, "count": vertices, "type": "VEC3"},
            {"bufferView": 2, "componentType": FLOAT, "count": vertices, "type": "VEC2"},
            {"bufferView": 3, "componentType": UNSIGNED, "count": 3 * mesh.triangles.len(), "type": "SCALAR"},
        ],
        "bufferViews": views,
        "buffers": [{"byteLength": binary_bytes}],
    })
}
