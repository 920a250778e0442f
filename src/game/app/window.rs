//! Opens the game's window, or says in plain words why it cannot be opened.

use crate::scene::base_plugins;
use anyhow::{Result, bail};
use bevy::prelude::*;
use std::panic::{self, AssertUnwindSafe};

pub fn check_display() -> Result<()> {
    let uses_x11 = cfg!(all(unix, not(target_os = "macos")));
    let has_display = std::env::var_os("DISPLAY").is_some_and(|display| !display.is_empty());
    if uses_x11 && !has_display {
        bail!(
            "there is no display to open a window on (DISPLAY is not set). Run this from a desktop with X11 or XWayland, or use `lowgate shot -o moon.png` or `lowgate sim`, which need none"
        );
    }
    Ok(())
}

/// An app with Bevy's plugins and a window.
pub fn open(size: UVec2) -> Result<App> {
    let window = Window {
        title: "Lowgate".into(),
        resolution: size.into(),
        ..default()
    };
    let window_plugin = WindowPlugin {
        primary_window: Some(window),
        ..default()
    };
    let mut app = App::new();
    crate::quiet::hush_the_search_for_a_sound_card();
    // Winit panics if the display named cannot be reached.
    let opened = catch_panic_silently(|| {
        app.add_plugins(base_plugins().set(window_plugin));
    });
    if opened.is_err() {
        bail!(
            "the display could not be opened. Check DISPLAY, and that libxkbcommon-x11, libXcursor and libXi are installed (scripts/run does that); `lowgate shot` and `lowgate sim` need no display"
        );
    }
    Ok(app)
}

fn catch_panic_silently(work: impl FnOnce()) -> std::thread::Result<()> {
    let usual_hook = panic::take_hook();
    panic::set_hook(Box::new(|_| ()));
    let outcome = panic::catch_unwind(AssertUnwindSafe(work));
    panic::set_hook(usual_hook);
    outcome
}
