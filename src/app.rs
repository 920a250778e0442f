//! Puts the game together and opens its window.

use crate::flight::{Replay, Session, Shown};
use crate::jobs::Failures;
use crate::missions::Start;
use crate::quality::Quality;
use crate::stage::Stage;
use crate::store::{Scores, Settings, Stored};
use crate::ui::Notices;
use crate::{
    audio, camera, explorer, flight, input, missions, shading, stage, store, streaming, ui,
    vehicles,
};
use anyhow::{Result, bail};
use bevy::app::PluginGroupBuilder;
use bevy::log::LogPlugin;
use bevy::prelude::*;
use lowgate_sim::internal::Vehicle;
use lowgate_sim::{EpisodeResult, Scenario, Setup};
use lowgate_terrain::{Moon, Site};
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

#[derive(States, Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Screen {
    #[default]
    Menu,
    Flight,
    Replay,
    Explore,
}

/// What the command line asked for.
#[derive(Resource)]
pub struct Launch {
    pub moon: Arc<Moon>,
    pub site: Option<Site>,
    /// The terrain flags, as they would be typed again.
    pub flags: Vec<String>,
    pub world_file: Option<PathBuf>,
    pub record: Option<PathBuf>,
}

impl Launch {
    pub fn setup(&self, mut scenario: Scenario) -> lowgate_sim::Result<Setup> {
        scenario.site = scenario.site.or(self.site);
        if !scenario.world.is_empty() {
            return Setup::new(scenario, self.moon.world().clone());
        }
        let vehicle = Vehicle::load(&scenario.vehicle)?;
        Setup::on(self.moon.clone(), scenario, vehicle)
    }
}

pub enum Opening {
    Menu,
    Flight(Start),
    /// With a warning, if it no longer matches the physics or the ground.
    Replay(Box<Replay>, Option<String>),
    /// From a viewpoint, with the direction of the sun, or else from far away.
    Explore(Option<(stage::Viewpoint, bevy::math::DVec3)>),
}

pub struct WindowOptions {
    pub size: UVec2,
    pub quality: Option<Quality>,
    pub trace: bool,
}

pub fn base_plugins() -> PluginGroupBuilder {
    DefaultPlugins.set(LogPlugin {
        level: bevy::log::Level::ERROR,
        filter: String::new(),
        ..default()
    })
}

/// All that draws the Moon and a vehicle, with or without a window.
pub fn scene_plugin(app: &mut App) {
    app.init_resource::<Failures>().add_plugins((
        stage::plugin,
        shading::plugin,
        streaming::plugin,
        vehicles::plugin,
    ));
}

fn check_display() -> Result<()> {
    if cfg!(all(unix, not(target_os = "macos")))
        && std::env::var_os("DISPLAY").is_none_or(|display| display.is_empty())
    {
        bail!(
            "there is no display to open a window on (DISPLAY is not set). Run this from a desktop with X11 or XWayland, or use `lowgate shot -o moon.png` or `lowgate sim`, which need none"
        );
    }
    Ok(())
}

/// Runs until the window is closed, and gives the last flight's result.
pub fn run(
    launch: Launch,
    opening: Opening,
    window: WindowOptions,
) -> Result<Option<EpisodeResult>> {
    check_display()?;
    let mut problems = Vec::new();
    let (settings, scores) = store::open(&mut problems);
    let quality = Quality::choose(window.quality.or(settings.value.quality))?;
    let mut app = open_window(window.size)?;
    let last_result = Arc::new(Mutex::new(None));
    app.insert_resource(LastResult(last_result.clone()))
        .add_systems(Last, keep_result.run_if(resource_exists::<Session>));
    add_game(
        &mut app,
        launch,
        opening,
        Preferences {
            quality,
            settings,
            scores,
        },
    );
    app.add_plugins(audio::plugin);
    if window.trace {
        app.add_systems(Last, ui::describe_frame.pipe(ui::print_frame));
    }
    problems
        .into_iter()
        .for_each(|problem| app.world_mut().resource_mut::<Notices>().problem(problem));
    if app.run().is_error() {
        bail!("the game stopped with an error; the lines above say why");
    }
    Ok(last_result.lock().ok().and_then(|mut result| result.take()))
}

