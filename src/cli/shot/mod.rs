//! `lowgate shot`.

use super::inputs::Inputs;
use super::output::print;
use super::sim::EpisodeArgs;
use super::terrain::TerrainArgs;
use super::values::{sides, with_cause, within};
use crate::craft::Pose;
use crate::game::camera::Rig;
use crate::moon::quality::Quality;
use crate::moon::shading::{HazardMap, Look, View};
use crate::moon::stage::{Stage, Viewpoint};
use crate::moon::streaming::{Drawn, Streaming};
use crate::offscreen::Offscreen;
use anyhow::{Result, bail};
use bevy::math::{DVec3, UVec2};
use clap::Args;
use lowgate_sim::{STEP, Simulation};
use lowgate_terrain::math::{lerp, smoothstep};
use lowgate_terrain::{RADIUS, Site, files};
use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::Arc;

const PICTURE_SIDES: std::ops::RangeInclusive<u32> = 16..=8192;

#[derive(Args)]
#[command(next_help_heading = "Camera and sun")]
pub struct ViewArgs {
    /// Metres above the ground [default for a picture: 150]
    #[arg(long, value_name = "M", value_parser = within(0.2, 1e8), allow_negative_numbers = true)]
    pub altitude: Option<f64>,
    /// Clockwise from north [default: 0]
    #[arg(long, value_name = "DEG", value_parser = within(-360.0, 360.0), allow_negative_numbers = true)]
    heading: Option<f64>,
    /// -90 looks straight down [default: -20, steeper from orbit]
    #[arg(long, value_name = "DEG", value_parser = within(-90.0, 90.0), allow_negative_numbers = true)]
    pitch: Option<f64>,
    /// Clockwise from north [default: 100]
    #[arg(long, value_name = "DEG", value_parser = within(-360.0, 360.0), allow_negative_numbers = true)]
    sun_azimuth: Option<f64>,
    /// Above the site's level [default: 14, higher from orbit]
    #[arg(long, value_name = "DEG", value_parser = within(-90.0, 90.0), allow_negative_numbers = true)]
    sun_elevation: Option<f64>,
}

impl ViewArgs {
    pub fn is_given(&self) -> bool {
        [
            self.altitude,
            self.heading,
            self.pitch,
            self.sun_azimuth,
            self.sun_elevation,
        ]
        .iter()
        .any(Option::is_some)
    }

    fn sun(&self, site: &Site, usual: [f64; 2]) -> DVec3 {
        site.toward(
            self.sun_azimuth.unwrap_or(usual[0]),
            self.sun_elevation.unwrap_or(usual[1]),
        )
    }

    /// The viewpoint and the direction of the sun, over ground of the given height.
    pub fn over(&self, site: &Site, ground: f64) -> (Viewpoint, DVec3) {
        let (altitude, mut viewpoint) = (self.altitude.unwrap_or(150.0), Viewpoint::default());
        let pitch = lerp(
            -20.0 - (RADIUS / (RADIUS + altitude)).acos().to_degrees() * 0.9,
            -90.0,
            smoothstep(3e5, 1.5e6, altitude),
        );
        viewpoint.aim(
            site.up() * (RADIUS + ground + altitude),
            site,
            self.heading.unwrap_or(0.0),
            self.pitch.unwrap_or(pitch),
        );
        (
            viewpoint,
            self.sun(
                site,
                [100.0, lerp(14.0, 40.0, smoothstep(3e5, 1.5e6, altitude))],
            ),
        )
    }
}

#[derive(Args)]
pub struct ShotArgs {
    /// The PNG to write
    #[arg(short, long, value_name = "FILE.png")]
    output: PathBuf,
    /// In pixels
    #[arg(long, value_name = "WxH", default_value = "1280x720", value_parser = pixels)]
    size: UVec2,
    /// What to show
    #[arg(long, default_value = "shaded")]
    view: View,
    /// [default: medium, or low on a software adapter]
    #[arg(long)]
    quality: Option<Quality>,
    /// Vertical field of view
    #[arg(long, value_name = "DEG", default_value_t = 50.0, value_parser = within(1.0, 150.0))]
    fov: f64,
    /// Make each pixel this many times I/F, sRGB-encoded, with no tone curve
    #[arg(long, value_name = "GAIN", value_parser = within(1e-3, 1e7))]
    exposure: Option<f64>,
    /// Show this scenario's vehicle, once it has been flown down to --altitude; --heading and --pitch place the camera around it
    #[arg(long, value_name = "NAME|FILE")]
    scenario: Option<String>,
    /// With --scenario, fly for this many seconds instead
    #[arg(long, value_name = "S", requires = "scenario", conflicts_with = "altitude", value_parser = within(0.0, 20_000.0))]
    time: Option<f64>,
    /// Print what was drawn as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    episode: EpisodeArgs,
    #[command(flatten)]
    camera: ViewArgs,
    #[command(flatten)]
    terrain: TerrainArgs,
}

