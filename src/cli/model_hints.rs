//! The flags that say what an elevation file does not.

use super::output::flag;
use super::values::{pair, whole, within};
use clap::Args;
use lowgate_terrain::{ElevationFile, Site};
use std::path::Path;

#[derive(Args, Clone)]
#[command(next_help_heading = "What an elevation file does not say (for the last one named)")]
pub struct ModelHints {
    /// Metres between samples; this overrides any map projection
    #[arg(long, value_name = "M", value_parser = within(0.001, 1e5))]
    pub dem_spacing: Option<f64>,
    /// Heights at black and at white, for a file of unsigned integers
    #[arg(long, alias = "range", value_name = "LOW,HIGH", value_parser = pair, allow_hyphen_values = true)]
    pub dem_range: Option<[f64; 2]>,
    /// Where its middle lies
    #[arg(long, value_name = "LAT,LON", allow_hyphen_values = true)]
    dem_center: Option<Site>,
    /// Samples in a row of an .r16 or .raw file that is not square
    #[arg(long, value_name = "N", value_parser = whole(2..=500_000_u32))]
    dem_width: Option<u32>,
    /// The band that holds heights, from 1
    #[arg(long, value_name = "N", value_parser = whole(1..=64_u32))]
    dem_band: Option<u32>,
    /// Metres in one unit of its values: 1000 for kilometres
    #[arg(long, value_name = "M", value_parser = within(1e-6, 1e6))]
    dem_unit: Option<f64>,
    /// The stored value that marks missing data
    #[arg(long, value_name = "VALUE", value_parser = within(f64::MIN, f64::MAX), allow_hyphen_values = true)]
    dem_nodata: Option<f64>,
    /// The map that a plain grid is on [default: local]
    #[arg(long, value_name = "MAP", value_parser = ["local", "north-polar", "south-polar", "global"])]
    dem_projection: Option<String>,
}

impl ModelHints {
    pub fn describe(&self, path: &Path) -> ElevationFile {
        let mut file = ElevationFile::new(path);
        file.spacing = self.dem_spacing;
        file.range = self.dem_range;
        file.center = self.dem_center;
        file.width = self.dem_width;
        file.band = self.dem_band;
        file.unit = self.dem_unit;
        file.nodata = self.dem_nodata;
        file.projection = self.dem_projection.clone();
        file
    }

    pub fn flags(&self) -> Vec<String> {
        let range = self.dem_range.map(|[low, high]| format!("{low},{high}"));
        [
            flag("dem-spacing", self.dem_spacing),
            flag("dem-range", range),
            flag("dem-center", self.dem_center),
            flag("dem-width", self.dem_width),
            flag("dem-band", self.dem_band),
            flag("dem-unit", self.dem_unit),
            flag("dem-nodata", self.dem_nodata),
            flag("dem-projection", self.dem_projection.as_ref()),
        ]
        .concat()
    }
}
