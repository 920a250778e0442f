//! The Moon as Bevy plugins: its ground and rocks, its light and sky, and colliders to stand on.
//!
//! | To | Use |
//! |-|-|
//! | Add it all, or a part | [`MoonPlugins`] |
//! | Choose the world, and ask about its ground | [`Ground`] |
//! | Light it | [`Sun`], [`Earth`], [`Firmament`] |
//! | Look at it | [`MoonCamera`], [`Viewpoint`], [`DebugView`] |
//! | Trade detail for speed | [`Quality`], [`Streaming`], [`Detail`] |
//! | Put things on it | [`Placed`], [`MoonMaterials`] |
//! | Drop things on it | [`MoonBody`], [`PhysicsFrame`], [`Follows`] |

mod cameras;
mod colliders;
mod debug;
mod earth;
mod failure;
mod firmament;
mod ground;
mod picking;
mod plugins;
mod quality;
mod reach;
mod schedule;
mod settings;
mod shading;
mod streaming;
mod sun;

pub use cameras::{MoonCamera, Origin, Placed, Scenery, Viewpoint};
pub use colliders::{Follows, MoonBody, MoonCollidersPlugin, PhysicsFrame};
pub use debug::{DebugView, HazardMap, MoonDebugViewsPlugin, Survey, SurveyArea};
pub use earth::Earth;
pub use failure::MoonFailure;
pub use firmament::Firmament;
pub use ground::Ground;
pub use plugins::MoonPlugins;
pub use quality::Quality;
pub use schedule::MoonUpdate;
pub use settings::Streaming;
pub use shading::{
    Dust, Effect, EffectMaterial, ExposureBias, FixedExposure, MoonMaterials, MoonShadingPlugin,
    ObjectMaterial, VehicleLight,
};
pub use streaming::{Counters, Detail, FrozenDetail, MoonStreamingPlugin};
pub use sun::Sun;
