//! GDAL commands that turn a file that cannot be read into one that can.
//!
//! Each command is whole, so that it runs as printed. It writes into the current folder.

use std::path::Path;

/// Advice to copy `path` into a tiled GeoTIFF. `options` are added to the command.
pub(super) fn translate(path: &Path, options: &str) -> String {
    let command = format!("gdal_translate -of GTiff -co TILED=YES -co COMPRESS=DEFLATE {options}");
    format!(
        "convert it with `{} {}`",
        command.trim_end(),
        input_and_output(path, "converted")
    )
}

/// The samples of a reprojected file. Any number might be a height, so none marks where the source does not reach.
pub(super) enum Output {
    /// With NaN there.
    Floats,
    /// The same, for samples that floats would round.
    Doubles,
    /// The source's own type, which a range needs, with an alpha band.
    Codes,
}

/// What a reprojection must keep of its source.
pub(super) struct Reprojection<'a> {
    pub path: &'a Path,
    /// The projection to make, as a PROJ string.
    pub target: String,
    pub output: Output,
    /// The stored number that marks missing samples, which GDAL may not know of.
    pub missing: Option<f64>,
}

impl Reprojection<'_> {
    pub fn advice(&self) -> String {
        let output = match self.output {
            Output::Floats => "-ot Float32 -dstnodata nan",
            Output::Doubles => "-ot Float64 -dstnodata nan",
            Output::Codes => "-dstalpha",
        };
        let source_missing = self
            .missing
            .map(|missing| format!(" -srcnodata {missing:?}"))
            .unwrap_or_default();
        format!(
            "reproject it with `gdalwarp -t_srs \"{}\" -r cubic {output}{source_missing} {}`",
            self.target,
            input_and_output(self.path, "reprojected")
        )
    }
}

fn input_and_output(path: &Path, suffix: &str) -> String {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    format!(
        "{} {}",
        quoted(&path.to_string_lossy()),
        quoted(&format!("{stem}-{suffix}.tif"))
    )
}

/// One word for this platform's shell.
fn quoted(word: &str) -> String {
    if word
        .chars()
        .all(|c| c.is_alphanumeric() || "/._-".contains(c))
    {
        word.into()
    } else if cfg!(windows) {
        format!("\"{word}\"")
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}
