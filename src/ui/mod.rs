//! Every panel and overlay, in egui.

mod debrief;
mod debug;
mod explore;
mod hud;
mod instruments;
mod lab;
mod map;
mod markers;
mod menu;
mod notices;
mod replay;
mod settings;
mod theme;
mod toggles;
mod trace;

pub use menu::MENU_SUN;
pub use notices::Notices;
pub use trace::{describe_frame, print_frame};

use crate::app::Screen;
use crate::flight::{Replay, Session};
use crate::stage::Step;
use bevy::prelude::*;
use bevy_egui::{EguiContexts, EguiPlugin, EguiPostUpdateSet, EguiPrimaryContextPass};

/// Panels are laid out for a window this tall, and scale with it.
const DESIGN_HEIGHT: f32 = 720.0;

pub fn plugin(app: &mut App) {
    let flying = (markers::flight, hud::show, map::show, debrief::show)
        .chain()
        .run_if(in_state(Screen::Flight).and_then(resource_exists::<Session>));
    let replaying =
        replay::show.run_if(in_state(Screen::Replay).and_then(resource_exists::<Replay>));
    let exploring = (markers::explorer, explore::show, lab::show)
        .chain()
        .run_if(in_state(Screen::Explore));
    app.add_plugins(EguiPlugin::default())
        // Otherwise the font texture may reach the renderer a frame late, and a new digit blinks.
        .configure_sets(
            PostUpdate,
            EguiPostUpdateSet::PostProcessOutput.before(bevy::asset::AssetEventSystems),
        )
        .init_resource::<Notices>()
        .init_resource::<toggles::Panels>()
        .add_systems(Last, notices::report_failures)
        .add_systems(OnEnter(Screen::Menu), menu::dress_stage)
        .add_systems(
            Update,
            (toggles::apply, menu::orbit.run_if(in_state(Screen::Menu)))
                .chain()
                .after(Step::Look)
                .before(Step::Dress),
        )
        .add_systems(
            EguiPrimaryContextPass,
            (
                style,
                menu::show.run_if(in_state(Screen::Menu)),
                flying,
                replaying,
                exploring,
                settings::show,
                debug::show,
                notices::show,
            )
                .chain(),
        );
}

fn style(mut contexts: EguiContexts, window: Single<&Window>, mut styled: Local<bool>) -> Result {
    let ctx = contexts.ctx_mut()?;
    if !std::mem::replace(&mut *styled, true) {
        theme::apply(ctx);
    }
    ctx.set_zoom_factor(
        (window.height() / DESIGN_HEIGHT)
            .min(window.width() / 1200.0)
            .clamp(0.4, 4.0),
    );
    ctx.data_mut(|data| data.insert_temp(bevy_egui::egui::Id::NULL, theme::Buttons::default()));
    // Tab would hand a button the focus, and the flight keys with it.
    ctx.memory_mut(|memory| memory.move_focus(bevy_egui::egui::FocusDirection::None));
    Ok(())
}
