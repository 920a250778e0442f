//! The flags of `lowgate shot`, and the checks on them that clap cannot make.

use super::view::ViewArgs;
use crate::cli::date::DateArgs;
use crate::cli::drawing_values;
use crate::cli::sim::EpisodeArgs;
use crate::cli::terrain::TerrainArgs;
use crate::cli::values::{sides, with_cause, within};
use anyhow::{Result, bail};
use bevy::math::UVec2;
use clap::Args;
use lowgate::moon::{DebugView, Quality};
use std::ops::RangeInclusive;
use std::path::PathBuf;

/// In pixels.
const PICTURE_SIDES: RangeInclusive<u32> = 16..=8192;

#[derive(Args)]
pub struct ShotArgs {
    /// The PNG to write
    #[arg(short, long, value_name = "FILE.png")]
    pub(super) output: PathBuf,
    /// In pixels
    #[arg(long, value_name = "WxH", default_value = "1280x720", value_parser = pixels)]
    pub(super) size: UVec2,
    /// What to show
    #[arg(long, default_value = "shaded", value_parser = drawing_values::view())]
    pub(super) view: DebugView,
    /// [default: medium, or low on a software adapter]
    #[arg(long, value_parser = drawing_values::quality())]
    pub(super) quality: Option<Quality>,
    /// Vertical field of view
    #[arg(long, value_name = "DEG", default_value_t = 50.0, value_parser = within(1.0, 150.0))]
    pub(super) fov: f64,
    /// Make each pixel this many times I/F, sRGB-encoded, with no tone curve
    #[arg(long, value_name = "GAIN", value_parser = within(1e-3, 1e7))]
    pub(super) exposure: Option<f64>,
    /// Show this scenario's vehicle, once it has been flown down to --altitude; --heading and --pitch place the camera around it
    #[arg(long, value_name = "NAME|FILE")]
    pub(super) scenario: Option<String>,
    /// With --scenario, fly for this many seconds instead
    #[arg(long, value_name = "S", requires = "scenario", conflicts_with = "altitude", value_parser = within(0.0, 20_000.0))]
    pub(super) time: Option<f64>,
    /// With --scenario, the camera's distance from the vehicle [default: the chase camera's]
    #[arg(long, value_name = "M", requires = "scenario", value_parser = within(1.0, 5_000.0))]
    pub(super) distance: Option<f64>,
    /// Print what was drawn as JSON
    #[arg(long)]
    pub(super) json: bool,
    #[command(flatten)]
    pub(super) episode: EpisodeArgs,
    #[command(flatten)]
    pub(super) camera: ViewArgs,
    #[command(flatten)]
    pub(super) terrain: TerrainArgs,
    #[command(flatten)]
    pub(super) when: DateArgs,
}

impl ShotArgs {
    pub(super) fn check(&self) -> Result<()> {
        let extension = self.output.extension().unwrap_or_default();
        if !extension.eq_ignore_ascii_case("png") {
            bail!(
                "{}: a picture is a PNG; end the name in .png",
                self.output.display()
            );
        }
        if self.scenario.is_none()
            && let Some(flag) = self.episode.first_given()
        {
            bail!("{flag} applies to a vehicle; add --scenario to show one");
        }
        Ok(())
    }
}

/// The width and height of a picture.
pub fn pixels(text: &str) -> Result<UVec2, String> {
    let sides = sides(text, &PICTURE_SIDES);
    sides.map(Into::into).ok_or_else(|| {
        let advice = format!(
            "give WIDTHxHEIGHT, each {} to {}, such as 1280x720",
            PICTURE_SIDES.start(),
            PICTURE_SIDES.end()
        );
        with_cause(text, advice)
    })
}
