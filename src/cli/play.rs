//! The commands that open the window: the game, `fly`, `explore` and `replay`.

use super::inputs::Inputs;
use super::shot::ViewArgs;
use super::sim::EpisodeArgs;
use super::{TerrainArgs, pixels, print};
use crate::app::{self, Launch, Opening, WindowOptions};
use crate::flight::Replay;
use crate::missions::{MISSIONS, Mission, Start};
use crate::quality::Quality;
use anyhow::{Result, bail};
use bevy::math::UVec2;
use clap::Args;
use lowgate_sim::{Recording, Simulation};
use lowgate_terrain::files::find_name;
use lowgate_terrain::{Moon, Site};
use serde_json::json;
use std::path::PathBuf;
use std::sync::Arc;

#[derive(Args)]
#[command(next_help_heading = "Window")]
struct WindowArgs {
    /// In pixels
    #[arg(long, value_name = "WxH", default_value = "1280x720", value_parser = pixels)]
    size: UVec2,
    /// [default: as in the settings; at first medium, or low on a software adapter]
    #[arg(long)]
    quality: Option<Quality>,
    /// Print the game's state every frame. For tests: its form may change
    #[arg(long, hide = true)]
    trace: bool,
}

impl WindowArgs {
    fn options(&self) -> WindowOptions {
        WindowOptions {
            size: self.size,
            quality: self.quality,
            trace: self.trace,
        }
    }
}

#[derive(Args)]
pub struct GameArgs {
    #[command(flatten)]
    window: WindowArgs,
    #[command(flatten)]
    terrain: TerrainArgs,
}

impl GameArgs {
    fn launch(&self) -> Result<Launch> {
        let (moon, terrain) = (
            Arc::new(Moon::new(self.terrain.to_world()?)?),
            &self.terrain,
        );
        Ok(Launch {
            moon,
            site: terrain.site,
            flags: terrain.flags(),
            world_file: terrain.world.clone(),
            record: None,
        })
    }
}

#[derive(Args)]
pub struct FlyArgs {
    /// A built-in scenario or a file
    #[arg(long, value_name = "NAME|FILE", default_value = "low-gate")]
    scenario: String,
    #[command(flatten)]
    episode: EpisodeArgs,
    /// Record the latest attempt
    #[arg(long, value_name = "FILE")]
    record: Option<PathBuf>,
    /// Print the last result as JSON when the window closes
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    game: GameArgs,
}

#[derive(Args)]
pub struct ExploreArgs {
    #[command(flatten)]
    camera: ViewArgs,
    #[command(flatten)]
    game: GameArgs,
}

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
    #[command(flatten)]
    window: WindowArgs,
}

pub fn menu(args: GameArgs) -> Result<()> {
    app::run(args.launch()?, Opening::Menu, args.window.options()).map(drop)
}

pub fn fly(args: FlyArgs) -> Result<()> {
    let (setup, seed) = args.episode.prepare(&args.scenario, &args.game.terrain)?;
    if let Some(path) = &args.record {
        args.episode
            .check_recording_path(path, &args.scenario, &args.game.terrain, &setup)?;
    }
    let built_in = find_name(&args.scenario, MISSIONS);
    let name = built_in
        .filter(|_| args.episode.is_plain())
        .map(String::from);
    let controller = args
        .episode
        .controller
        .clone()
        .or(built_in.and_then(Mission::first_pilot));
    let mission = Mission {
        name,
        controller,
        patience: args.episode.controller_timeout,
        ..Mission::unscored(seed)
    };
    let result = app::run(
        Launch {
            record: args.record,
            ..args.game.launch()?
        },
        Opening::Flight(Start::Prepared(mission, setup)),
        args.game.window.options(),
    )?;
    if args.json {
        print(json!({ "result": result }))
    } else {
        Ok(())
    }
}

pub fn explore(args: ExploreArgs) -> Result<()> {
    let launch = args.game.launch()?;
    let site = launch
        .site
        .or(launch.moon.measured_site())
        .or(args.camera.is_given().then(Site::default));
    let from = site.map(|site| args.camera.over(&site, launch.moon.height(site.up(), 0.05)));
    app::run(launch, Opening::Explore(from), args.game.window.options()).map(drop)
}

pub fn replay(args: ReplayArgs) -> Result<()> {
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
    let differs = if args.verify {
        recording
            .verify()
            .map_err(|error| error.within(&args.file))?
    } else {
        None
    };
    let ticks = recording.state(usize::MAX).tick;
    if args.json {
        print(
            json!({"ticks": ticks, "result": recording.result(), "verified": args.verify.then_some(differs.is_none()), "first_difference": differs}),
        )?;
    } else if args.verify && differs.is_none() {
        print(format!("All {ticks} ticks are the same."))?;
    }
    if let Some(tick) = differs {
        bail!(
            "{}: the run first differs at tick {tick}. The physics, the ground, an elevation model or the platform has changed since it was made, or it was edited; it still plays without --verify",
            args.file.display()
        );
    }
    if args.verify || args.json || args.csv.is_some() {
        return Ok(());
    }
    let setup = recording
        .setup()
        .map_err(|error| error.within(&args.file))?;
    let changed = recording.is_from_another_release()
        || Simulation::new(&setup, recording.seed()).frame() != recording.frame();
    let warning = changed.then(|| "This recording was made with other physics or ground. It plays as it was flown, but may not meet the ground that is drawn.".to_string());
    let launch = Launch {
        moon: setup.moon().clone(),
        site: None,
        flags: Vec::new(),
        world_file: None,
        record: None,
    };
    app::run(
        launch,
        Opening::Replay(Box::new(Replay::new(recording, setup)), warning),
        args.window.options(),
    )
    .map(drop)
}
