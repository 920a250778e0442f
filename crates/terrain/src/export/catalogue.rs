//! Craters and rocks as CSV: the generator's own lists, in the pixels of the matching grid.

use super::{BLOCK, Export, Layer, Progress, Written};
use crate::files::write_atomically;
use crate::math::extremes;
use crate::{Moon, Result, Site, refuse};
use glam::DVec3;
use std::path::Path;

/// The smallest entry allowed, in sample spacings; it bounds the entries to a sample.
const FINEST: f64 = 0.1;

pub(super) fn write(export: &Export, moon: &Moon, path: &Path, progress: Progress) -> Result<Written> {
    let (patch, craters) = (export.patch(), export.layer == Layer::Craters);
    let ([width, height], spacing) = (patch.size, patch.chart.spacing());
    let smallest = export.min_diameter.unwrap_or(if craters { 3.0 } else { 0.7 } * spacing);
    if smallest < FINEST * spacing {
        refuse!(
            "a minimum diameter of {smallest} m is below a tenth of the spacing; raise it, or use a finer --spacing"
        );
    }
    let (mut count, mut range) = (0, extremes([]));
    write_atomically(path, |out| {
        let mut table = csv::Writer::from_writer(out);
        let own: &[&str] = if craters { &["depth", "age_gyr", "wear"] } else { &["height"] };
        table
            .write_record(["column", "row", "east", "north", "latitude", "longitude", "diameter"].iter().chain(own))?;
        for top in (0..height).step_by(BLOCK) {
            for left in (0..width).step_by(BLOCK) {
                let block = patch.part(left, top, [BLOCK; 2]);
                let cap = block.grown(1).cap();
                let entries: Vec<(DVec3, Vec<f64>)> = match craters {
                    true => moon
                        .craters(cap.centre, cap.radius, smallest)
                        .iter()
                        .map(|c| (c.direction, vec![c.diameter, c.depth(), c.age, c.wear]))
                        .collect(),
                    false => moon
                        .rocks(cap.centre, cap.radius, smallest..f64::INFINITY)
                        .iter()
                        .map(|r| (r.direction, vec![r.diameter, r.height]))
                        .collect(),
                };
                for (direction, figures) in entries {
                    let [column, row] = block.locate(direction);
                    let inside = |x: f64, count: usize| (-0.5..count as f64 - 0.5).contains(&x);
                    if inside(column, block.size[0])
                        && inside(row, block.size[1])
                        && (export.global || direction.dot(export.site.up()) > 0.0)
                    {
                        let site = Site::beneath(direction);
                        let offset = export
                            .site
                            .offset(direction)
                            .map(|metres| if export.global { String::new() } else { format!("{metres:.3}") });
                        let pixel = [column + left as f64, row + top as f64].map(|x| format!("{x:.3}"));
                        let place = [site.latitude(), site.longitude()].map(|angle| format!("{angle:.8}"));
                        table.write_record(
                            [pixel, offset, place]
                                .concat()
                                .into_iter()
                                .chain(figures.iter().map(|figure| format!("{figure:.4}"))),
                        )?;
                        (count, range) = (count + 1, (range.0.min(figures[0]), range.1.max(figures[0])));
                    }
                }
            }
            progress((top + BLOCK).min(height) as f64 / height as f64);
        }
        table.flush()
    })?;
    let (min, max) = if count > 0 { range } else { (0.0, 0.0) };
    Ok(Written { width, height, spacing, min, max, count: Some(count), max_error: None })
}
