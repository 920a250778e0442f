//! What an exported sample can hold.

use super::Export;
use crate::field::{Chart, Patch};
use crate::math::{bilinear, extremes, smoothstep};
use crate::{Error, Grid, Moon, RADIUS, Result, refuse};
use glam::DVec3;

/// Apollo's limits on the ground under a lander (NASA TN D-6850): the effective slope in degrees.
pub const MAX_SLOPE: f64 = 12.0;
/// The relief within the footprint, in metres.
pub const MAX_RELIEF: f64 = 0.61;
/// Out to the edge of an Apollo footpad.
const FOOTPRINT_RADIUS: f64 = 4.7;

/// What an export holds.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Layer {
    /// Metres above the sphere.
    Height,
    /// The unit normal's east, north and up.
    Normal,
    /// Normal albedo.
    Albedo,
    /// Steepest slope in degrees.
    Slope,
    /// The cosine of the light's incidence, 0 to 1.
    Hillshade,
    /// See [`hazard`].
    Hazard,
    /// A catalogue of craters.
    Craters,
    /// A catalogue of rocks.
    Rocks,
}

impl std::str::FromStr for Layer {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let all = [
            Self::Height,
            Self::Normal,
            Self::Albedo,
            Self::Slope,
            Self::Hillshade,
            Self::Hazard,
            Self::Craters,
            Self::Rocks,
        ];
        match all.into_iter().find(|layer| layer.to_string() == name) {
            Some(layer) => Ok(layer),
            None => {
                refuse!("there is no layer `{name}`; use one of: {}", all.map(|layer| layer.to_string()).join(", "))
            }
        }
    }
}

impl std::fmt::Display for Layer {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}

impl Layer {
    /// Values to a sample.
    pub fn channels(self) -> usize {
        if self == Self::Normal { 3 } else { 1 }
    }

    /// What the ends of an integer format stand for, unless that depends on the ground.
    pub(super) fn fixed_range(self) -> Option<[f64; 2]> {
        match self {
            Self::Normal => Some([-1.0, 1.0]),
            Self::Albedo => Some([0.0, 0.5]),
            Self::Slope => Some([0.0, 90.0]),
            Self::Hillshade => Some([0.0, 1.0]),
            Self::Hazard => Some([0.0, 2.0]),
            _ => None,
        }
    }
}

/// How unsafe the ground is for an Apollo-class lander centred on one sample: the larger of its
/// slope over [`MAX_SLOPE`] and its relief about the best plane over [`MAX_RELIEF`]. Below 1 is
/// safe. `height` is asked for samples by their offset from that one.
pub fn hazard(spacing: f64, height: impl Fn(isize, isize) -> f64) -> f64 {
    let (reach, radius) = (footprint(spacing) as isize, (FOOTPRINT_RADIUS / spacing).max(1.0));
    let under = || {
        (-reach..=reach)
            .flat_map(|j| (-reach..=reach).map(move |i| (i, j)))
            .filter(|(i, j)| ((i * i + j * j) as f64) <= radius * radius)
    };
    let (mut east, mut south, mut spread) = (0.0, 0.0, 0.0);
    for (i, j) in under() {
        let here = height(i, j);
        (east, south, spread) = (east + i as f64 * here, south + j as f64 * here, spread + (i * i) as f64);
    }
    let (east, south) = (east / spread, south / spread);
    let (low, high) = extremes(under().map(|(i, j)| height(i, j) - east * i as f64 - south * j as f64));
    let slope = libm::atan((east * east + south * south).sqrt() / spacing).to_degrees();
    // On a grid coarser than the footprint, only a footprint's share of the relief lies under it.
    (slope / MAX_SLOPE).max((high - low) * (FOOTPRINT_RADIUS / spacing).min(1.0) / MAX_RELIEF)
}

fn footprint(spacing: f64) -> usize {
    ((FOOTPRINT_RADIUS / spacing) as usize).max(1)
}

