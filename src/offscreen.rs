//! The game's renderer with no window, for pictures, benchmarks and tests.
//!
//! The app is stepped by hand and draws into an image. Its camera is off until the ground has
//! streamed in, because a software adapter draws slowly.

use crate::craft::{ModelFailure, Pose, Shown};
use crate::main_camera::MainCamera;
use crate::scene::{base_plugins, scene_plugin};
use anyhow::{Result, bail};
use bevy::app::PluginGroupBuilder;
use bevy::asset::RenderAssetUsages;
use bevy::camera::RenderTarget;
use bevy::prelude::*;
use bevy::render::RenderPlugin;
use bevy::render::pipelined_rendering::PipelinedRenderingPlugin;
use bevy::render::render_resource::{
    Extent3d, PollType, TextureDimension, TextureFormat, TextureUsages,
};
use bevy::render::renderer::RenderDevice;
use bevy::render::settings::WgpuSettings;
use bevy::render::view::screenshot::{Screenshot, ScreenshotCaptured};
use bevy::window::ExitCondition;
use lowgate::moon::{Detail, Ground, HazardMap, MoonFailure, Quality, Streaming, Sun};
use std::sync::mpsc;
use std::time::{Duration, Instant};

const LONGEST_SETTLING: Duration = Duration::from_secs(300);
/// The pause between frames while settling, which leaves the cores to the tile workers.
const SETTLING_PAUSE: Duration = Duration::from_millis(25);
/// In pixels. Even a view that is not drawn needs a size, by which its detail is chosen.
const UNDRAWN_SIZE: UVec2 = UVec2::new(1280, 720);
/// Materials and shadow maps are ready a frame after the camera is.
const WARM_UP_FRAMES: usize = 2;
/// How many frames a picture is given to come back from the adapter, and the wait after each.
const READBACK_FRAMES: usize = 2000;
const READBACK_PAUSE: Duration = Duration::from_millis(5);

pub struct Offscreen {
    pub app: App,
    camera: Entity,
    pub target: Handle<Image>,
}

/// Bevy's plugins for an app that is stepped by hand, with no display, sound or gamepad.
pub fn plugins(draws: bool) -> PluginGroupBuilder {
    let settings = if draws {
        default()
    } else {
        WgpuSettings {
            backends: None,
            ..default()
        }
    };
    let plugins = base_plugins()
        .set(RenderPlugin {
            render_creation: settings.into(),
            synchronous_pipeline_compilation: true,
            ..default()
        })
        .disable::<bevy::winit::WinitPlugin>()
        .disable::<bevy::audio::AudioPlugin>()
        .disable::<bevy::gilrs::GilrsPlugin>()
        .disable::<bevy::app::TerminalCtrlCHandlerPlugin>()
        .disable::<PipelinedRenderingPlugin>();
    // Bevy logs an error for each plugin that finds no renderer.
    if draws && !cfg!(test) {
        plugins
    } else {
        plugins.disable::<bevy::log::LogPlugin>()
    }
}

impl Offscreen {
    /// With no `size`, nothing is drawn and no adapter is needed: only the main thread's work is left.
    pub fn new(
        ground: Ground,
        sun: Sun,
        quality: Quality,
        streaming: Streaming,
        size: Option<UVec2>,
    ) -> Self {
        let no_window = WindowPlugin {
            primary_window: None,
            exit_condition: ExitCondition::DontExit,
            ..default()
        };
        let mut app = App::new();
        app.add_plugins(plugins(size.is_some()).set(no_window));
        app.insert_resource(ground)
            .insert_resource(sun)
            .insert_resource(quality)
            .insert_resource(streaming)
            .add_plugins(scene_plugin);

        let size = size.unwrap_or(UNDRAWN_SIZE);
        let world = app.world_mut();
        let target = world.add_asset(blank_image(size));
        let mut cameras = world.query_filtered::<Entity, With<MainCamera>>();
        let camera = cameras.single(world).expect("the scene has a main camera");
        world
            .entity_mut(camera)
            .insert(RenderTarget::from(target.clone()));
        app.finish();
        app.cleanup();
        Self {
            app,
            camera,
            target,
        }
    }

