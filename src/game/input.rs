//! Turns keys, mouse and gamepad into one intent, which is all that the rest of the game reads.

use super::actions::Action;
use crate::game::store::{Settings, Stored};
use crate::moon::stage::Step;
use bevy::input::mouse::{AccumulatedMouseScroll, MouseScrollUnit};
use bevy::prelude::*;
use bevy_egui::input::EguiWantsInput;
use lowgate_sim::internal::Stick;

pub fn plugin(app: &mut App) {
    app.init_resource::<Intent>()
        .init_resource::<Rebinding>()
        .add_systems(
            Update,
            (read_buttons, read_pointer).chain().in_set(Step::Input),
        );
}

/// The action that is waiting for a new key.
#[derive(Resource, Default)]
pub struct Rebinding(pub Option<Action>);

#[derive(Resource, Default)]
pub struct Intent {
    pub stick: Stick,
    /// Moves the landing marker ahead and left.
    pub marker: Vec2,
    pub pressed: Vec<Action>,
    pub escape: bool,
    /// Enter, or the gamepad's A.
    pub confirm: bool,
    /// A number key, which picks a debug view.
    pub digit: Option<usize>,
    /// In heights of the window, right and down.
    pub drag: Vec2,
    pub zoom: f32,
    /// Over the scene, from −1 to 1, right and up.
    pub cursor: Option<Vec2>,
    pub clicked: bool,
}

impl Intent {
    pub fn wants(&self, action: Action) -> bool {
        self.pressed.contains(&action)
    }
}

fn read_buttons(
    mut intent: ResMut<Intent>,
    keys: Res<ButtonInput<KeyCode>>,
    gamepads: Query<&Gamepad>,
    panels: Res<EguiWantsInput>,
    mut settings: ResMut<Stored<Settings>>,
    mut rebinding: ResMut<Rebinding>,
    time: Res<Time<Real>>,
) {
    *intent = Intent::default();
    if let Some(action) = rebinding.0 {
        if let Some(&key) = keys.get_just_pressed().next() {
            if key != KeyCode::Escape {
                settings.value.bind(action, key);
            }
            rebinding.0 = None;
        }
        return;
    }
    // Keys go to a text field or to the game, never both. Bevy releases them all when focus is lost.
    let listening = !panels.wants_keyboard_input();
    let tapped = |key: KeyCode| listening && keys.just_pressed(key);
    let held = |key: KeyCode| f32::from(tapped(key) || (listening && keys.pressed(key)));
    let strength = |action: Action| {
        gamepads
            .iter()
            .filter_map(|pad| pad.get(action.binding().button?))
            .fold(held(settings.value.key(action)), f32::max)
    };
    let axis = |more: Action, less: Action| strength(more) - strength(less);
    let sticks = |read: fn(&Gamepad) -> Vec2| {
        gamepads
            .iter()
            .map(read)
            .filter(|tilt| tilt.length() > 0.12)
            .sum::<Vec2>()
    };
    let spare = |key: KeyCode| {
        if Action::all().any(|action| settings.value.key(action) == key) {
            0.0
        } else {
            held(key)
        }
    };
    let lean = sticks(Gamepad::left_stick)
        + Vec2::new(
            spare(KeyCode::ArrowRight) - spare(KeyCode::ArrowLeft),
            spare(KeyCode::ArrowUp) - spare(KeyCode::ArrowDown),
        );

    intent.pressed = Action::all()
        .filter(|&action| {
            tapped(settings.value.key(action))
                || gamepads.iter().any(|pad| {
                    action
                        .binding()
                        .button
                        .is_some_and(|button| pad.just_pressed(button))
                })
        })
        .collect();
    intent.stick = Stick {
        forward: (axis(Action::Forward, Action::Back) + lean.y)
            .clamp(-1.0, 1.0)
            .into(),
        left: (axis(Action::Left, Action::Right) - lean.x)
            .clamp(-1.0, 1.0)
            .into(),
        turn: axis(Action::TurnLeft, Action::TurnRight).into(),
        lift: axis(Action::Up, Action::Down).into(),
        hover: intent.wants(Action::Hover),
    };
    intent.marker = Vec2::new(
        axis(Action::MarkerAhead, Action::MarkerBack),
        axis(Action::MarkerLeft, Action::MarkerRight),
    );
    intent.escape = tapped(KeyCode::Escape);
    intent.confirm = tapped(KeyCode::Enter)
        || gamepads
            .iter()
            .any(|pad| pad.just_pressed(GamepadButton::South));
    use KeyCode::{Digit1, Digit2, Digit3, Digit4, Digit5, Digit6, Digit7, Digit8, Digit9};
    intent.digit = [
        Digit1, Digit2, Digit3, Digit4, Digit5, Digit6, Digit7, Digit8, Digit9,
    ]
    .into_iter()
    .position(|key| tapped(key) && spare(key) > 0.0);
    intent.drag = sticks(Gamepad::right_stick) * Vec2::new(0.7, -0.7) * time.delta_secs();
}

