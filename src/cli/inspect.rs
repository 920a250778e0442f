//! `lowgate stats` and `lowgate info`.

use super::model_hints::ModelHints;
use super::output::print;
use super::terrain::TerrainArgs;
use super::values::{whole, within};
use anyhow::{Result, bail};
use clap::Args;
use lowgate_terrain::ElevationModel;
use lowgate_terrain::export::Export;
use lowgate_terrain::stats::Roughness;
use serde_json::json;
use std::path::{Path, PathBuf};

/// Of a larger file, the middle is measured.
const MOST_MEASURED: usize = 4096;
/// Samples along a side of generated ground, unless a flag says otherwise.
const USUAL_SIZE: usize = 1024;

#[derive(Args)]
pub struct StatsArgs {
    /// An elevation file; without one, ground is generated
    file: Option<PathBuf>,
    /// Samples along a side of generated ground, or of the middle of a file [default: 1024, or up to 4096 of a file]
    #[arg(long, value_name = "N", value_parser = whole(64..=MOST_MEASURED))]
    size: Option<usize>,
    /// Metres between samples [default: the file's own, or 2]
    #[arg(long, value_name = "M", value_parser = within(0.001, 1e5))]
    spacing: Option<f64>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    terrain: TerrainArgs,
}

#[derive(Args)]
pub struct InfoArgs {
    /// GeoTIFF, PDS3, PDS4, ISIS cube, ENVI, ASCII grid, PNG, OpenEXR, .npy, .r16 or .raw
    file: PathBuf,
    /// Metres between samples, for a file that does not say
    #[arg(long, value_name = "M", value_parser = within(0.001, 1e5))]
    spacing: Option<f64>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    hints: ModelHints,
}

fn open(path: &Path, hints: &ModelHints, spacing: Option<f64>) -> Result<ElevationModel> {
    let mut file = hints.describe(path);
    if spacing.is_some() && file.spacing.is_some() && spacing != file.spacing {
        bail!("--spacing and --dem-spacing differ; give only one of them");
    }
    file.spacing = spacing.or(file.spacing);
    Ok(ElevationModel::open(&file)?)
}

/// Heights row by row.
struct Measured {
    heights: Vec<f32>,
    width: usize,
    spacing: f64,
}

fn middle_of_file(path: &Path, args: &StatsArgs) -> Result<Measured> {
    if let Some(flag) = args.terrain.first_given() {
        bail!(
            "{flag} chooses ground, and a file is measured as it is; remove the flag, or give the file with --dem"
        );
    }
    let model = open(path, &args.terrain.hints, args.spacing)?;
    let whole = [model.info().width, model.info().height];
    let size = whole.map(|side| side.min(args.size.unwrap_or(MOST_MEASURED)));
    let first = [0, 1].map(|axis| (whole[axis] - size[axis]) / 2);
    Ok(Measured {
        heights: model.window(first, size)?,
        width: size[0],
        spacing: model.info().spacing,
    })
}

fn generated_ground(args: &StatsArgs) -> Result<Measured> {
    if args.terrain.albedo.is_some() {
        bail!("--albedo changes only the brightness, and the figures are of heights; leave it out");
    }
    let (moon, site) = args.terrain.moon()?;
    let mut export = Export::default();
    export.site = site;
    export.size = args.size.unwrap_or(USUAL_SIZE);
    export.spacing = args.spacing.unwrap_or(export.spacing);
    Ok(Measured {
        heights: export.values(&moon)?,
        width: export.size,
        spacing: export.spacing,
    })
}

pub fn stats(args: StatsArgs) -> Result<()> {
    let Measured {
        heights,
        width,
        spacing,
    } = match &args.file {
        Some(path) => middle_of_file(path, &args)?,
        None => generated_ground(&args)?,
    };
    let roughness = Roughness::measure(&heights, width, spacing)
        .map_err(|error| error.within(args.file.as_deref().unwrap_or(Path::new("ground"))))?;
    if args.json {
        let mut report = json!(roughness);
        report["real"] = json!(Roughness::REAL);
        report["spacing"] = json!(spacing);
        report["width"] = json!(width);
        report["height"] = json!(heights.len() / width);
        return print(report);
    }
    print(format!(
        "{:24}{:26}Real Moon at 2 m",
        "Median [quartiles]",
        format!("{width} × {} at {spacing:.3} m", heights.len() / width)
    ))?;
    for ((name, own), (_, real)) in roughness.rows().into_iter().zip(Roughness::REAL.rows()) {
        print(format!("{name:24}{own:26}{real}"))?;
    }
    print("Real: 17 LROC models, mostly of rough ground (Pearson, Torrado & Smith 2025).")
}

pub fn info(args: InfoArgs) -> Result<()> {
    let model = open(&args.file, &args.hints, args.spacing)?;
    let info = model.info();
    if args.json {
        return print(json!(info));
    }
    print(format!(
        "Format      {}\nSize        {} × {}, {} missing\nSpacing     {:.4} m\nProjection  {}{}\nCentre      {:.5},{:.5}\nHeights     {:.3} to {:.3} m above the 1737.4 km sphere",
        info.format,
        info.width,
        info.height,
        info.missing,
        info.spacing,
        info.projection,
        if info.global { ", the whole Moon" } else { "" },
        info.center_lat,
        info.center_lon,
        info.min,
        info.max,
    ))
}