    pub fn camera(&mut self) -> EntityWorldMut<'_> {
        self.app.world_mut().entity_mut(self.camera)
    }

    /// A component that the Moon's plugins give to every camera.
    pub fn of_camera<T: Component>(&self) -> &T {
        let component = self.app.world().get(self.camera);
        component.expect("every Moon camera has this")
    }

    pub fn get<T: Resource<Mutability = bevy::ecs::component::Mutable>>(&mut self) -> Mut<'_, T> {
        self.app.world_mut().resource_mut::<T>()
    }

    /// One frame, drawn to the end.
    pub fn frame(&mut self) {
        self.app.update();
        if let Some(device) = self.app.world().get_resource::<RenderDevice>() {
            drop(device.poll(PollType::wait_indefinitely()));
        }
    }

    /// Fails if a tile or the hazard map could not be made.
    pub fn check_background_work(&mut self) -> Result<()> {
        match self.get::<Messages<MoonFailure>>().drain().next() {
            Some(failure) => Err(failure.into()),
            None => Ok(()),
        }
    }

    fn is_settled(&mut self) -> bool {
        let world = self.app.world_mut();
        let mut cameras = world.query::<(&Detail, &HazardMap)>();
        cameras
            .iter(world)
            .all(|(detail, hazards)| detail.is_settled() && !hazards.is_busy())
    }

    fn set_camera_active(&mut self, active: bool) {
        let world = self.app.world_mut();
        for mut camera in world.query::<&mut Camera>().iter_mut(world) {
            camera.is_active = active;
        }
    }

    /// Takes the vehicle through `poses` without drawing, and leaves it in the last. It fails if the
    /// vehicle's model cannot be read.
    pub fn act_out(&mut self, poses: impl IntoIterator<Item = Pose>) -> Result<()> {
        self.set_camera_active(false);
        for pose in poses {
            self.get::<Shown>().0 = Some(pose);
            self.frame();
            if let Some(failure) = self.get::<Messages<ModelFailure>>().drain().next() {
                return Err(failure.0);
            }
        }
        // Otherwise wheels would turn and dust would blow for as long as the ground took to stream.
        if let Some(pose) = &mut self.get::<Shown>().0 {
            pose.elapsed = 0.0;
        }
        Ok(())
    }

    /// Waits, without drawing, for all the detail that the views want.
    pub fn settle(&mut self) -> Result<()> {
        let begun = Instant::now();
        self.set_camera_active(false);
        loop {
            self.frame();
            self.check_background_work()?;
            if self.is_settled() {
                self.set_camera_active(true);
                return Ok(());
            }
            if begun.elapsed() > LONGEST_SETTLING {
                bail!(
                    "the ground was still streaming after {LONGEST_SETTLING:?}; try a lower --quality"
                );
            }
            std::thread::sleep(SETTLING_PAUSE);
        }
    }

    /// The settled picture as 8-bit RGB.
    pub fn picture(&mut self) -> Result<Vec<u8>> {
        self.settle()?;
        for _ in 0..WARM_UP_FRAMES {
            self.frame();
        }
        let screenshot = self.ask_for_screenshot();
        self.frame();
        if self.app.should_exit().is_some() {
            bail!(
                "the graphics adapter could not draw the picture; try a smaller --size or a lower --quality"
            );
        }
        self.set_camera_active(false);
        for _ in 0..READBACK_FRAMES {
            self.frame();
            if let Ok(image) = screenshot.recv_timeout(READBACK_PAUSE) {
                return rgb(image);
            }
        }
        bail!("the graphics adapter returned no picture; try a smaller --size")
    }

    fn ask_for_screenshot(&mut self) -> mpsc::Receiver<Image> {
        let (sender, receiver) = mpsc::channel();
        self.app
            .world_mut()
            .spawn(Screenshot::image(self.target.clone()))
            .observe(move |taken: On<ScreenshotCaptured>| drop(sender.send(taken.image.clone())));
        receiver
    }
}

/// An image to draw into, in place of a window.
pub fn blank_image(size: UVec2) -> Image {
    let extent = Extent3d {
        width: size.x,
        height: size.y,
        depth_or_array_layers: 1,
    };
    let mut image = Image::new_uninit(
        extent,
        TextureDimension::D2,
        TextureFormat::Rgba8UnormSrgb,
        RenderAssetUsages::default(),
    );
    image.texture_descriptor.usage |= TextureUsages::RENDER_ATTACHMENT;
    image
}

pub fn rgb(image: Image) -> Result<Vec<u8>> {
    Ok(image.try_into_dynamic()?.into_rgb8().into_raw())
}
