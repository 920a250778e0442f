//! `lowgate bench`. docs/performance.md gives the method and the current figures.

mod drawing;
mod flights;
mod terrain;
mod timing;

use super::output::print;
use super::terrain::TerrainArgs;
use super::values::whole;
use crate::moon::quality::Quality;
use anyhow::{Result, bail};
use clap::{Args, ValueEnum};
use serde_json::{Map, Value};
use std::sync::Arc;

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
    #[arg(long)]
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
    let quality = args.quality.unwrap_or(Quality::Medium);
    let figures = match args.suite {
        Suite::Streaming => {
            flights::streaming(Arc::new(moon), &site, quality, args.threads.unwrap_or(1))?
        }
        Suite::Circuit => flights::circuit(Arc::new(moon), &site, quality)?,
        Suite::Terrain => terrain::run()?,
        Suite::Drawing => {
            drawing::run(Arc::new(moon), &site, args.quality.unwrap_or(Quality::Low))?
        }
    };
    if args.json {
        print(figures)
    } else {
        list("", figures.as_object().unwrap_or(&Map::new()))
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

fn list(prefix: &str, figures: &Map<String, Value>) -> Result<()> {
    figures.iter().try_for_each(|(key, value)| match value {
        Value::Object(inner) => list(&format!("{prefix}{key}."), inner),
        Value::Number(number) if number.is_f64() => print(format!(
            "{:44}{:.3}",
            format!("{prefix}{key}"),
            number.as_f64().unwrap_or(0.0)
        )),
        other => print(format!("{:44}{other}", format!("{prefix}{key}"))),
    })
}