pub fn run(args: ShotArgs) -> Result<()> {
    if !args
        .output
        .extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("png"))
    {
        bail!(
            "{}: a picture is a PNG; end the name in .png",
            args.output.display()
        );
    }
    if let Some(flag) = args
        .episode
        .first_given()
        .filter(|_| args.scenario.is_none())
    {
        bail!("{flag} applies to a vehicle; add --scenario to show one");
    }
    let (mut stage, mut viewpoint, poses) = match &args.scenario {
        Some(scenario) => with_vehicle(scenario, &args)?,
        None => {
            let (moon, site) = args.terrain.moon()?;
            let (viewpoint, sun) = args.camera.over(&site, moon.height(site.up(), 0.05));
            (Stage::new(Arc::new(moon), sun), viewpoint, VecDeque::new())
        }
    };
    Inputs::default()
        .with_models_of(stage.moon().world())
        .check_spared_by("--output", &args.output)?;
    (viewpoint.field_of_view, viewpoint.aspect) = (
        args.fov.to_radians(),
        f64::from(args.size.x) / f64::from(args.size.y),
    );
    let (quality, hazards) = (
        Quality::choose(args.quality)?,
        (args.view == View::Hazard).then(|| HazardMap::for_view(&mut stage, &viewpoint)),
    );
    let mut studio = Offscreen::new(stage, quality, Streaming::for_stills(), Some(args.size));
    (*studio.get(), studio.get::<HazardMap>().wanted) = (viewpoint, hazards);
    (
        studio.get::<Look>().view,
        studio.get::<Look>().fixed_exposure,
    ) = (args.view, args.exposure);
    studio.act_out(poses);
    files::write_bytes(
        &args.output,
        files::encode_png(&studio.picture()?, args.size.x as usize)?,
    )?;
    let counters = studio.get::<Drawn>().counters(&viewpoint);
    let report = serde_json::json!({"file": args.output.display().to_string(), "width": args.size.x, "height": args.size.y, "quality": quality, "tiles": counters.in_view, "triangles": counters.triangles});
    print(if args.json {
        report.to_string()
    } else {
        args.output.display().to_string()
    })
}

/// The poses are those of its last half minute, in which it marks the ground.
fn with_vehicle(scenario: &str, args: &ShotArgs) -> Result<(Stage, Viewpoint, VecDeque<Pose>)> {
    const POSE_STEPS: u64 = 10;
    const POSES: usize = 150;
    let (setup, seed) = args.episode.prepare(scenario, &args.terrain)?;
    let mut simulation = Simulation::new(&setup, seed);
    let mut controller = args.episode.start(&simulation)?;
    let due = |simulation: &Simulation| match args.time {
        Some(time) => simulation.state().time() >= time,
        None => {
            simulation.result().is_some()
                || args
                    .camera
                    .altitude
                    .is_none_or(|altitude| simulation.state().altitude <= altitude)
        }
    };
    let pose_of = |simulation: &Simulation, elapsed| {
        Pose::between(
            &setup,
            simulation.frame(),
            [simulation.state(); 2],
            0.0,
            elapsed,
            simulation.result(),
        )
    };
    let mut poses = VecDeque::new();
    while !due(&simulation) {
        if simulation.state().tick.is_multiple_of(2 * POSE_STEPS) {
            poses.drain(..poses.len().saturating_sub(POSES));
            poses.push_back(pose_of(&simulation, POSE_STEPS as f64 * STEP));
        }
        let command = controller.command(simulation.observation(), simulation.state())?;
        simulation.step(&command)?;
    }
    controller.finish()?;
    let (pose, sun) = (pose_of(&simulation, STEP), setup.scenario().sun);
    let (mut stage, mut viewpoint) = (
        Stage::new(
            setup.moon().clone(),
            args.camera
                .sun(&pose.frame.site, [sun.azimuth, sun.elevation]),
        ),
        Viewpoint::default(),
    );
    Rig::default().view(&pose, &mut stage, &mut viewpoint, 0.0);
    if args.camera.heading.is_some() || args.camera.pitch.is_some() {
        let site = Site::beneath(pose.position());
        let centre = pose.position() - site.up() * 0.2 * setup.vehicle().standing_height();
        let heading = args
            .camera
            .heading
            .unwrap_or(site.bearing(pose.heading()).0);
        let eye = stage.lifted(
            centre
                - site.toward(heading, args.camera.pitch.unwrap_or(-10.0))
                    * viewpoint.position.distance(centre),
            0.5,
        );
        viewpoint.look(eye, centre - eye, site.up());
    }
    poses.push_back(pose);
    Ok((stage, viewpoint, poses))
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
