//! The terrain lab: a world being edited, and the background work that follows from it.

use super::travel::go_to;
use crate::game::camera::FreeCamera;
use crate::game::launch::Launch;
use crate::game::notices::Notices;
use crate::game::screen::Screen;
use crate::moon::jobs::Job;
use crate::moon::stage::Stage;
use bevy::prelude::*;
use lowgate_terrain::export::Export;
use lowgate_terrain::internal::PlacedCrater;
use lowgate_terrain::stats::Roughness;
use lowgate_terrain::{ElevationFile, Moon, Result, Site, World};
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

#[derive(Resource, Default)]
pub struct Lab {
    pub open: bool,
    pub world: World,
    /// The one layer on show, if the others are hidden. It is not saved.
    pub alone: Option<&'static str>,
    pub path: String,
    pub statistics: Option<Roughness>,
    /// The settings that the stage was last asked to show.
    staged: Option<(World, Option<&'static str>)>,
    watched: Option<(PathBuf, Option<SystemTime>)>,
    building: Job<Moon>,
    measuring: Job<Roughness>,
    exporting: Job<PathBuf>,
}

fn modified(path: &Path) -> Option<SystemTime> {
    path.metadata().ok()?.modified().ok()
}

impl Lab {
    pub fn is_busy(&self) -> bool {
        self.building.is_running() || self.measuring.is_running() || self.exporting.is_running()
    }

    /// The first time that it is needed, the lab starts from the command line's world.
    fn adopt(&mut self, launch: &Launch) {
        if self.path.is_empty() {
            self.path = launch
                .world_file
                .as_ref()
                .map_or("world.toml".into(), |path| path.display().to_string());
            self.world = launch.moon.world().clone();
            launch.world_file.iter().for_each(|_| self.watch());
        }
    }

    pub fn dig(&mut self, site: Site, radius: f64) {
        self.world.crater.push(PlacedCrater::new(site, radius));
    }

    fn watch(&mut self) {
        self.watched = Some((self.path.clone().into(), modified(Path::new(&self.path))));
    }

    pub fn load(&mut self) -> Result<()> {
        self.watch();
        self.world = World::load(&self.path)?;
        Ok(())
    }

    /// A file that is not the one being edited is not overwritten.
    pub fn save(&mut self) -> Result<()> {
        if Path::new(&self.path).exists()
            && self
                .watched
                .as_ref()
                .is_none_or(|watched| watched.0 != Path::new(&self.path))
        {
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
            Ok(Roughness::measure(
                &export.values(&moon)?,
                export.size,
                export.spacing,
            )?)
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
}

pub fn open(mut lab: ResMut<Lab>, launch: Res<Launch>) {
    lab.adopt(&launch);
    lab.staged = None;
}

pub fn update(
    mut lab: ResMut<Lab>,
    mut stage: ResMut<Stage>,
    mut notices: ResMut<Notices>,
    mut camera: ResMut<FreeCamera>,
) {
    if let Some((path, _)) = lab
        .watched
        .clone()
        .filter(|(path, seen)| modified(path).is_some_and(|now| Some(now) != *seen))
    {
        lab.path = path.display().to_string();
        notices.report(lab.load().map(|()| format!("Reloaded {}", path.display())));
    }
    match lab.building.finished() {
        Some(Ok(moon)) => {
            let (site, height) = (
                moon.measured_site()
                    .filter(|&site| Some(site) != stage.moon().measured_site()),
                stage.ground.clearance(camera.position),
            );
            stage.set_moon(&Arc::new(moon));
            // The camera keeps its height over ground that has moved.
            let rise = stage.ground.clearance(camera.position) - height;
            camera.position = camera.position - camera.position.normalize() * rise;
            site.iter()
                .for_each(|site| go_to(site, &mut camera, &mut stage));
        }
        Some(Err(error)) => {
            notices.problem(error.to_string());
            lab.world.dem = stage.moon().world().dem.clone();
        }
        None => {}
    }
    let changed = lab
        .staged
        .as_ref()
        .is_none_or(|(world, alone)| *world != lab.world || *alone != lab.alone);
    if changed && !lab.building.is_running() {
        lab.staged = Some((lab.world.clone(), lab.alone));
        match lab.shown_world() {
            Ok(world) if *stage.moon().world() != world => lab
                .building
                .start("building the Moon", || Ok(Moon::new(world)?)),
            Ok(_) => {}
            Err(error) => notices.problem(error.to_string()),
        }
    }
    match lab.measuring.finished() {
        Some(Ok(statistics)) => lab.statistics = Some(statistics),
        Some(Err(error)) => notices.problem(error.to_string()),
        None => {}
    }
    if let Some(result) = lab.exporting.finished() {
        notices.report(result.map(|path| format!("Exported {}", path.display())));
    }
}

/// A world file or an elevation model dropped on the window opens in the explorer.
pub fn accept_drops(
    mut drops: MessageReader<FileDragAndDrop>,
    mut lab: ResMut<Lab>,
    launch: Res<Launch>,
    mut notices: ResMut<Notices>,
    mut screen: ResMut<NextState<Screen>>,
) {
    for dropped in drops.read() {
        let FileDragAndDrop::DroppedFile { path_buf: path, .. } = dropped else {
            continue;
        };
        lab.adopt(&launch);
        if path
            .extension()
            .is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))
        {
            lab.path = path.display().to_string();
            notices.report(lab.load().map(|()| format!("Loaded {}", path.display())));
        } else {
            lab.world.dem.push(ElevationFile::new(path));
        }
        screen.as_mut().set_if_neq(Screen::Explore);
    }
}
