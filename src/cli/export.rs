//! `lowgate export`.

use super::{TerrainArgs, numbered, pair, print, progress_bar, use_threads, within};
use anyhow::{Context, Result};
use clap::Args;
use lowgate_terrain::export::{Export, Layer};
use lowgate_terrain::{Moon, files};
use serde_json::json;
use std::path::PathBuf;

const STEPS: f64 = 1000.0;

#[derive(Args)]
pub struct ExportArgs {
    /// .npy, .tif, .png or .r16 for a grid; .glb or .obj for a mesh; .csv for a catalogue
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Samples along a side, up to 32768
    #[arg(long, value_name = "N", default_value_t = 512)]
    size: usize,
    /// Metres between samples
    #[arg(long, value_name = "M", default_value_t = 2.0, allow_negative_numbers = true)]
    spacing: f64,
    /// Metres from the site to the middle of the grid
    #[arg(long, value_name = "EAST,NORTH", default_value = "0,0", value_parser = pair, allow_hyphen_values = true)]
    offset: [f64; 2],
    /// height, normal, albedo, slope, hillshade or hazard; craters or rocks for .csv
    #[arg(long, default_value = "height")]
    layer: Layer,
    /// The whole Moon: an equirectangular map of 2N × N from 180°W
    #[arg(long)]
    global: bool,
    /// Stamp rocks into the heights
    #[arg(long)]
    rocks: bool,
    /// Write this many numbered files from consecutive seeds, with a manifest
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=100_000))]
    count: Option<u64>,
    /// The most that a mesh may differ from the grid [default: 5% of the spacing]
    #[arg(long, value_name = "M")]
    max_error: Option<f64>,
    /// The smallest entry in a catalogue [default: the smallest that the grid shows]
    #[arg(long, value_name = "M")]
    min_diameter: Option<f64>,
    /// Of a hillshade's light, clockwise from north
    #[arg(long, value_name = "DEG", default_value_t = 315.0, value_parser = within(-360.0, 360.0), allow_negative_numbers = true)]
    sun_azimuth: f64,
    /// Of a hillshade's light
    #[arg(long, value_name = "DEG", default_value_t = 30.0, value_parser = within(0.0, 90.0))]
    sun_elevation: f64,
    /// [default: every core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Print what was written as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    terrain: TerrainArgs,
}

pub fn run(args: ExportArgs) -> Result<()> {
    use_threads(args.threads)?;
    let (first, site) = args.terrain.moon()?;
    let mut export = Export::default();
    (export.site, export.offset, export.size, export.spacing, export.layer) =
        (site, args.offset, args.size, args.spacing, args.layer);
    (export.global, export.rocks, export.sun) = (args.global, args.rocks, [args.sun_azimuth, args.sun_elevation]);
    (export.max_error, export.min_diameter) = (args.max_error, args.min_diameter);
    let bar = progress_bar(STEPS as u64 * args.count.unwrap_or(1));
    let write = |moon: &Moon, path: &PathBuf, index: u64| -> Result<serde_json::Value> {
        let mut entry =
            json!(export.write(moon, path, &|share| bar.set_position(((index as f64 + share) * STEPS) as u64))?);
        (entry["file"], entry["seed"]) = (json!(path.display().to_string()), json!(moon.world().seed));
        Ok(entry)
    };
    let Some(count) = args.count else {
        let entry = write(&first, &args.output, 0)?;
        bar.finish_and_clear();
        let detail = match (entry["count"].as_u64(), entry["max_error"].as_f64()) {
            (Some(triangles), Some(error)) => format!("{triangles} triangles within {error} m of the grid"),
            (Some(entries), None) => format!("{entries} {}", args.layer),
            _ => format!(
                "{} × {}, {} from {:.2} to {:.2}",
                entry["width"],
                entry["height"],
                args.layer,
                entry["min"].as_f64().unwrap_or(0.0),
                entry["max"].as_f64().unwrap_or(0.0)
            ),
        };
        return print(if args.json { entry.to_string() } else { format!("{}: {detail}", args.output.display()) });
    };

    let folder = files::folder_of(&args.output);
    std::fs::create_dir_all(folder).with_context(|| folder.display().to_string())?;
    let entries = (0..count).map(|index| {
        let (mut world, path) = (first.world().clone(), numbered(&args.output, index));
        world.seed += index;
        let mut entry = write(&Moon::new(world)?, &path, index)?;
        entry["file"] = json!(path.file_name().unwrap_or_default().to_string_lossy());
        Ok(entry)
    });
    let manifest = json!({
        "format": "lowgate-dataset",
        "version": 1,
        "files": entries.collect::<Result<Vec<_>>>()?,
        "layer": args.layer.to_string(),
        "site": site,
        "offset": args.offset,
        "global": args.global,
        "rocks": args.rocks,
        "world": first.world(),
    });
    let path = args.output.with_extension("manifest.json");
    files::write_bytes(&path, format!("{manifest:#}\n"))?;
    bar.finish_and_clear();
    print(if args.json { manifest.to_string() } else { format!("{count} files, listed in {}", path.display()) })
}