/// A press that began over the scene.
struct Press {
    last: Vec2,
    travelled: f32,
}

fn read_pointer(
    mut intent: ResMut<Intent>,
    window: Single<&Window>,
    buttons: Res<ButtonInput<MouseButton>>,
    scroll: Res<AccumulatedMouseScroll>,
    panels: Res<EguiWantsInput>,
    mut press: Local<Option<Press>>,
    mut starting: Local<Option<Vec2>>,
) {
    const BUTTONS: [MouseButton; 2] = [MouseButton::Left, MouseButton::Right];
    let (cursor, over_scene) = (window.cursor_position(), !panels.wants_any_pointer_input());
    // The panels know where the pointer was a frame ago, so a press is claimed a frame after it.
    if let Some(start) = starting.take().filter(|_| over_scene) {
        *press = Some(Press {
            last: start,
            travelled: 0.0,
        });
    }
    *starting = cursor.filter(|_| buttons.any_just_pressed(BUTTONS));
    if let Some((press, cursor)) = press.as_mut().zip(cursor) {
        intent.drag += (cursor - press.last) / window.height();
        *press = Press {
            last: cursor,
            travelled: press.travelled + cursor.distance(press.last),
        };
    }
    if !buttons.any_pressed(BUTTONS) {
        intent.clicked = press.take().is_some_and(|press| press.travelled < 4.0);
    }
    if over_scene {
        intent.cursor = cursor.map(|at| (2.0 * at / window.size() - 1.0) * Vec2::new(1.0, -1.0));
        intent.zoom = scroll.delta.y
            * if scroll.unit == MouseScrollUnit::Line {
                1.0
            } else {
                0.02
            };
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use bevy::ecs::system::RunSystemOnce;

    #[test]
    fn a_gamepad_and_a_rebound_key_reach_the_intent() {
        let (mut world, mut pad, mut keys) =
            (World::new(), Gamepad::default(), ButtonInput::default());
        pad.analog_mut().set(GamepadAxis::LeftStickY, 0.5);
        pad.analog_mut().set(GamepadButton::RightTrigger2, 0.25);
        pad.digital_mut().press(GamepadButton::South);
        keys.press(KeyCode::KeyD);
        let mut settings = Stored::<Settings>::open(None, &mut Vec::new());
        settings.value.bind(Action::Left, KeyCode::KeyD);
        assert_eq!(settings.value.key(Action::Right), KeyCode::KeyA);
        world.spawn(pad);
        world.insert_resource(keys);
        world.insert_resource(settings);
        world.init_resource::<Intent>();
        world.init_resource::<Rebinding>();
        world.init_resource::<EguiWantsInput>();
        world.init_resource::<Time<Real>>();
        world.run_system_once(read_buttons).unwrap();
        assert_eq!(
            world.resource::<Intent>().stick,
            Stick {
                forward: 0.5,
                left: 1.0,
                turn: 0.0,
                lift: 0.25,
                hover: true
            }
        );
    }
}
