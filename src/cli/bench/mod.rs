//! `lowgate bench`: runs one suite of measurements and prints its figures.
//!
//! docs/performance.md gives the method and the current figures.

mod circuit;
mod drawing;
mod flights;
mod geology;
mod maps;
mod rig;
mod terrain;
mod timing;

use super::output::print;
use super::terrain::TerrainArgs;
use super::values::whole;
use crate::cli::drawing_values;
use anyhow::{Result, bail};
use clap::{Args, ValueEnum};
use lowgate::moon::Quality;
use serde_json::Value;
use std::sync::Arc;

/// In characters.
const NAME_WIDTH: usize = 44;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Suite {
    /// A descent from 15 km, a fast low pass and a landing, paced in real time with drawing off
    Streaming,
    /// The cost of a height sample, and how it scales
    Terrain,
    /// A frame beside a plain plane, on whatever adapter there is
    Drawing,
    /// Memory over a full circuit of the Moon
    Circuit,
}

#[derive(Args)]
pub struct BenchArgs {
    /// What to measure
    #[arg(long, default_value = "streaming")]
    suite: Suite,
    /// Tile workers for the streaming suite's flights [default: 1]
    #[arg(long, value_name = "N", value_parser = whole(1..=256_usize))]
    threads: Option<usize>,
    /// [default: medium; low for the drawing suite]
    #[arg(long, value_parser = drawing_values::quality())]
    quality: Option<Quality>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    terrain: TerrainArgs,
}

pub fn run(args: BenchArgs) -> Result<()> {
    check_flags_apply(&args)?;
    let (moon, site) = args.terrain.moon()?;
    let moon = Arc::new(moon);
    let quality = args.quality.unwrap_or(match args.suite {
        Suite::Drawing => Quality::Low,
        _ => Quality::Medium,
    });
    let workers = args.threads.unwrap_or(1);
    let figures = match args.suite {
        Suite::Streaming => flights::run(moon, &site, quality, workers)?,
        Suite::Circuit => circuit::run(moon, &site, quality)?,
        Suite::Terrain => terrain::run()?,
        Suite::Drawing => drawing::run(moon, &site, quality)?,
    };
    if args.json {
        print(figures)
    } else {
        list("", &figures)
    }
}

fn check_flags_apply(args: &BenchArgs) -> Result<()> {
    if args.threads.is_some() && args.suite != Suite::Streaming {
        bail!("--threads applies only to the streaming suite; remove it");
    }
    let chooses_ground = args.terrain.first_given().is_some();
    if args.suite == Suite::Terrain && (chooses_ground || args.quality.is_some()) {
        bail!(
            "the terrain suite always measures the same highland, and draws nothing; remove the ground's flags and --quality"
        );
    }
    Ok(())
}

/// Prints one figure a line. The name of a nested figure is its path, joined by dots.
fn list(prefix: &str, figures: &Value) -> Result<()> {
    let Some(figures) = figures.as_object() else {
        return Ok(());
    };
    for (key, value) in figures {
        let name = format!("{prefix}{key}");
        match value.as_f64() {
            Some(number) if value.is_f64() => print(format!("{name:NAME_WIDTH$}{number:.3}"))?,
            _ if value.is_object() => list(&format!("{name}."), value)?,
            _ => print(format!("{name:NAME_WIDTH$}{value}"))?,
        }
    }
    Ok(())
}
