//! What every feature's panel is made with: egui, one look, and the order in which panels are drawn.

mod notice_panel;
mod overlay;
mod panels;
pub mod theme;

pub use overlay::Overlay;
pub use panels::Panels;

use bevy::prelude::*;
use bevy_egui::{EguiContexts, EguiPlugin, EguiPostUpdateSet, EguiPrimaryContextPass};

/// Panels are laid out for a window this tall, and scale with it.
const DESIGN_HEIGHT: f32 = 720.0;

/// The order in which panels are drawn.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub enum Layer {
    Style,
    /// The panels of the screen on show.
    Screen,
    Debrief,
    Settings,
    Debug,
    Notices,
}

pub fn plugin(app: &mut App) {
    let layers = (
        Layer::Style,
        Layer::Screen,
        Layer::Debrief,
        Layer::Settings,
        Layer::Debug,
        Layer::Notices,
    );
    app.add_plugins(EguiPlugin::default())
        // Otherwise the font texture may reach the renderer a frame late, and a new digit blinks.
        .configure_sets(
            PostUpdate,
            EguiPostUpdateSet::PostProcessOutput.before(bevy::asset::AssetEventSystems),
        )
        .configure_sets(EguiPrimaryContextPass, layers.chain())
        .init_resource::<Panels>()
        .add_systems(
            EguiPrimaryContextPass,
            (
                style.in_set(Layer::Style),
                notice_panel::show.in_set(Layer::Notices),
            ),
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
