//! Reads the mouse over the scene. A press is a drag while it lasts, and a click if it hardly moved.

use super::intent::Intent;
use bevy::input::mouse::{AccumulatedMouseScroll, MouseScrollUnit};
use bevy::prelude::*;
use bevy_egui::input::EguiWantsInput;

const BUTTONS: [MouseButton; 2] = [MouseButton::Left, MouseButton::Right];
/// A press that travels this many logical pixels is no click.
const CLICK_TRAVEL: f32 = 4.0;
/// A touchpad scrolls by pixels, where a wheel scrolls by notches.
const NOTCHES_PER_PIXEL: f32 = 0.02;

/// A press that began over the scene.
pub struct Press {
    last: Vec2,
    travelled: f32,
}

impl Press {
    fn starting_at(cursor: Vec2) -> Self {
        Self {
            last: cursor,
            travelled: 0.0,
        }
    }

    /// Gives the movement since the last frame.
    fn move_to(&mut self, cursor: Vec2) -> Vec2 {
        let movement = cursor - self.last;
        self.travelled += movement.length();
        self.last = cursor;
        movement
    }
}

pub fn read(
    mut intent: ResMut<Intent>,
    window: Single<&Window>,
    buttons: Res<ButtonInput<MouseButton>>,
    scroll: Res<AccumulatedMouseScroll>,
    panels: Res<EguiWantsInput>,
    mut press: Local<Option<Press>>,
    mut unclaimed_press: Local<Option<Vec2>>,
) {
    let cursor = window.cursor_position();
    let over_scene = !panels.wants_any_pointer_input();

    // The panels know where the pointer was a frame ago, so a press is claimed a frame after it.
    if let Some(start) = unclaimed_press.take()
        && over_scene
    {
        *press = Some(Press::starting_at(start));
    }
    if buttons.any_just_pressed(BUTTONS) {
        *unclaimed_press = cursor;
    }

    if let Some(press) = &mut *press
        && let Some(cursor) = cursor
    {
        intent.drag += press.move_to(cursor) / window.height();
    }
    if !buttons.any_pressed(BUTTONS)
        && let Some(released) = press.take()
    {
        intent.clicked = released.travelled < CLICK_TRAVEL;
    }
    if over_scene {
        intent.cursor = cursor.map(|pixel| from_centre(pixel, &window));
        intent.zoom = notches(&scroll);
    }
}

/// From −1 to 1 across the window, right and up.
fn from_centre(pixel: Vec2, window: &Window) -> Vec2 {
    let right_and_down = 2.0 * pixel / window.size() - 1.0;
    Vec2::new(right_and_down.x, -right_and_down.y)
}

fn notches(scroll: &AccumulatedMouseScroll) -> f32 {
    match scroll.unit {
        MouseScrollUnit::Line => scroll.delta.y,
        MouseScrollUnit::Pixel => scroll.delta.y * NOTCHES_PER_PIXEL,
    }
}
