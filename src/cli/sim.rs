//! `lowgate sim`.

use super::{TerrainArgs, flag, numbered, print, progress_bar, use_threads, within};
use anyhow::{Result, bail};
use clap::Args;
use lowgate_sim::{Campaign, ControllerKind, Recording, Scenario, Setup, Simulation, Summary};
use std::path::PathBuf;
use std::time::Duration;

/// With more episodes than this, only failures are listed.
const LISTED: usize = 20;

/// What `sim`, `fly` and `shot` share.
#[derive(Args)]
pub struct EpisodeArgs {
    /// autopilot, none or exec:COMMAND
    #[arg(long, value_name = "C")]
    pub controller: Option<ControllerKind>,
    /// Seconds that an outside controller has for each reply
    #[arg(long, value_name = "S", default_value_t = 5.0, value_parser = within(0.01, 86_400.0))]
    pub controller_timeout: f64,
    /// Seed of the first episode's dispersions and sensor errors [default: the world's seed]
    #[arg(long, value_name = "N")]
    episode_seed: Option<u64>,
    /// Instead of the scenario's: apollo, lrv, viper or a vehicle file
    #[arg(long, value_name = "NAME|FILE")]
    vehicle: Option<String>,
    /// Stop the autopilot from steering clear of hazards
    #[arg(long)]
    no_hazard_avoidance: bool,
}

impl EpisodeArgs {
    /// The setup, and the first episode's seed.
    pub fn prepare(&self, scenario: &str, terrain: &TerrainArgs) -> Result<(Setup, u64)> {
        let mut scenario = Scenario::load(scenario)?;
        scenario.vehicle = self.vehicle.clone().unwrap_or(scenario.vehicle);
        scenario.avoid_hazards &= !self.no_hazard_avoidance;
        let setup = terrain.setup(scenario)?;
        let seed = self.episode_seed.unwrap_or(setup.moon().world().seed);
        Ok((setup, seed))
    }

    pub fn kind(&self) -> ControllerKind {
        self.controller.clone().unwrap_or(ControllerKind::Autopilot)
    }

    pub fn start(&self, simulation: &Simulation) -> lowgate_sim::Result<Box<dyn lowgate_sim::Controller>> {
        self.kind().start(simulation.setup(), simulation.seed(), Duration::from_secs_f64(self.controller_timeout))
    }

    pub fn is_plain(&self) -> bool {
        self.vehicle.is_none() && self.controller.is_none()
    }
}

#[derive(Args)]
pub struct SimArgs {
    /// A built-in scenario or a file
    #[arg(long, value_name = "NAME|FILE", default_value = "low-gate")]
    scenario: String,
    #[command(flatten)]
    episode: EpisodeArgs,
    /// How many, with consecutive seeds
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u64).range(1..=1_000_000))]
    episodes: u64,
    /// Write results.csv and report.html here; the same command resumes an interrupted campaign
    #[arg(short, long, value_name = "FOLDER")]
    out: Option<PathBuf>,
    /// Record the episode; with several, the files are numbered by seed
    #[arg(long, value_name = "FILE")]
    record: Option<PathBuf>,
    /// [default: every core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    terrain: TerrainArgs,
}

pub fn run(args: SimArgs) -> Result<()> {
    use_threads(args.threads)?;
    let ((setup, first_seed), mut campaign) =
        (args.episode.prepare(&args.scenario, &args.terrain)?, Campaign::new(args.episodes));
    (campaign.first_seed, campaign.folder, campaign.controller, campaign.replay) =
        (first_seed, args.out.clone(), args.episode.kind().to_string(), replay_command(&args)?);
    let fly = |simulation: &mut Simulation| {
        let mut controller = args.episode.start(simulation)?;
        let Some(path) = &args.record else { return simulation.run(&mut *controller) };
        let mut recording = Recording::begin(simulation);
        let result = simulation.run_watched(&mut *controller, |command, after| recording.push(command, after));
        // What was flown before a controller failed is what shows why.
        recording.save(if args.episodes > 1 { numbered(path, simulation.seed()) } else { path.clone() })?;
        result
    };
    let bar = progress_bar(args.episodes);
    let summary = campaign.run_with(&setup, fly, |done| bar.set_position(done as u64))?;
    bar.finish_and_clear();
    if args.json {
        print(serde_json::json!(summary))?
    } else {
        describe(&summary, &args)?
    }
    match summary.error {
        Some(error) => bail!("{error}"),
        None => Ok(()),
    }
}

fn replay_command(args: &SimArgs) -> Result<String> {
    let avoidance = if args.episode.no_hazard_avoidance { vec!["--no-hazard-avoidance".into()] } else { Vec::new() };
    let words = [
        flag("scenario", Some(&args.scenario)),
        flag("controller", Some(args.episode.kind())),
        flag("vehicle", args.episode.vehicle.as_ref()),
        avoidance,
        args.terrain.flags(),
        flag("site", args.terrain.site),
    ]
    .concat();
    Ok(format!("lowgate fly {} --episode-seed {{seed}}", shlex::try_join(words.iter().map(String::as_str))?))
}

fn describe(summary: &Summary, args: &SimArgs) -> Result<()> {
    let listed = summary.results.iter().filter(|result| summary.episodes <= LISTED || !result.outcome.is_success());
    for result in listed.take(LISTED) {
        print(format!("seed {:<6} {:14} {}", result.seed, result.outcome, result.reason))?;
    }
    let [low, high] = summary.interval.map(|share| 100.0 * share);
    print(format!("{} of {} succeeded (95% interval {low:.1} to {high:.1}%)", summary.successes, summary.episodes))?;
    match &args.out {
        Some(folder) => print(format!("Report: {}", folder.join("report.html").display())),
        None if summary.episodes > 1 => print("Add --out FOLDER for a CSV file and an HTML report."),
        None => Ok(()),
    }
}
