//! Takes a photograph with a second camera, which has its own size and so its own, finer ground.
//!
//! That camera waits unseen for its tiles, draws a few frames, and goes. The file is then written
//! in the background.

use crate::game::notices::Notices;
use crate::game::store::save_picture;
use crate::job::Job;
use crate::main_camera::OfMainCamera;
use crate::offscreen::blank_image;
use bevy::camera::RenderTarget;
use bevy::prelude::*;
use bevy::render::view::screenshot::{Screenshot, ScreenshotCaptured};
use lowgate::moon::{DebugView, Detail, ExposureBias, HazardMap, MoonCamera, Viewpoint};

/// Tiles and rocks have faded in this many seconds after the last has come.
const FADING_SECONDS: f32 = 0.6;
/// Materials and shadow maps are ready this many frames after the camera is turned on.
const WARM_UP_FRAMES: u32 = 3;

#[derive(Resource, Default)]
pub struct Capture {
    stage: Stage,
    saving: Job<String>,
}

#[derive(Default)]
enum Stage {
    #[default]
    Idle,
    /// In pixels.
    Ordered(UVec2),
    Streaming {
        camera: Entity,
        settled_seconds: f32,
    },
    Drawing {
        camera: Entity,
        frames: u32,
    },
    ReadingBack,
}

impl Capture {
    pub fn order(&mut self, size: UVec2) {
        if !self.is_busy() {
            self.stage = Stage::Ordered(size);
        }
    }

    /// Sends its camera away, whether or not it has taken the picture.
    pub fn end_exposure(&mut self, commands: &mut Commands) {
        if let Stage::Streaming { camera, .. } | Stage::Drawing { camera, .. } = self.stage {
            commands.entity(camera).despawn();
        }
        self.stage = Stage::Idle;
    }

    /// Whether the scene must stay as it is.
    pub fn is_exposing(&self) -> bool {
        !matches!(self.stage, Stage::Idle)
    }

    pub fn is_busy(&self) -> bool {
        self.is_exposing() || self.saving.is_running()
    }
}

pub fn advance(
    mut commands: Commands,
    mut capture: ResMut<Capture>,
    main: OfMainCamera<(&Viewpoint, &DebugView, Option<&ExposureBias>)>,
    mut cameras: Query<(&mut Camera, &RenderTarget, &Detail, &HazardMap)>,
    mut images: ResMut<Assets<Image>>,
    mut notices: ResMut<Notices>,
    time: Res<Time<Real>>,
) -> Result {
    if let Some(result) = capture.saving.finished() {
        notices.report(result);
    }
    match &mut capture.stage {
        Stage::Idle | Stage::ReadingBack => {}
        &mut Stage::Ordered(size) => {
            let (&viewpoint, &view, bias) = *main;
            let settings = (viewpoint, view, bias.copied().unwrap_or_default());
            let target = RenderTarget::from(images.add(blank_image(size)));
            let camera = commands.spawn((MoonCamera, unseen(), target, settings));
            capture.stage = Stage::Streaming {
                camera: camera.id(),
                settled_seconds: 0.0,
            };
        }
        Stage::Streaming {
            camera,
            settled_seconds,
        } => {
            let camera = *camera;
            let (mut switch, _, detail, hazards) = cameras.get_mut(camera)?;
            if detail.is_settled() && !hazards.is_busy() {
                *settled_seconds += time.delta_secs();
            }
            if *settled_seconds > FADING_SECONDS {
                switch.is_active = true;
                capture.stage = Stage::Drawing { camera, frames: 0 };
            }
        }
        Stage::Drawing { camera, frames } => {
            let camera = *camera;
            *frames += 1;
            if *frames == WARM_UP_FRAMES {
                let (_, target, ..) = cameras.get(camera)?;
                commands.spawn(Screenshot(target.clone())).observe(keep);
            } else if *frames > WARM_UP_FRAMES {
                commands.entity(camera).despawn();
                capture.stage = Stage::ReadingBack;
            }
        }
    }
    Ok(())
}

fn unseen() -> Camera {
    Camera {
        is_active: false,
        ..default()
    }
}

fn keep(taken: On<ScreenshotCaptured>, mut capture: ResMut<Capture>, mut commands: Commands) {
    capture.end_exposure(&mut commands);
    let image = taken.image.clone();
    capture
        .saving
        .start("saving the photograph", || save_picture(image));
}
