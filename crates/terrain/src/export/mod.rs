//! Writes the ground to files, a band of rows at a time so that memory stays flat.

mod catalogue;
mod geotiff;
mod layers;
mod mesh;
mod raster;
mod simplify;

pub use layers::{Layer, MAX_RELIEF, MAX_SLOPE, hazard};

use crate::field::{Chart, Patch};
use crate::{Moon, RADIUS, Result, Site, refuse};
use rayon::prelude::*;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

const MAX_SIZE: usize = 32_768;
const BLOCK: usize = 256;

/// What to export. Start from [`Export::default`] and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Export {
    /// The centre of the map.
    pub site: Site,
    /// Metres east and north from the site to the middle of the grid.
    pub offset: [f64; 2],
    /// Samples along a side.
    pub size: usize,
    /// Metres between samples.
    pub spacing: f64,
    /// What the samples hold.
    pub layer: Layer,
    /// Instead, an equirectangular map of 2·size × size from 180°W.
    pub global: bool,
    /// Whether rocks are stamped into the heights.
    pub rocks: bool,
    /// Azimuth and elevation of a hillshade's light.
    pub sun: [f64; 2],
    /// The most that a mesh may differ from the grid, in metres; by default 5% of the spacing.
    pub max_error: Option<f64>,
    /// The smallest crater or rock in a catalogue; by default the smallest that the grid shows.
    pub min_diameter: Option<f64>,
}

impl Default for Export {
    fn default() -> Self {
        Self {
            site: Site::default(),
            offset: [0.0; 2],
            size: 512,
            spacing: 2.0,
            layer: Layer::Height,
            global: false,
            rocks: false,
            sun: [315.0, 30.0],
            max_error: None,
            min_diameter: None,
        }
    }
}

/// What an export wrote.
#[derive(Clone, Debug, Default, serde::Serialize)]
#[non_exhaustive]
pub struct Written {
    /// Columns of the grid.
    pub width: usize,
    /// Rows of the grid.
    pub height: usize,
    /// Metres between samples.
    pub spacing: f64,
    /// The lowest value.
    pub min: f64,
    /// The highest value.
    pub max: f64,
    /// Triangles in a mesh, or entries in a catalogue.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub count: Option<usize>,
    /// The bound on a mesh's vertical error.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_error: Option<f64>,
}

/// Told the share done, from 0 to 1.
pub type Progress<'a> = &'a (dyn Fn(f64) + Sync);

impl Export {
    /// Writes `path` in the format of its extension: `npy`, `tif`, `png`, `r16`, `glb`, `obj` or
    /// `csv`. Work is spread over the current rayon pool.
    pub fn write(&self, moon: &Moon, path: impl AsRef<Path>, progress: Progress) -> Result<Written> {
        let path = path.as_ref();
        self.check()?;
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        match (extension.as_str(), self.layer) {
            ("csv", Layer::Craters | Layer::Rocks) => catalogue::write(self, moon, path, progress),
            ("csv", _) => {
                refuse!("{}: a .csv file holds a catalogue; give --layer craters or --layer rocks", path.display())
            }
            (_, Layer::Craters | Layer::Rocks) => {
                refuse!("{}: a catalogue is a table; end the name in .csv", path.display())
            }
            ("r16", Layer::Normal) => {
                refuse!("{}: .r16 has one channel and normals have three; use .png, .tif or .npy", path.display())
            }
            ("npy" | "tif" | "tiff" | "png" | "r16", _) => raster::write(self, moon, path, &extension, progress),
            ("glb" | "obj", _) => mesh::write(self, moon, path, extension == "glb", progress),
            _ => refuse!(
                "{}: the format comes from the extension; use .npy, .tif, .png, .r16, .glb, .obj or .csv",
                path.display()
            ),
        }
    }

