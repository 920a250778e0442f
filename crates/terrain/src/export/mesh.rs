//! Textured meshes as `.glb` and `.obj`: metres, x east, y up, z south, with y as in the height
//! layer and no curvature.

use super::{Export, Layer, Progress, Written, simplify};
use crate::files::{Draft, encode_png, write_atomically};
use crate::math::extremes;
use crate::{Error, Moon, Result, refuse};
use glam::Vec3;
use serde_json::json;
use std::io::{self, Write};
use std::path::Path;

const MAX_MESH_SIZE: usize = 2049;

#[derive(Default)]
struct Mesh {
    positions: Vec<[f32; 3]>,
    normals: Vec<[f32; 3]>,
    uvs: Vec<[f32; 2]>,
    triangles: Vec<[u32; 3]>,
}

pub(super) fn write(export: &Export, moon: &Moon, path: &Path, binary: bool, progress: Progress) -> Result<Written> {
    if export.global || export.size > MAX_MESH_SIZE {
        refuse!(
            "a mesh is a local patch of at most {MAX_MESH_SIZE} samples a side; use a smaller --size without --global, and --offset for more tiles"
        );
    }
    // The simplifier needs 2ⁿ + 1 samples, so the same extent is sampled at least as finely.
    let side = (export.size - 1).next_power_of_two() + 1;
    let spacing = export.spacing * (export.size - 1) as f64 / (side - 1) as f64;
    let layer = |layer| Export { size: side, spacing, layer, ..export.clone() }.values(moon);
    let heights = layer(Layer::Height)?;
    progress(0.3);
    let shown = if export.layer == Layer::Height { Layer::Albedo } else { export.layer };
    let [low, high] = shown.fixed_range().unwrap_or([0.0, 1.0]).map(|end| end as f32);
    let encode = |value: f32| {
        255.0 * if shown == Layer::Albedo { libm::powf(value, 1.0 / 2.2) } else { (value - low) / (high - low) }
    };
    let pixels: Vec<u8> = layer(shown)?
        .into_iter()
        .flat_map(|value| std::iter::repeat_n(encode(value) as u8, 3 / shown.channels()))
        .collect();
    let texture = encode_png(&pixels, side).map_err(Error::file(path))?;
    progress(0.6);

    let max_error = export.max_error.unwrap_or(0.05 * export.spacing);
    let mesh = Mesh::new(&heights, side, spacing as f32, simplify::triangulate(&heights, side, max_error));
    if binary {
        write_atomically(path, |out| mesh.write_glb(out, &texture, max_error))?;
    } else {
        // The format has no way to quote a name.
        let stem = path
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .replace(|c: char| c.is_whitespace() || c.is_control() || c == '#', "_");
        let material = format!("newmtl ground\nKd 1 1 1\nKs 0 0 0\nmap_Kd {stem}.texture.png\n");
        let drafts = [
            Draft::of_bytes(&path.with_file_name(format!("{stem}.texture.png")), texture)?,
            Draft::of_bytes(&path.with_file_name(format!("{stem}.mtl")), material)?,
            Draft::new(path, |out| mesh.write_obj(out, &stem, max_error))?.0,
        ];
        drafts.into_iter().try_for_each(Draft::publish)?;
    }
    progress(1.0);
    let (min, max) = extremes(heights.iter().map(|&height| height.into()));
    Ok(Written {
        width: side,
        height: side,
        spacing,
        min,
        max,
        count: Some(mesh.triangles.len()),
        max_error: Some(max_error),
    })
}

impl Mesh {
    fn new(heights: &[f32], side: usize, spacing: f32, mut triangles: Vec<[u32; 3]>) -> Self {
        let (mut mesh, mut vertex_of) = (Self::default(), vec![u32::MAX; heights.len()]);
        let at = |i: usize, j: usize| heights[j.min(side - 1) * side + i.min(side - 1)];
        for corner in triangles.as_flattened_mut() {
            let sample = *corner as usize;
            if vertex_of[sample] == u32::MAX {
                vertex_of[sample] = mesh.positions.len() as u32;
                let (i, j) = (sample % side, sample / side);
                let [x, z] = [i, j].map(|index| (index as f32 - (side / 2) as f32) * spacing);
                mesh.positions.push([x, heights[sample], z]);
                mesh.normals.push(
                    Vec3::new(
                        at(i.saturating_sub(1), j) - at(i + 1, j),
                        2.0 * spacing,
                        at(i, j.saturating_sub(1)) - at(i, j + 1),
                    )
                    .normalize()
                    .into(),
                );
                mesh.uvs.push([i, j].map(|index| (index as f32 + 0.5) / side as f32));
            }
            *corner = vertex_of[sample];
        }
        Self { triangles, ..mesh }
    }