fn open_window(size: UVec2) -> Result<App> {
    let primary_window = Some(Window {
        title: "Lowgate".into(),
        resolution: size.into(),
        ..default()
    });
    let mut app = App::new();
    crate::quiet::hush_the_search_for_a_sound_card();
    // Winit panics if the display named cannot be reached.
    let hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(|_| ()));
    let opened = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
        app.add_plugins(base_plugins().set(WindowPlugin {
            primary_window,
            ..default()
        }));
    }));
    std::panic::set_hook(hook);
    if opened.is_err() {
        bail!(
            "the display could not be opened. Check DISPLAY, and that libxkbcommon-x11, libXcursor and libXi are installed (scripts/run does that); `lowgate shot` and `lowgate sim` need no display"
        );
    }
    Ok(app)
}

/// What the player has chosen or earned before this launch.
pub struct Preferences {
    pub quality: Quality,
    pub settings: Stored<Settings>,
    pub scores: Stored<Scores>,
}

/// Adds all of the game but its sound to an app that has Bevy's plugins, whether or not they draw.
pub fn add_game(app: &mut App, launch: Launch, opening: Opening, preferences: Preferences) {
    app.init_resource::<Notices>()
        .insert_resource(Stage::new(launch.moon.clone(), ui::MENU_SUN));
    let screen = set_the_stage(app, opening);
    app.insert_resource(preferences.quality)
        .insert_resource(preferences.settings)
        .insert_resource(preferences.scores)
        .insert_resource(launch)
        .insert_state(screen);
    app.add_plugins((
        scene_plugin,
        input::plugin,
        flight::plugin,
        missions::plugin,
        camera::plugin,
        explorer::plugin,
        ui::plugin,
        store::plugin,
    ));
    app.add_systems(OnEnter(Screen::Menu), leave_vehicle)
        .add_systems(OnEnter(Screen::Explore), leave_vehicle);
}

/// Prepares what the game opens on, and gives the screen that shows it.
fn set_the_stage(app: &mut App, opening: Opening) -> Screen {
    match opening {
        Opening::Menu => Screen::Menu,
        Opening::Flight(start) => {
            app.add_systems(Startup, move |mut orders: MessageWriter<Start>| {
                orders.write(start.clone());
            });
            Screen::Flight
        }
        Opening::Replay(replay, warning) => {
            if let Some(warning) = warning {
                app.world_mut().resource_mut::<Notices>().problem(warning);
            }
            let pose = replay.pose(0.0);
            let sun = pose.setup.scenario().sun;
            app.world_mut().resource_mut::<Stage>().sun =
                pose.frame.site.toward(sun.azimuth, sun.elevation);
            app.insert_resource(*replay);
            Screen::Replay
        }
        Opening::Explore(from) => {
            if let Some((viewpoint, sun)) = from {
                app.world_mut().resource_mut::<Stage>().sun = sun;
                app.insert_resource(camera::FreeCamera::from_viewpoint(&viewpoint));
            }
            Screen::Explore
        }
    }
}

#[derive(Resource)]
struct LastResult(Arc<Mutex<Option<EpisodeResult>>>);

/// Writes the recording that was asked for, at each verdict and when the window closes.
fn keep_result(
    session: Res<Session>,
    launch: Res<Launch>,
    last: Res<LastResult>,
    exits: MessageReader<AppExit>,
    mut notices: ResMut<Notices>,
) {
    let Ok(mut last) = last.0.lock() else { return };
    let verdict = session
        .simulation
        .result()
        .filter(|&result| last.as_ref() != Some(result));
    if let Some(path) = launch
        .record
        .as_ref()
        .filter(|_| verdict.is_some() || !exits.is_empty())
        && let Err(error) = session.recording.save(path)
    {
        notices.problem(error.to_string());
    }
    *last = verdict.cloned().or(last.take());
}

fn leave_vehicle(
    mut commands: Commands,
    mut shown: ResMut<Shown>,
    mut parked: ResMut<vehicles::Parked>,
) {
    (shown.0, parked.0) = (None, None);
    commands.remove_resource::<Session>();
    commands.remove_resource::<Replay>();
}