    /// The layer's values in memory, row by row; three to a sample for normals.
    pub fn values(&self, moon: &Moon) -> Result<Vec<f32>> {
        self.check()?;
        if matches!(self.layer, Layer::Craters | Layer::Rocks) {
            refuse!("a catalogue is not a grid; write it to a .csv file");
        }
        let mut values = vec![0.0; self.patch().size.iter().product::<usize>() * self.layer.channels()];
        self.fill(moon, 0, &mut values);
        Ok(values)
    }

    /// [`Self::values`] of a small grid, with no help from other threads.
    #[doc(hidden)]
    pub fn values_alone(&self, moon: &Moon) -> Result<Vec<f32>> {
        self.check().map(|()| layers::block(self, moon, &self.patch()))
    }

    fn check(&self) -> Result<()> {
        let reach = self.offset[0].hypot(self.offset[1]) + 0.71 * self.size as f64 * self.spacing;
        if !(2..=MAX_SIZE).contains(&self.size) {
            refuse!("size {} is out of range; use 2 to {MAX_SIZE}", self.size);
        }
        if !(0.001..=100_000.0).contains(&self.spacing) {
            refuse!("spacing {} is out of range; use 0.001 to 100000 metres", self.spacing);
        }
        if !self.global && !(0.0..0.9 * RADIUS).contains(&reach) {
            refuse!(
                "the grid reaches {:.0} km from the site and must stay within 1560; use a smaller size, spacing or offset, or --global",
                reach / 1000.0
            );
        }
        if !((-360.0..=360.0).contains(&self.sun[0]) && (0.0..=90.0).contains(&self.sun[1])) {
            refuse!("the sun's azimuth must be within ±360° and its elevation 0 to 90°");
        }
        if [self.max_error, self.min_diameter].into_iter().flatten().any(|metres| !(0.0..1e7).contains(&metres)) {
            refuse!("the maximum error and minimum diameter must be lengths of 0 metres or more");
        }
        if self.layer == Layer::Hazard && self.spacing < 0.05 {
            refuse!("a hazard map needs a spacing of at least 0.05 m: it looks at a lander's whole footprint");
        }
        Ok(())
    }

    fn patch(&self) -> Patch {
        match self.global {
            true => Patch { chart: Chart::Globe { rows: self.size }, first: [0; 2], size: [2 * self.size, self.size] },
            false => Patch::centred(&self.site, self.offset, self.size, self.spacing),
        }
    }

    /// Computes whole rows from `top` on, as many as `values` holds.
    fn fill(&self, moon: &Moon, top: usize, values: &mut [f32]) {
        let (patch, channels) = (self.patch(), self.layer.channels());
        let width = patch.size[0];
        values.par_chunks_mut(width * BLOCK * channels).enumerate().for_each(|(down, strip)| {
            let strip = Mutex::new(strip);
            (0..width.div_ceil(BLOCK)).into_par_iter().with_max_len(1).for_each(|across| {
                let part = patch.part(across * BLOCK, top + down * BLOCK, [BLOCK; 2]);
                let (block, mut strip) =
                    (layers::block(self, moon, &part), strip.lock().unwrap_or_else(PoisonError::into_inner));
                for (row, values) in strip.chunks_mut(width * channels).zip(block.chunks(part.size[0] * channels)) {
                    row[across * BLOCK * channels..][..values.len()].copy_from_slice(values);
                }
            });
        });
    }

    fn bands<'a>(&'a self, moon: &'a Moon, progress: Progress<'a>) -> impl Iterator<Item = Vec<f32>> + 'a {
        let [width, height] = self.patch().size;
        // Narrow grids take several rows of blocks at once, to keep every thread busy.
        let rows = BLOCK * (16 * rayon::current_num_threads() * BLOCK / width).clamp(1, 16);
        (0..height).step_by(rows).map(move |top| {
            let mut band = vec![0.0; width * rows.min(height - top) * self.layer.channels()];
            self.fill(moon, top, &mut band);
            progress((top + rows).min(height) as f64 / height as f64);
            band
        })
    }
}
