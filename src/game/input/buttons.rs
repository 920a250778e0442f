//! Reads the keyboard and the gamepads, through the player's bindings.

use super::intent::Intent;
use crate::game::actions::Action;
use crate::game::store::{Settings, Stored};
use bevy::prelude::*;
use bevy_egui::input::EguiWantsInput;
use lowgate_sim::Stick;

/// A stick that is tilted by less than this share counts as centred.
const DEAD_ZONE: f32 = 0.12;
/// The drag that a full tilt of the right stick stands for, in heights of the window a second.
const STICK_DRAG: Vec2 = Vec2::new(0.7, -0.7);
const DIGITS: [KeyCode; 9] = [
    KeyCode::Digit1,
    KeyCode::Digit2,
    KeyCode::Digit3,
    KeyCode::Digit4,
    KeyCode::Digit5,
    KeyCode::Digit6,
    KeyCode::Digit7,
    KeyCode::Digit8,
    KeyCode::Digit9,
];

/// The action that is waiting for a new key.
#[derive(Resource, Default)]
pub struct Rebinding(pub Option<Action>);

pub fn read(
    mut intent: ResMut<Intent>,
    keys: Res<ButtonInput<KeyCode>>,
    gamepads: Query<&Gamepad>,
    panels: Res<EguiWantsInput>,
    mut settings: ResMut<Stored<Settings>>,
    mut rebinding: ResMut<Rebinding>,
    time: Res<Time<Real>>,
) {
    if let Some(action) = rebinding.0 {
        *intent = Intent::default();
        if let Some(&key) = keys.get_just_pressed().next() {
            if key != KeyCode::Escape {
                settings.value.bind(action, key);
            }
            rebinding.0 = None;
        }
        return;
    }
    let devices = Devices {
        keys: &keys,
        listening: !panels.wants_keyboard_input(),
        gamepads: gamepads.iter().collect(),
        settings: &settings.value,
    };
    *intent = devices.intent(time.delta_secs());
}

/// The keyboard and the gamepads as they are in this frame.
struct Devices<'a> {
    /// Bevy releases them all when the window loses the focus.
    keys: &'a ButtonInput<KeyCode>,
    /// Keys go to a text field or to the game, never both.
    listening: bool,
    gamepads: Vec<&'a Gamepad>,
    settings: &'a Settings,
}

impl Devices<'_> {
    fn intent(&self, seconds: f32) -> Intent {
        let pressed = Action::all().filter(|&action| self.action_tapped(action));
        Intent {
            stick: self.flight_stick(),
            marker: self.marker(),
            pressed: pressed.collect(),
            escape: self.key_tapped(KeyCode::Escape),
            confirm: self.key_tapped(KeyCode::Enter) || self.button_tapped(GamepadButton::South),
            digit: self.digit(),
            lens: self.axis(Action::LongerLens, Action::WiderLens),
            drag: self.tilt(Gamepad::right_stick) * STICK_DRAG * seconds,
            ..default()
        }
    }

    fn flight_stick(&self) -> Stick {
        let lean = self.tilt(Gamepad::left_stick) + self.arrows();
        let forward = self.axis(Action::Forward, Action::Back) + lean.y;
        let left = self.axis(Action::Left, Action::Right) - lean.x;
        Stick {
            forward: forward.clamp(-1.0, 1.0).into(),
            left: left.clamp(-1.0, 1.0).into(),
            turn: self.axis(Action::TurnLeft, Action::TurnRight).into(),
            lift: self.axis(Action::Up, Action::Down).into(),
            hover: self.action_tapped(Action::Hover),
        }
    }

    fn marker(&self) -> Vec2 {
        let ahead = self.axis(Action::MarkerAhead, Action::MarkerBack);
        let left = self.axis(Action::MarkerLeft, Action::MarkerRight);
        Vec2::new(ahead, left)
    }

    /// The arrow keys lean too, unless the player has given them another use.
    fn arrows(&self) -> Vec2 {
        let strength = |key| f32::from(self.key_held(key) && self.is_unbound(key));
        let right = strength(KeyCode::ArrowRight) - strength(KeyCode::ArrowLeft);
        let up = strength(KeyCode::ArrowUp) - strength(KeyCode::ArrowDown);
        Vec2::new(right, up)
    }

    fn digit(&self) -> Option<usize> {
        DIGITS
            .into_iter()
            .position(|key| self.key_tapped(key) && self.is_unbound(key))
    }

    /// One of the two sticks, summed over all the gamepads.
    fn tilt(&self, stick: fn(&Gamepad) -> Vec2) -> Vec2 {
        let tilts = self.gamepads.iter().map(|&gamepad| stick(gamepad));
        tilts.filter(|tilt| tilt.length() > DEAD_ZONE).sum()
    }

    fn axis(&self, more: Action, less: Action) -> f32 {
        self.strength(more) - self.strength(less)
    }

    /// From 0 to 1: the hardest that the action's key or any of its buttons is pressed.
    fn strength(&self, action: Action) -> f32 {
        let by_key = f32::from(self.key_held(self.settings.key(action)));
        let Some(button) = action.binding().button else {
            return by_key;
        };
        let by_gamepads = self.gamepads.iter().filter_map(|pad| pad.get(button));
        by_gamepads.fold(by_key, f32::max)
    }

    fn action_tapped(&self, action: Action) -> bool {
        let button = action.binding().button;
        self.key_tapped(self.settings.key(action))
            || button.is_some_and(|button| self.button_tapped(button))
    }

    fn button_tapped(&self, button: GamepadButton) -> bool {
        self.gamepads.iter().any(|pad| pad.just_pressed(button))
    }

    fn key_tapped(&self, key: KeyCode) -> bool {
        self.listening && self.keys.just_pressed(key)
    }

    /// A key that went down and up within one frame counts as held for that frame.
    fn key_held(&self, key: KeyCode) -> bool {
        self.key_tapped(key) || (self.listening && self.keys.pressed(key))
    }

    fn is_unbound(&self, key: KeyCode) -> bool {
        Action::all().all(|action| self.settings.key(action) != key)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use bevy::ecs::system::RunSystemOnce;

    #[test]
    fn a_gamepad_and_a_rebound_key_reach_the_intent() {
        let mut pad = Gamepad::default();
        pad.analog_mut().set(GamepadAxis::LeftStickY, 0.5);
        pad.analog_mut().set(GamepadButton::RightTrigger2, 0.25);
        pad.digital_mut().press(GamepadButton::South);
        let mut keys = ButtonInput::default();
        keys.press(KeyCode::KeyD);
        let mut settings = Stored::<Settings>::open(None, &mut Vec::new());
        settings.value.bind(Action::Left, KeyCode::KeyD);
        assert_eq!(settings.value.key(Action::Right), KeyCode::KeyA);
        let mut world = World::new();
        world.spawn(pad);
        world.insert_resource(keys);
        world.insert_resource(settings);
        world.init_resource::<Intent>();
        world.init_resource::<Rebinding>();
        world.init_resource::<EguiWantsInput>();
        world.init_resource::<Time<Real>>();
        world.run_system_once(read).unwrap();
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