    fn write_obj(&self, out: &mut impl Write, stem: &str, max_error: f64) -> io::Result<()> {
        writeln!(
            out,
            "# Lowgate terrain in metres, y up, within {max_error} m of the height grid\nmtllib {stem}.mtl\nusemtl ground"
        )?;
        for (([x, y, z], [a, b, c]), [u, v]) in self.positions.iter().zip(&self.normals).zip(&self.uvs) {
            writeln!(out, "v {x} {y} {z}\nvn {a:.4} {b:.4} {c:.4}\nvt {u} {}", 1.0 - v)?;
        }
        for [a, b, c] in self.triangles.iter().map(|triangle| triangle.map(|index| index + 1)) {
            writeln!(out, "f {a}/{a}/{a} {b}/{b}/{b} {c}/{c}/{c}")?;
        }
        Ok(())
    }

    fn write_glb(&self, out: &mut impl Write, texture: &[u8], max_error: f64) -> io::Result<()> {
        const FLOAT: u32 = 5126;
        const UNSIGNED: u32 = 5125;
        const CLAMP: u32 = 33071;
        let words: [&[u32]; 4] = [
            bytemuck::cast_slice(&self.positions),
            bytemuck::cast_slice(&self.normals),
            bytemuck::cast_slice(&self.uvs),
            self.triangles.as_flattened(),
        ];
        let (mut binary, mut views) = (Vec::new(), Vec::new());
        for part in words
            .map(|words| words.iter().flat_map(|word| word.to_le_bytes()).collect())
            .into_iter()
            .chain([texture.to_vec()])
        {
            views.push(json!({"buffer": 0, "byteOffset": binary.len(), "byteLength": part.len()}));
            binary.extend(part);
        }
        let bounds = [0, 1, 2].map(|axis| extremes(self.positions.iter().map(|position| position[axis].into())));
        let vertices = self.positions.len();
        let mut text = serde_json::to_vec(&json!({
            "asset": {"version": "2.0", "generator": "Lowgate", "extras": {"max_error": max_error}},
            "scene": 0,
            "scenes": [{"nodes": [0]}],
            "nodes": [{"mesh": 0, "name": "ground"}],
            "meshes": [{"primitives": [{"attributes": {"POSITION": 0, "NORMAL": 1, "TEXCOORD_0": 2}, "indices": 3, "material": 0}]}],
            "materials": [{"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}, "metallicFactor": 0.0, "roughnessFactor": 1.0}}],
            "textures": [{"source": 0, "sampler": 0}],
            "samplers": [{"wrapS": CLAMP, "wrapT": CLAMP}],
            "images": [{"bufferView": 4, "mimeType": "image/png"}],
            "accessors": [
                {"bufferView": 0, "componentType": FLOAT, "count": vertices, "type": "VEC3", "min": bounds.map(|b| b.0), "max": bounds.map(|b| b.1)},
                {"bufferView": 1, "componentType": FLOAT, "count": vertices, "type": "VEC3"},
                {"bufferView": 2, "componentType": FLOAT, "count": vertices, "type": "VEC2"},
                {"bufferView": 3, "componentType": UNSIGNED, "count": words[3].len(), "type": "SCALAR"},
            ],
            "bufferViews": views,
            "buffers": [{"byteLength": binary.len()}],
        }))?;
        text.resize(text.len().next_multiple_of(4), b' ');
        binary.resize(binary.len().next_multiple_of(4), 0);
        let word = |value: usize| (value as u32).to_le_bytes();
        let parts: [&[u8]; 9] = [
            b"glTF",
            &word(2),
            &word(28 + text.len() + binary.len()),
            &word(text.len()),
            b"JSON",
            &text,
            &word(binary.len()),
            b"BIN\0",
            &binary,
        ];
        parts.into_iter().try_for_each(|part| out.write_all(part))
    }
}
