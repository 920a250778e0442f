//! Opens a map's file: its bands, what their values stand for, and where they lie.

use crate::dem::bands::Kind;
use crate::dem::beside::Folder;
use crate::dem::calibration::shade_values;
use crate::dem::description::{Colours, Description};
use crate::dem::placing::{is_twice_as_wide, place};
use crate::dem::projection::Placement;
use crate::dem::pyramid::Samples;
use crate::dem::sidecar::ALBEDO_LAYER;
use crate::dem::storage::Storage;
use crate::dem::units::metres_in;
use crate::dem::{advice, companions, formats};
use crate::world::ElevationFile;
use crate::{Error, Result, refuse};
use glam::DVec3;
use std::ops::RangeInclusive;
use std::path::Path;
use std::sync::Arc;

/// Calibrated maps stray a little outside 0 to 1, in shadows and on sunward slopes.
const PLAUSIBLE_ALBEDO: RangeInclusive<f64> = -0.1..=1.5;

/// What a map's values stand for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scale {
    /// The normal albedo itself.
    Albedo,
    /// A picture's codes, which are taken to be in proportion to the albedo.
    Shades,
}

impl Scale {
    fn of(description: &Description) -> Self {
        let has_range =
            (description.sidecar.as_ref()).is_some_and(|sidecar| sidecar.range.is_some());
        let is_scaled = has_range || description.meaning.scaling.is_some();
        if is_scaled || description.sample.kind == Kind::Float {
            Self::Albedo
        } else {
            Self::Shades
        }
    }

    /// Refuses a range of values that no map of brightness has.
    pub fn check(self, (lowest, highest): (f64, f64)) -> Result<()> {
        if lowest > highest {
            refuse!("every sample is marked as missing; give a map that has data");
        }
        let is_plausible = match self {
            Self::Albedo => [lowest, highest]
                .iter()
                .all(|value| PLAUSIBLE_ALBEDO.contains(value)),
            Self::Shades => lowest >= 0.0,
        };
        if !is_plausible {
            refuse!(
                "its values run from {lowest:.3} to {highest:.3}, so they are neither albedos from 0 to 1 nor a picture's shades; if they are heights, give the file as an elevation model"
            );
        }
        Ok(())
    }
}

pub(super) struct Picture {
    /// One of brightness, or red, green and blue.
    bands: Arc<[Storage]>,
    pub placement: Placement,
    pub scale: Scale,
}

impl Picture {
    pub fn read(path: &Path) -> Result<Self> {
        let folder = Folder::of(path);
        let described = formats::describe_picture(path, &folder);
        let mut descriptions = described.map_err(without_dem_flags)?;
        for (band, description) in descriptions.iter_mut().enumerate() {
            companions::apply(description, &folder, band)?;
        }
        let first = &mut descriptions[0];
        check_holds_brightness(first)?;
        let scale = Scale::of(first);
        let placement = placement_of(first, path)?;
        let store = |description: Description| {
            let values = shade_values(&description)?;
            let Description {
                size, band, masks, ..
            } = description;
            Ok(Storage::new(size, band, values, masks))
        };
        Ok(Self {
            bands: descriptions.into_iter().map(store).collect::<Result<_>>()?,
            placement,
            scale,
        })
    }

    /// Columns and rows.
    pub fn size(&self) -> [usize; 2] {
        self.bands[0].size
    }

    pub fn is_in_colour(&self) -> bool {
        self.bands.len() > 1
    }

    /// The sum of red, green and blue in these shares. A grey picture is its own mix.
    pub fn mix(&self, shares: DVec3) -> Mix {
        let shares = if self.is_in_colour() {
            shares
        } else {
            DVec3::X
        };
        Mix {
            bands: self.bands.clone(),
            shares: shares.as_vec3().to_array(),
        }
    }
}

/// A weighted sum of a picture's bands.
pub(super) struct Mix {
    bands: Arc<[Storage]>,
    shares: [f32; 3],
}

impl Samples for Mix {
    fn size(&self) -> [usize; 2] {
        self.bands[0].size
    }

    fn window(&self, first: [usize; 2], size: [usize; 2]) -> Result<Vec<f32>> {
        let mut sums = vec![0.0; size[0] * size[1]];
        let parts = self.bands.iter().zip(self.shares);
        for (band, share) in parts.filter(|&(_, share)| share > 0.0) {
            for (sum, value) in sums.iter_mut().zip(band.window(first, size)?) {
                *sum += share * value;
            }
        }
        Ok(sums)
    }
}

fn check_holds_brightness(description: &Description) -> Result<()> {
    match description.colours {
        Colours::Grey | Colours::Rgb => {}
        Colours::Palette => refuse!(
            "its colours are in a palette; {}",
            advice::translate(&description.path, "-expand rgb")
        ),
        Colours::Other => refuse!("it is neither plain grey nor RGB; save it as one of those"),
    }
    let meaning = &description.meaning;
    let recorded_layer = description.sidecar.as_ref().map(|sidecar| &sidecar.layer);
    let layer = meaning.layer.as_ref().or(recorded_layer);
    if let Some(layer) = layer.filter(|layer| !layer.is_empty() && *layer != ALBEDO_LAYER) {
        refuse!("this export holds {layer}, not brightness; export with --layer albedo");
    }
    if meaning.unit.as_deref().and_then(metres_in).is_some() {
        refuse!("its values are lengths, not brightness; give the file as an elevation model");
    }
    Ok(())
}

/// A picture that does not say where it lies is the whole Moon, if it has that shape.
fn placement_of(description: &mut Description, path: &Path) -> Result<Placement> {
    let mut source = ElevationFile::new(path);
    let has_grid = description.georeference.grid.is_some();
    if !has_grid && !description.is_placed_by_sidecar() {
        let [width, height] = description.size;
        if !is_twice_as_wide(description.size) {
            refuse!(
                "it does not say where it lies, and at {width} × {height} it is not a map of the whole Moon, which is twice as wide as it is high; give a georeferenced file, such as a GeoTIFF"
            );
        }
        source.projection = Some("global".into());
    }
    const NO_UNIT: f64 = 1.0;
    place(description, &source, NO_UNIT).map_err(without_dem_flags)
}

/// The readers' advice may name the flags of an elevation model, which a map does not take. Their
/// account of the cause is kept, and other advice is given.
fn without_dem_flags(error: Error) -> Error {
    match error {
        Error::Invalid(message) if message.contains("--dem") || message.contains("--layer") => {
            let (cause, _) = message.split_once(';').unwrap_or((&message, ""));
            Error::Invalid(format!(
                "{cause}; give a map of brightness that is a plain picture of the whole Moon, or that is georeferenced on it in an equirectangular, stereographic or orthographic projection"
            ))
        }
        other => other,
    }
}
