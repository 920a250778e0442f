//! The file that says where an exported plain grid lies.

use super::projection::Placement;
use super::values::Values;
use crate::world::ElevationFile;
use crate::{Result, Site, files, refuse};
use glam::DVec2;
use serde::{Deserialize, Serialize};
use std::path::{Path, PathBuf};

const SIDECAR_FORMAT: &str = "lowgate-grid";

/// What an export records beside a plain grid, in `FILE.json`.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Sidecar {
    pub format: String,
    pub version: u32,
    pub layer: String,
    pub width: usize,
    pub height: usize,
    pub spacing: Option<f64>,
    pub site: Option<Site>,
    pub offset: [f64; 2],
    pub global: bool,
    /// The values of integer codes 0 and 65535.
    pub range: Option<[f64; 2]>,
    pub seed: u64,
}

impl Sidecar {
    fn path(grid: &Path) -> PathBuf {
        grid.with_added_extension("json")
    }

    pub fn draft(mut self, grid: &Path) -> Result<files::Draft> {
        (self.format, self.version) = (SIDECAR_FORMAT.into(), 1);
        Ok(files::Draft::new(&Self::path(grid), |out| Ok(serde_json::to_writer_pretty(out, &self)?))?.0)
    }

    pub(super) fn read(source: &ElevationFile) -> Result<Self> {
        let path = Self::path(&source.file);
        let text = if path.exists() { files::read_text(&path)? } else { String::new() };
        if !text.contains(SIDECAR_FORMAT) {
            return Ok(Self::default());
        }
        match serde_json::from_str::<Self>(&text) {
            Ok(sidecar) if sidecar.version != 1 => {
                refuse!("{} is from a newer Lowgate; upgrade to read it", path.display())
            }
            Ok(sidecar) if sidecar.layer != "height" => {
                refuse!("this export holds {}, not heights; export with --layer height", sidecar.layer)
            }
            Ok(sidecar) => Ok(sidecar),
            Err(error) => refuse!("{}: {error}; correct it or remove it", path.display()),
        }
    }

    /// Flags win over what was recorded.
    pub(super) fn placement(&self, source: &ElevationFile, size: [usize; 2]) -> Result<Placement> {
        if self.width > 0 && [self.width, self.height] != size {
            refuse!(
                "the .json file beside it describes {} × {} samples, not {} × {}; remove it and give --dem-spacing",
                self.width,
                self.height,
                size[0],
                size[1]
            );
        }
        if self.global && source.spacing.is_none() {
            return Ok(Placement::bounded(size, DVec2::new(-180.0, 90.0), DVec2::new(180.0, -90.0)));
        }
        let Some(spacing) = source.spacing.or(self.spacing) else {
            refuse!("the file does not say how far apart its samples are; give --dem-spacing in metres")
        };
        let (centre, offset) =
            source.center.map_or((self.site.unwrap_or_default(), self.offset), |centre| (centre, [0.0; 2]));
        Ok(Placement::local(centre, offset, size, spacing))
    }

    pub(super) fn stretched(&self, source: &ElevationFile, mut values: Values) -> Result<Values> {
        match source.range.or(self.range) {
            Some(range) if range[0] < range[1] => values.stretch(range),
            _ => refuse!(
                "the file does not say what heights its values stand for; give --dem-range LOW,HIGH: the metres at black and at white, lower first"
            ),
        }
        Ok(values)
    }
}
