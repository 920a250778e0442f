//! The game's renderer with no window, stepped by hand.

use crate::craft::{Pose, Shown};
use crate::moon::jobs::Failures;
use crate::moon::quality::Quality;
use crate::moon::shading::{HazardMap, Look};
use crate::moon::stage::{Stage, Viewpoint};
use crate::moon::streaming::{Drawn, Streaming};
use crate::scene::{base_plugins, scene_plugin};
use anyhow::{Context, Result, bail};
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
use std::sync::mpsc;
use std::time::{Duration, Instant};

const LONGEST_SETTLING: Duration = Duration::from_secs(300);

pub struct Offscreen {
    pub app: App,
    target: Handle<Image>,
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
    pub fn new(stage: Stage, quality: Quality, streaming: Streaming, size: Option<UVec2>) -> Self {
        let no_window = WindowPlugin {
            primary_window: None,
            exit_condition: ExitCondition::DontExit,
            ..default()
        };
        let mut app = App::new();
        app.add_plugins(plugins(size.is_some()).set(no_window));
        app.insert_resource(stage)
            .insert_resource(quality)
            .insert_resource(streaming)
            .add_plugins(scene_plugin);

        let size = size.unwrap_or(UVec2::new(1920, 1080));
        let mut image = Image::new_uninit(
            Extent3d {
                width: size.x,
                height: size.y,
                depth_or_array_layers: 1,
            },
            TextureDimension::D2,
            TextureFormat::Rgba8UnormSrgb,
            RenderAssetUsages::default(),
        );
        image.texture_descriptor.usage |= TextureUsages::RENDER_ATTACHMENT;
        let target = app.world_mut().add_asset(image);
        let handle = target.clone();
        app.add_systems(
            Startup,
            move |mut commands: Commands, camera: Single<Entity, With<Camera3d>>| {
                commands
                    .entity(*camera)
                    .insert(RenderTarget::from(handle.clone()));
            },
        );
        app.world_mut().resource_mut::<Viewpoint>().aspect = f64::from(size.x) / f64::from(size.y);
        app.world_mut().resource_mut::<Look>().stopped_at = Some(100.0);
        app.finish();
        app.cleanup();
        Self { app, target }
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
        self.get::<Failures>().0.pop().map_or(Ok(()), Err)
    }

    fn set_camera_active(&mut self, active: bool) {
        let world = self.app.world_mut();
        world
            .query::<&mut Camera>()
            .iter_mut(world)
            .for_each(|mut camera| camera.is_active = active);
    }

    fn stop_drawing(&mut self) {
        self.app
            .add_systems(PostStartup, |mut camera: Single<&mut Camera>| {
                camera.is_active = false
            });
        self.set_camera_active(false);
    }

    /// Takes the vehicle through `poses` without drawing, and leaves it in the last.
    pub fn act_out(&mut self, poses: impl IntoIterator<Item = Pose>) {
        self.stop_drawing();
        for pose in poses {
            self.get::<Shown>().0 = Some(pose);
            self.frame();
        }
    }

    /// Waits, without drawing, for all the detail that the view wants.
    pub fn settle(&mut self) -> Result<()> {
        let begun = Instant::now();
        self.stop_drawing();
        loop {
            self.frame();
            self.check_background_work()?;
            if self.get::<Drawn>().is_settled() && !self.get::<HazardMap>().is_busy() {
                self.set_camera_active(true);
                return Ok(());
            }
            if begun.elapsed() > LONGEST_SETTLING {
                bail!(
                    "the ground was still streaming after {LONGEST_SETTLING:?}; try a lower --quality"
                );
            }
            std::thread::sleep(Duration::from_millis(25));
        }
    }

    /// The settled picture as 8-bit RGB.
    pub fn picture(&mut self) -> Result<Vec<u8>> {
        self.settle()?;
        // Materials and shadow maps are ready a frame after the camera is.
        (0..2).for_each(|_| self.frame());
        let (sender, receiver) = mpsc::channel();
        self.app
            .world_mut()
            .spawn(Screenshot::image(self.target.clone()))
            .observe(move |taken: On<ScreenshotCaptured>| drop(sender.send(taken.image.clone())));
        self.frame();
        if self.app.should_exit().is_some() {
            bail!(
                "the graphics adapter could not draw the picture; try a smaller --size or a lower --quality"
            );
        }
        self.set_camera_active(false);
        let image = (0..2000).find_map(|_| {
            self.frame();
            receiver.recv_timeout(Duration::from_millis(5)).ok()
        });
        rgb(image.context("the graphics adapter returned no picture; try a smaller --size")?)
    }
}

pub fn rgb(image: Image) -> Result<Vec<u8>> {
    Ok(image.try_into_dynamic()?.into_rgb8().into_raw())
}
