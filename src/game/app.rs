//! Puts the game together and opens its window.

use super::launch::Launch;
use super::menu::MENU_SUN;
use super::notices::Notices;
use super::screen::Screen;
use super::trace::{describe_frame, print_frame};
use super::{
    audio, camera, debug_panel, explorer, flight, hotkeys, input, menu, missions, notices,
    settings_panel, store, ui,
};
use crate::craft::{Parked, Shown};
use crate::game::camera::FreeCamera;
use crate::game::flight::{Replay, Session};
use crate::game::missions::Start;
use crate::game::store::{Scores, Settings, Stored};
use crate::moon::quality::Quality;
use crate::moon::stage::{Stage, Viewpoint};
use crate::scene::{base_plugins, scene_plugin};
use anyhow::{Result, bail};
use bevy::prelude::*;
use lowgate_sim::EpisodeResult;
use std::sync::{Arc, Mutex};

pub enum Opening {
    Menu,
    Flight(Start),
    /// With a warning, if it no longer matches the physics or the ground.
    Replay(Box<Replay>, Option<String>),
    /// From a viewpoint, with the direction of the sun, or else from far away.
    Explore(Option<(Viewpoint, bevy::math::DVec3)>),
}

pub struct WindowOptions {
    pub size: UVec2,
    pub quality: Option<Quality>,
    pub trace: bool,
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
        app.add_systems(Last, describe_frame.pipe(print_frame));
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
    app.add_plugins(notices::plugin)
        .insert_resource(Stage::new(launch.moon.clone(), MENU_SUN));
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
        menu::plugin,
        settings_panel::plugin,
        debug_panel::plugin,
        hotkeys::plugin,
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
                app.insert_resource(FreeCamera::from_viewpoint(&viewpoint));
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

fn leave_vehicle(mut commands: Commands, mut shown: ResMut<Shown>, mut parked: ResMut<Parked>) {
    (shown.0, parked.0) = (None, None);
    commands.remove_resource::<Session>();
    commands.remove_resource::<Replay>();
}