pub(super) fn block(export: &Export, moon: &Moon, patch: &Patch) -> Vec<f32> {
    let spacing = patch.chart.spacing();
    let margin = match export.layer {
        Layer::Height => 0,
        Layer::Hazard => footprint(spacing),
        _ => 1,
    };
    let grid = ground(moon, &patch.grown(margin), export.layer == Layer::Albedo, export.rocks);
    if margin == 0 {
        return grid.height.iter().map(|&height| height as f32).collect();
    }
    let [azimuth, elevation] = export.sun.map(|angle| libm::sincos(angle.to_radians()));
    let sun = DVec3::new(azimuth.0 * elevation.1, azimuth.1 * elevation.1, elevation.0);
    let mut values = Vec::with_capacity(patch.size[0] * patch.size[1] * export.layer.channels());
    for row in 0..patch.size[1] {
        let narrowing = if let Chart::Globe { .. } = patch.chart {
            patch.direction(0.0, row as f64).truncate().length()
        } else {
            1.0
        };
        for column in 0..patch.size[0] {
            let index = (row + margin) * grid.width + column + margin;
            let height = |i: isize, j: isize| grid.height[index.wrapping_add_signed(j * grid.width as isize + i)];
            let normal =
                DVec3::new((height(-1, 0) - height(1, 0)) / narrowing, height(0, 1) - height(0, -1), 2.0 * spacing)
                    .normalize();
            match export.layer {
                Layer::Normal => values.extend(normal.as_vec3().to_array()),
                // Steep walls shed their darkened soil; shaders/terrain.wgsl does the same.
                Layer::Albedo => {
                    values.push(grid.albedo(index) * (1.0 + 0.55 * smoothstep(0.95, 0.80, normal.z)) as f32)
                }
                Layer::Slope => values.push(libm::acos(normal.z).to_degrees() as f32),
                Layer::Hazard => values.push(hazard(spacing, height) as f32),
                _ => values.push(normal.dot(sun).max(0.0) as f32),
            }
        }
    }
    values
}

pub(super) fn ground(moon: &Moon, patch: &Patch, shaded: bool, rocks: bool) -> Grid {
    let (mut grid, spacing) = (moon.sample(patch, shaded), patch.chart.spacing());
    if !rocks || spacing > 30.0 {
        return grid;
    }
    // A rock's own patch of ground may lie outside this one, and must not depend on which is asked for.
    let small = patch.grown(10);
    let (bare, cap) = (moon.sample(&small, false), patch.cap());
    let near = moon.rocks(cap.centre, cap.radius + 8.0 * spacing, 0.7 * spacing..16.0 * spacing);
    for rock in near.into_iter().chain(moon.rocks(cap.centre, cap.radius + 15.0, 16.0 * spacing..f64::INFINITY)) {
        let [column, row] = patch.locate(rock.direction);
        let base = if rock.diameter < 16.0 * spacing {
            bilinear(&bare.height, bare.width, column + 10.0, row + 10.0)
        } else {
            moon.height(rock.direction, spacing)
        };
        let (centre, rotation, scale) = rock.placement(base);
        let reach = 0.5 * rock.diameter / spacing;
        let span = |middle: f64, count: usize| {
            (middle - reach).ceil().max(0.0) as usize..((middle + reach + 1.0).max(0.0) as usize).min(count)
        };
        for j in span(row, patch.size[1]) {
            for i in span(column, patch.size[0]) {
                let (up, start) = (patch.direction(i as f64, j as f64), base + rock.height + 1.0);
                let local = |vector: DVec3| rotation.inverse() * vector / scale;
                if let Some(drop) = rock.shape().cast(local(up * (RADIUS + start) - centre), local(-up)) {
                    grid.height[j * grid.width + i] = grid.height[j * grid.width + i].max(start - drop);
                }
            }
        }
    }
    grid
}
