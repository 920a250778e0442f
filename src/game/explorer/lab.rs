//! The terrain lab: a world being edited, and the background work that follows from it.
//!
//! The panel only edits `Lab::world`. Each frame, that is compared with what the Moon was last asked
//! to show, and a new Moon is built in the background if the two differ.

use super::lab_history::History;
use super::travel::go_to;
use crate::game::camera::FreeCamera;
use crate::game::clock::Clock;
use crate::game::launch::Launch;
use crate::game::notices::Notices;
use crate::job::Job;
use bevy::prelude::*;
use lowgate::moon::{Ground, Sun};
use lowgate_terrain::export::Export;
use lowgate_terrain::stats::Roughness;
use lowgate_terrain::{Moon, PlacedCrater, Result, Site, World};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

/// The tables of a world file that have an `enabled` key.
pub const LAYERS: [&str; 7] = [
    "relief",
    "craters",
    "cracks",
    "fbm",
    "ridged",
    "micro_craters",
    "rocks",
];

const DEFAULT_PATH: &str = "world.toml";

#[derive(Resource, Default)]
pub struct Lab {
    pub open: bool,
    pub world: World,
    pub history: History,
    /// The one layer on show, if the others are hidden. It is not saved.
    pub alone: Option<&'static str>,
    pub path: String,
    pub statistics: Option<Roughness>,
    staged: Option<Staged>,
    watched: Option<WatchedFile>,
    building: Job<Moon>,
    measuring: Job<Roughness>,
    exporting: Job<PathBuf>,
}

/// The settings that the Moon was last asked to show.
struct Staged {
    world: World,
    alone: Option<&'static str>,
}

/// The world file that was last loaded or saved.
struct WatchedFile {
    path: PathBuf,
    modified: Option<SystemTime>,
}

impl WatchedFile {
    /// A file that has gone missing does not count, because an editor may be replacing it.
    fn has_changed(&self) -> bool {
        let now = modified(&self.path);
        now.is_some() && now != self.modified
    }
}

fn modified(path: &Path) -> Option<SystemTime> {
    path.metadata().ok()?.modified().ok()
}

impl Lab {
    /// Whether the Moon on show is not yet the one that is being edited.
    pub fn is_building(&self) -> bool {
        self.building.is_running() || !self.is_staged()
    }

    pub fn is_measuring_or_exporting(&self) -> bool {
        self.measuring.is_running() || self.exporting.is_running()
    }

    /// The first time that it is needed, the lab starts from the command line's world.
    pub(super) fn adopt(&mut self, launch: &Launch) {
        if !self.path.is_empty() {
            return;
        }
        self.world = launch.moon.world().clone();
        self.history.note(&self.world);
        match &launch.world_file {
            Some(path) => {
                self.path = path.display().to_string();
                self.watch();
            }
            None => self.path = DEFAULT_PATH.into(),
        }
    }

    pub fn dig(&mut self, site: Site, radius: f64) {
        self.world.crater.push(PlacedCrater::new(site, radius));
    }

    fn watch(&mut self) {
        let path = PathBuf::from(&self.path);
        let modified = modified(&path);
        self.watched = Some(WatchedFile { path, modified });
    }

    pub fn load(&mut self) -> Result<()> {
        self.watch();
        self.world = World::load(&self.path)?;
        Ok(())
    }

    /// A file that is not the one being edited is not overwritten.
    pub fn save(&mut self) -> Result<()> {
        let path = Path::new(&self.path);
        let is_being_edited = self.watched.as_ref().is_some_and(|file| file.path == path);
        if path.exists() && !is_being_edited {
            lowgate_terrain::refuse!(
                "{} exists already; load it first, or choose another name",
                self.path
            );
        }
        self.world.save(&self.path)?;
        self.watch();
        Ok(())
    }

    pub fn measure(&mut self, moon: Arc<Moon>, site: Site) {
        let mut export = Export::default();
        export.site = site;
        let measure = move || {
            let heights = export.values(&moon)?;
            Ok(Roughness::measure(&heights, export.size, export.spacing)?)
        };
        self.measuring.start("measuring the roughness", measure);
    }

