//! The hazard and hillshade around the place of interest, for the overlay and the small map.

use super::materials::SharedData;
use crate::moon::jobs::{Failures, Job};
use crate::moon::picking::focus;
use crate::moon::stage::{Origin, Stage, Viewpoint};
use bevy::math::DVec3;
use bevy::prelude::*;
use bevy::render::storage::ShaderBuffer;
use lowgate_terrain::export::{Export, Layer};
use lowgate_terrain::{Moon, Site};
use std::sync::{Arc, Weak};

const SIZE: usize = 256;
const HEADER: usize = 12;
pub const BYTES: usize = 4 * (HEADER + SIZE * SIZE);

pub struct Survey {
    pub centre: DVec3,
    pub site: Site,
    pub spacing: f64,
    pub size: usize,
    pub hazard: Vec<f32>,
    pub hillshade: Vec<f32>,
    moon: Arc<Moon>,
}

#[derive(Resource, Default)]
pub struct HazardMap {
    /// A point of the ground and a spacing, set by whoever shows the map.
    pub wanted: Option<(DVec3, f64)>,
    pub survey: Option<Arc<Survey>>,
    job: Job<Survey>,
    /// The Moon of the last survey that was begun. If that one failed, it is not tried again.
    unfinished: Weak<Moon>,
}

impl HazardMap {
    /// The place and spacing that cover the middle of a view.
    pub fn for_view(stage: &mut Stage, viewpoint: &Viewpoint) -> (DVec3, f64) {
        let focus = focus(stage, viewpoint);
        (
            focus,
            (focus.distance(viewpoint.position) / 200.0)
                .clamp(0.5, 4096.0)
                .log2()
                .ceil()
                .exp2(),
        )
    }

    pub fn is_busy(&self) -> bool {
        self.job.is_running()
    }
}

pub fn update(mut map: ResMut<HazardMap>, stage: Res<Stage>, mut failures: ResMut<Failures>) {
    if let Some(survey) = map.job.succeeded(&mut failures) {
        map.unfinished = Weak::new();
        map.survey = Some(Arc::new(survey));
    }
    let Some((centre, spacing)) = map.wanted else {
        return;
    };
    let current = |survey: &Arc<Survey>| {
        Arc::ptr_eq(&survey.moon, stage.moon())
            && survey.spacing == spacing
            && survey.centre.distance(centre) < 0.1 * SIZE as f64 * spacing
    };
    let has_failed = map.unfinished.ptr_eq(&Arc::downgrade(stage.moon()));
    if !map.is_busy() && !has_failed && !map.survey.as_ref().is_some_and(current) {
        let moon = stage.moon().clone();
        map.unfinished = Arc::downgrade(&moon);
        map.job
            .start("mapping hazards", move || survey(moon, centre, spacing));
    }
}

fn survey(moon: Arc<Moon>, centre: DVec3, spacing: f64) -> anyhow::Result<Survey> {
    let site = Site::beneath(centre);
    let values = |layer| {
        let mut export = Export::default();
        export.site = site;
        export.size = SIZE;
        export.spacing = spacing;
        export.rocks = true;
        export.layer = layer;
        export.values(&moon)
    };
    let hazard = values(Layer::Hazard)?;
    let hillshade = values(Layer::Hillshade)?;
    Ok(Survey {
        centre,
        site,
        spacing,
        size: SIZE,
        hazard,
        hillshade,
        moon,
    })
}

/// `HazardMap` in shaders/terrain.wgsl.
pub fn write(
    map: Res<HazardMap>,
    origin: Res<Origin>,
    shared: Res<SharedData>,
    mut buffers: ResMut<Assets<ShaderBuffer>>,
    mut written: Local<Weak<Survey>>,
) {
    let Some(survey) = &map.survey else { return };
    let centre = survey.centre - origin.0;
    let fresh = !std::mem::replace(&mut *written, Arc::downgrade(survey)).ptr_eq(&written);
    if (fresh || origin.is_changed())
        && let Some(mut buffer) = buffers.get_mut(&shared.hazard)
    {
        let header = [
            centre.extend(SIZE as f64),
            survey.site.east().extend(survey.spacing),
            survey.site.north().extend(0.0),
        ];
        let floats: Vec<f32> = header
            .iter()
            .flat_map(|row| row.as_vec4().to_array())
            .chain(survey.hazard.iter().copied())
            .collect();
        buffer.data = Some(bytemuck::cast_slice(&floats).to_vec());
    }
}
