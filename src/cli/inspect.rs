//! `lowgate stats` and `lowgate info`.

use super::model_hints::ModelHints;
use super::{TerrainArgs, print, within};
use anyhow::{Result, bail};
use clap::Args;
use lowgate_terrain::ElevationModel;
use lowgate_terrain::export::Export;
use lowgate_terrain::stats::Roughness;
use serde_json::json;
use std::path::{Path, PathBuf};

/// Of a larger file, the middle is measured.
const MOST_MEASURED: usize = 4096;

#[derive(Args)]
pub struct StatsArgs {
    /// An elevation file; without one, ground is generated
    file: Option<PathBuf>,
    /// Samples along a side of generated ground
    #[arg(long, value_name = "N", default_value_t = 1024, value_parser = clap::value_parser!(u32).range(64..=MOST_MEASURED as i64))]
    size: u32,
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

pub fn stats(args: StatsArgs) -> Result<()> {
    let (heights, width, spacing) = match &args.file {
        Some(path) => {
            let model = open(path, &args.terrain.hints, args.spacing)?;
            let whole = [model.info().width, model.info().height];
            let size = whole.map(|side| side.min(MOST_MEASURED));
            (model.window([0, 1].map(|axis| (whole[axis] - size[axis]) / 2), size)?, size[0], model.info().spacing)
        }
        None => {
            let (mut export, (moon, site)) = (Export::default(), args.terrain.moon()?);
            (export.site, export.size, export.spacing) = (site, args.size as usize, args.spacing.unwrap_or(2.0));
            (export.values(&moon)?, export.size, export.spacing)
        }
    };
    let roughness = Roughness::measure(&heights, width, spacing)
        .map_err(|error| error.within(args.file.as_deref().unwrap_or(Path::new("ground"))))?;
    if args.json {
        let mut report = json!(roughness);
        (report["real"], report["spacing"], report["width"], report["height"]) =
            (json!(Roughness::REAL), json!(spacing), json!(width), json!(heights.len() / width));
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