    pub fn export(&mut self, moon: Arc<Moon>, export: Export, path: PathBuf) {
        self.exporting.start("exporting the ground", move || {
            export.write(&moon, &path, &|_| ())?;
            Ok(path)
        });
    }

    fn shown_world(&self) -> Result<World> {
        let mut table = self.world.to_table();
        if let Some(alone) = self.alone {
            for layer in LAYERS {
                table[layer]["enabled"] = (layer == alone).into();
            }
        }
        World::from_table(table)
    }

    fn reload_if_file_changed(&mut self, notices: &mut Notices) {
        if let Some(file) = &self.watched
            && file.has_changed()
        {
            self.path = file.path.display().to_string();
            notices.report(self.load().map(|()| format!("Reloaded {}", self.path)));
        }
    }

    fn is_staged(&self) -> bool {
        self.staged
            .as_ref()
            .is_some_and(|staged| staged.world == self.world && staged.alone == self.alone)
    }

    /// One Moon is built at a time. Edits made meanwhile go into the next.
    fn rebuild_if_edited(&mut self, ground: &Ground, notices: &mut Notices) {
        if self.is_staged() || self.building.is_running() {
            return;
        }
        self.staged = Some(Staged {
            world: self.world.clone(),
            alone: self.alone,
        });
        match self.shown_world() {
            Ok(world) if *ground.moon().world() == world => {}
            Ok(world) => {
                let build = || Ok(Moon::new(world)?);
                self.building.start("building the Moon", build);
            }
            Err(error) => notices.problem(error.to_string()),
        }
    }

    fn collect_measurement(&mut self, notices: &mut Notices) {
        match self.measuring.finished() {
            Some(Ok(statistics)) => self.statistics = Some(statistics),
            Some(Err(error)) => notices.problem(error.to_string()),
            None => {}
        }
    }

    fn collect_export(&mut self, notices: &mut Notices) {
        if let Some(result) = self.exporting.finished() {
            notices.report(result.map(|path| format!("Exported {}", path.display())));
        }
    }
}

pub fn open(mut lab: ResMut<Lab>, launch: Res<Launch>) {
    lab.adopt(&launch);
    lab.staged = None;
}

pub fn update(
    mut lab: ResMut<Lab>,
    mut ground: ResMut<Ground>,
    mut sun: ResMut<Sun>,
    clock: Res<Clock>,
    mut notices: ResMut<Notices>,
    mut camera: ResMut<FreeCamera>,
    mouse: Res<ButtonInput<MouseButton>>,
) {
    // All of one drag on a slider is one step to undo.
    if !mouse.pressed(MouseButton::Left) {
        let Lab { history, world, .. } = &mut *lab;
        history.note(world);
    }
    lab.reload_if_file_changed(&mut notices);
    match lab.building.finished() {
        Some(Ok(moon)) => put_on_show(moon, &mut ground, &mut sun, &clock, &mut camera),
        Some(Err(error)) => {
            notices.problem(error.to_string());
            // A file that cannot be read would spoil every later build too.
            lab.world.dem = ground.moon().world().dem.clone();
            lab.world.albedo = ground.moon().world().albedo.clone();
        }
        None => {}
    }
    lab.rebuild_if_edited(&ground, &mut notices);
    lab.collect_measurement(&mut notices);
    lab.collect_export(&mut notices);
}

/// Shows a new Moon, and flies to its measured ground if that is new too.
fn put_on_show(
    moon: Moon,
    ground: &mut Ground,
    sun: &mut Sun,
    clock: &Clock,
    camera: &mut FreeCamera,
) {
    let old_site = ground.moon().measured_site();
    let new_site = moon.measured_site();
    let old_height = ground.clearance(camera.position);
    ground.set_moon(&Arc::new(moon));

    // The camera keeps its height over ground that has moved.
    let gained = ground.clearance(camera.position) - old_height;
    camera.position -= camera.position.normalize() * gained;

    if let Some(site) = new_site
        && new_site != old_site
    {
        go_to(&site, camera, ground, sun, clock);
    }
}
