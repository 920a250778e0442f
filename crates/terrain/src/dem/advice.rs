//! GDAL commands that turn a file that cannot be read into one that can.
//!
//! Each command is whole, so that it runs as printed. It writes into the current folder.

use std::path::Path;

/// Advice to copy `path` into a tiled GeoTIFF. `options` are added to the command.
pub(super) fn translate(path: &Path, options: &str) -> String {
    let command = format!("gdal_translate -of GTiff -co TILED=YES -co COMPRESS=DEFLATE {options}");
    format!("convert it with `{} {}`", command.trim_end(), input_and_output(path, "converted"))
}

/// What a reprojection must keep of its source.
pub(super) struct Reprojection<'a> {
    pub path: &'a Path,
    /// The projection to make, as a PROJ string.
    pub target: String,
    /// Whether 32-bit floats would round the stored numbers.
    pub needs_doubles: bool,
    /// The stored number that marks missing samples, which GDAL may not know of.
    pub missing: Option<f64>,
}

impl Reprojection<'_> {
    /// The output is of floats with NaN where the source does not reach, as any number might be a height.
    pub fn advice(&self) -> String {
        let sample_type = if self.needs_doubles { "Float64" } else { "Float32" };
        let source_missing = self.missing.map(|missing| format!(" -srcnodata {missing:?}")).unwrap_or_default();
        format!(
            "reproject it with `gdalwarp -t_srs \"{}\" -r cubic -ot {sample_type}{source_missing} -dstnodata nan {}`",
            self.target,
            input_and_output(self.path, "reprojected")
        )
    }
}

fn input_and_output(path: &Path, suffix: &str) -> String {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    format!("{} {}", quoted(&path.to_string_lossy()), quoted(&format!("{stem}-{suffix}.tif")))
}

/// One word for this platform's shell.
fn quoted(word: &str) -> String {
    if word.chars().all(|c| c.is_alphanumeric() || "/._-".contains(c)) {
        word.into()
    } else if cfg!(windows) {
        format!("\"{word}\"")
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}
