//! The commands that open the window: the game, `fly`, `explore`, and `replay` when it is watched.
//!
//! Each turns its flags into a [`Launch`] and an [`Opening`], and hands them to the game.

use super::date::{DateArgs, warn_of_night};
use super::output::print;
use super::shot::{ViewArgs, pixels};
use super::sim::EpisodeArgs;
use super::terrain::TerrainArgs;
use crate::cli::drawing_values;
use crate::game::app;
use crate::game::app::{Opening, WindowOptions};
use crate::game::flight::{Mission, Replay};
use crate::game::launch::Launch;
use crate::game::missions::{Start, mission_names};
use anyhow::Result;
use bevy::math::UVec2;
use clap::Args;
use lowgate::moon::Quality;
use lowgate_sim::{Recording, Setup, Simulation};
use lowgate_terrain::files::find_name;
use lowgate_terrain::{Moon, Site};
use serde_json::json;
use std::path::PathBuf;
use std::sync::Arc;

const CHANGED_WARNING: &str = "This recording was made with other physics or ground. \
    It plays as it was flown, but may not meet the ground that is drawn.";

#[derive(Args)]
#[command(next_help_heading = "Window")]
pub struct WindowArgs {
    /// In pixels
    #[arg(long, value_name = "WxH", default_value = "1280x720", value_parser = pixels)]
    size: UVec2,
    /// [default: as in the settings; at first medium, or low on a software adapter]
    #[arg(long, value_parser = drawing_values::quality())]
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
    #[command(flatten)]
    when: DateArgs,
}

impl GameArgs {
    /// `terrain` chooses the Moon on show. Missions keep to the flags as they were given.
    fn launch(&self, terrain: &TerrainArgs) -> Result<Launch> {
        let moon = Arc::new(Moon::new(terrain.to_world()?)?);
        let mission_world = self.terrain.to_world()?;
        let mission_moon = if mission_world == *moon.world() {
            moon.clone()
        } else {
            Arc::new(Moon::new(mission_world)?)
        };
        Ok(Launch {
            moon,
            mission_moon,
            date: self.when.date,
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

pub fn menu(args: GameArgs) -> Result<()> {
    let launch = args.launch(&args.terrain.or_luna())?;
    app::run(launch, Opening::Menu, args.window.options())?;
    Ok(())
}

pub fn fly(args: FlyArgs) -> Result<()> {
    let terrain = &args.game.terrain;
    let (setup, seed) = args
        .episode
        .prepare(&args.scenario, terrain, args.game.when.date)?;
    if let Some(path) = &args.record {
        args.episode
            .check_recording_path(path, &args.scenario, terrain, &setup)?;
    }
    let opening = Opening::Flight(Start::Prepared(mission(&args, seed), setup));
    let launch = Launch {
        record: args.record,
        ..args.game.launch(terrain)?
    };
    let result = app::run(launch, opening, args.game.window.options())?;
    if args.json {
        print(json!({ "result": result }))?;
    }
    Ok(())
}

fn mission(args: &FlyArgs, seed: u64) -> Mission {
    let built_in = find_name(&args.scenario, mission_names());
    // A mission that flags have altered is not scored under its name.
    let scored_as = built_in.filter(|_| args.episode.is_plain());
    let usual_pilot = built_in.and_then(Mission::first_pilot);
    Mission {
        name: scored_as.map(String::from),
        controller: args.episode.controller.clone().or(usual_pilot),
        patience: args.episode.controller_timeout,
        ..Mission::unscored(seed)
    }
}

pub fn explore(args: ExploreArgs) -> Result<()> {
    let launch = args.game.launch(&args.game.terrain.or_luna())?;
    // The camera's flags need a site to be measured from.
    let fallback = args.camera.is_given().then(Site::default);
    let site = launch.site.or(launch.moon.measured_site()).or(fallback);
    if let Some(site) = &site {
        warn_of_night(site, launch.date);
    }
    let view = site.map(|site| args.camera.over(&launch.moon, &site, launch.date));
    app::run(launch, Opening::Explore(view), args.game.window.options())?;
    Ok(())
}

pub fn watch(recording: Recording, setup: Setup, window: &WindowArgs) -> Result<()> {
    let has_changed = recording.is_from_another_release()
        || Simulation::new(&setup, recording.seed()).frame() != recording.frame();
    let warning = has_changed.then(|| CHANGED_WARNING.to_string());
    let launch = Launch {
        moon: setup.moon().clone(),
        mission_moon: setup.moon().clone(),
        date: None,
        site: None,
        flags: Vec::new(),
        world_file: None,
        record: None,
    };
    let replay = Box::new(Replay::new(recording, setup));
    app::run(launch, Opening::Replay(replay, warning), window.options())?;
    Ok(())
}
