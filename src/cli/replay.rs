//! `lowgate replay`: checks a recording, exports it, or hands it to the window.

use super::inputs::Inputs;
use super::output::print;
use anyhow::{Result, bail};
use clap::Args;
use lowgate_sim::Recording;
use serde_json::json;
use std::path::PathBuf;

#[derive(Args)]
pub struct ReplayArgs {
    /// A recording
    file: PathBuf,
    /// Where each of its elevation models is now, if it is not found by itself
    #[arg(long, value_name = "FILE")]
    dem: Vec<PathBuf>,
    /// Instead of watching, fly its commands again and name the first tick that differs
    #[arg(long)]
    verify: bool,
    /// Instead of watching, write its telemetry
    #[arg(long, value_name = "FILE.csv")]
    csv: Option<PathBuf>,
    /// Instead of watching, print its result as JSON
    #[arg(long)]
    json: bool,
    #[cfg(feature = "game")]
    #[command(flatten)]
    window: super::play::WindowArgs,
}

pub fn run(args: ReplayArgs) -> Result<()> {
    let mut recording = Recording::load(&args.file)?;
    if !args.dem.is_empty() {
        recording
            .move_models(&args.dem)
            .map_err(|error| error.within(&args.file))?;
    }
    if let Some(path) = &args.csv {
        Inputs::default()
            .with([&args.file])
            .check_spared_by("--csv", path)?;
        recording.write_csv(path)?;
    }
    if args.verify || args.json {
        report(&recording, &args)
    } else if args.csv.is_none() {
        watch(recording, &args)
    } else {
        Ok(())
    }
}

fn report(recording: &Recording, args: &ReplayArgs) -> Result<()> {
    let first_difference = if args.verify {
        recording
            .verify()
            .map_err(|error| error.within(&args.file))?
    } else {
        None
    };
    let ticks = recording.state(usize::MAX).tick;
    if args.json {
        print(json!({
            "ticks": ticks,
            "result": recording.result(),
            "verified": args.verify.then_some(first_difference.is_none()),
            "first_difference": first_difference,
        }))?;
    } else if first_difference.is_none() {
        print(format!("All {ticks} ticks are the same."))?;
    }
    if let Some(tick) = first_difference {
        bail!(
            "{}: the run first differs at tick {tick}. The physics, the ground, an elevation \
             model or the platform has changed since it was made, or it was edited; it still \
             plays without --verify",
            args.file.display()
        );
    }
    Ok(())
}

#[cfg(feature = "game")]
fn watch(recording: Recording, args: &ReplayArgs) -> Result<()> {
    let setup = recording
        .setup()
        .map_err(|error| error.within(&args.file))?;
    super::play::watch(recording, setup, &args.window)
}

#[cfg(not(feature = "game"))]
fn watch(_: Recording, _: &ReplayArgs) -> Result<()> {
    bail!(
        "{}; or add --verify, --csv or --json",
        super::output::NO_GAME
    )
}
