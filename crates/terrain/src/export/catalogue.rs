//! Craters and rocks as CSV: the generator's own lists, in the pixels of the matching grid.
//!
//! The grid is searched a block at a time, and an entry belongs to the one block that holds its middle.

use super::layers::Layer;
use super::request::{Export, Progress, Written};
use super::sampling::BLOCK;
use super::stamping::SMALLEST_ROCK;
use crate::field::Patch;
use crate::files::write_atomically;
use crate::{Crater, Moon, Result, Rock, Site, refuse};
use glam::DVec3;
use std::path::Path;

/// The smallest entry allowed, in sample spacings; it bounds the entries to a sample.
const FINEST: f64 = 0.1;
/// The diameter, in samples, of the smallest crater that a grid shows.
const SMALLEST_CRATER: f64 = 3.0;
const SHARED_COLUMNS: [&str; 7] = [
    "column",
    "row",
    "east",
    "north",
    "latitude",
    "longitude",
    "diameter",
];

/// A crater or a rock.
struct Entry {
    direction: DVec3,
    diameter: f64,
    /// The columns that only its kind has.
    figures: Vec<f64>,
}

impl From<Crater> for Entry {
    fn from(crater: Crater) -> Self {
        let figures = vec![crater.depth(), crater.age, crater.wear];
        Self {
            direction: crater.direction,
            diameter: crater.diameter,
            figures,
        }
    }
}

impl From<Rock> for Entry {
    fn from(rock: Rock) -> Self {
        Self {
            direction: rock.direction,
            diameter: rock.diameter,
            figures: vec![rock.height],
        }
    }
}

pub(super) fn write(
    export: &Export,
    moon: &Moon,
    path: &Path,
    progress: Progress,
) -> Result<Written> {
    let patch = export.patch();
    let [width, height] = patch.size;
    let smallest = smallest_diameter(export)?;
    let own_columns: &[&str] = if export.layer == Layer::Craters {
        &["depth", "age_gyr", "wear"]
    } else {
        &["height"]
    };

    let mut count = 0;
    let mut narrowest = f64::INFINITY;
    let mut widest = 0.0_f64;
    write_atomically(path, |out| {
        let mut table = csv::Writer::from_writer(out);
        table.write_record(SHARED_COLUMNS.iter().chain(own_columns))?;
        for top in (0..height).step_by(BLOCK) {
            for left in (0..width).step_by(BLOCK) {
                let block = patch.part(left, top, [BLOCK; 2]);
                for entry in entries_near(export.layer, moon, &block, smallest) {
                    let Some([column, row]) = pixel_in(export, &block, entry.direction) else {
                        continue;
                    };
                    table.write_record(record(
                        export,
                        &entry,
                        [column + left as f64, row + top as f64],
                    ))?;
                    count += 1;
                    narrowest = narrowest.min(entry.diameter);
                    widest = widest.max(entry.diameter);
                }
            }
            progress((top + BLOCK).min(height) as f64 / height as f64);
        }
        table.flush()
    })?;
    let diameters = if count > 0 {
        [narrowest, widest]
    } else {
        [0.0; 2]
    };
    Ok(Written {
        count: Some(count),
        ..Written::of(&patch, diameters)
    })
}

fn smallest_diameter(export: &Export) -> Result<f64> {
    let spacing = export.patch().chart.spacing();
    let samples_shown = if export.layer == Layer::Craters {
        SMALLEST_CRATER
    } else {
        SMALLEST_ROCK
    };
    let smallest = export.min_diameter.unwrap_or(samples_shown * spacing);
    if smallest < FINEST * spacing {
        refuse!(
            "a minimum diameter of {smallest} m is below a tenth of the spacing; raise it, or use a finer --spacing"
        );
    }
    Ok(smallest)
}

/// Everything centred in the block, and some more around it.
fn entries_near(layer: Layer, moon: &Moon, block: &Patch, smallest: f64) -> Vec<Entry> {
    let cap = block.grown(1).cap();
    if layer == Layer::Craters {
        moon.craters(cap.centre, cap.radius, smallest)
            .into_iter()
            .map(Entry::from)
            .collect()
    } else {
        moon.rocks(cap.centre, cap.radius, smallest..f64::INFINITY)
            .into_iter()
            .map(Entry::from)
            .collect()
    }
}

/// The column and row of a direction in the block, if it falls there.
fn pixel_in(export: &Export, block: &Patch, direction: DVec3) -> Option<[f64; 2]> {
    let pixel = block.locate(direction);
    let inside = (0..2).all(|axis| (-0.5..block.size[axis] as f64 - 0.5).contains(&pixel[axis]));
    // A site's map would show the far side of the Moon through the near one.
    let on_map = export.global || direction.dot(export.site.up()) > 0.0;
    (inside && on_map).then_some(pixel)
}

fn record(export: &Export, entry: &Entry, pixel: [f64; 2]) -> Vec<String> {
    let site = Site::beneath(entry.direction);
    let offset = export.site.offset(entry.direction);
    let mut fields = Vec::new();
    fields.extend(pixel.map(|index| format!("{index:.3}")));
    fields.extend(offset.map(|metres| {
        if export.global {
            String::new()
        } else {
            format!("{metres:.3}")
        }
    }));
    fields.extend([site.latitude(), site.longitude()].map(|angle| format!("{angle:.8}")));
    fields.extend(
        [entry.diameter]
            .iter()
            .chain(&entry.figures)
            .map(|figure| format!("{figure:.4}")),
    );
    fields
}
