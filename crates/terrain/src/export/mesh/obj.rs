//! A mesh as Wavefront text, with its material and texture in files beside it.

use super::surface::Mesh;
use crate::Result;
use crate::files::Draft;
use std::io::{self, Write};
use std::path::Path;

/// `texture` is a PNG.
pub(super) fn write(path: &Path, mesh: &Mesh, texture: &[u8], max_error: f64) -> Result<()> {
    // The format has no way to quote a name.
    let needs_quoting =
        |letter: char| letter.is_whitespace() || letter.is_control() || letter == '#';
    let stem = path
        .file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .replace(needs_quoting, "_");
    let material = format!("newmtl ground\nKd 1 1 1\nKs 0 0 0\nmap_Kd {stem}.texture.png\n");
    let drafts = [
        Draft::of_bytes(&path.with_file_name(format!("{stem}.texture.png")), texture)?,
        Draft::of_bytes(&path.with_file_name(format!("{stem}.mtl")), material)?,
        Draft::new(path, |out| write_geometry(out, mesh, &stem, max_error))?.0,
    ];
    drafts.into_iter().try_for_each(Draft::publish)
}

fn write_geometry(out: &mut impl Write, mesh: &Mesh, stem: &str, max_error: f64) -> io::Result<()> {
    writeln!(
        out,
        "# Lowgate terrain in metres, y up, within {max_error} m of the height grid"
    )?;
    writeln!(out, "mtllib {stem}.mtl\nusemtl ground")?;
    for (([x, y, z], [east, up, south]), [u, v]) in
        mesh.positions.iter().zip(&mesh.normals).zip(&mesh.uvs)
    {
        writeln!(out, "v {x} {y} {z}")?;
        writeln!(out, "vn {east:.4} {up:.4} {south:.4}")?;
        // The format counts a texture's rows from the bottom.
        writeln!(out, "vt {u} {}", 1.0 - v)?;
    }
    for triangle in &mesh.triangles {
        let [a, b, c] = triangle.map(|index| index + 1);
        writeln!(out, "f {a}/{a}/{a} {b}/{b}/{b} {c}/{c}/{c}")?;
    }
    Ok(())
}
