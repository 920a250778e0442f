//! What can be asked for with a key or a button, and the default for each.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

pub struct Binding {
    pub label: &'static str,
    pub key: KeyCode,
    pub button: Option<GamepadButton>,
}

macro_rules! actions {
    ($($action:ident $label:literal $key:ident $($button:ident)?,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
        #[serde(rename_all = "snake_case")]
        pub enum Action { $($action,)* }

        impl Action {
            pub fn all() -> impl Iterator<Item = Self> {
                [$(Self::$action,)*].into_iter()
            }

            pub fn binding(self) -> Binding {
                match self {
                    $(Self::$action => Binding { label: $label, key: KeyCode::$key, button: None$(.or(Some(GamepadButton::$button)))? },)*
                }
            }
        }
    };
}

actions! {
    Forward "Lean forward" KeyW,
    Back "Lean back" KeyS,
    Left "Lean left" KeyA,
    Right "Lean right" KeyD,
    TurnLeft "Turn left" KeyQ LeftTrigger,
    TurnRight "Turn right" KeyE RightTrigger,
    Up "Sink less" Space RightTrigger2,
    Down "Sink more" ShiftLeft LeftTrigger2,
    Hover "Stop and hover" KeyH South,
    Manual "Full manual" KeyM,
    Autopilot "Autopilot" KeyT West,
    Camera "Camera" KeyC North,
    Lamp "Landing light" KeyF LeftThumb,
    Hazards "Hazard overlay" KeyG East,
    Map "Map" KeyN RightThumb,
    MarkerAhead "Marker ahead" KeyI DPadUp,
    MarkerBack "Marker back" KeyK DPadDown,
    MarkerLeft "Marker left" KeyJ DPadLeft,
    MarkerRight "Marker right" KeyL DPadRight,
    Slower "Less time warp" Comma,
    Faster "More time warp" Period,
    Pause "Pause" KeyP Start,
    Restart "Restart" KeyR Select,
    Help "Key help" F1,
    DebugPanel "Debug panel" F3,
    Screenshot "Screenshot" F12,
    HidePanels "Hide the panels" F2,
    Photo "Photo mode" F4,
    LongerLens "Longer lens" Equal,
    WiderLens "Wider lens" Minus,
}
