//! The hazard and hillshade around the place of interest, for the overlay and the small map.
//!
//! A square of ground is surveyed on a background thread, and again whenever the place that is
//! wanted strays from its middle. The last survey stays on show meanwhile.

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

/// Samples along a side of a survey.
const SIZE: usize = 256;
/// Floats in the shader's buffer before the samples.
const HEADER_FLOATS: usize = 12;
pub const BYTES: usize = size_of::<f32>() * (HEADER_FLOATS + SIZE * SIZE);

/// A survey serves until the place wanted is this share of its width from its centre.
const MOST_DRIFT: f64 = 0.1;
/// A view's samples are about this many times closer together than the ground is far.
const SAMPLES_PER_DISTANCE: f64 = 200.0;
/// The limits of a view's spacing, in metres.
const FINEST_SPACING: f64 = 0.5;
const COARSEST_SPACING: f64 = 4096.0;

pub struct Survey {
    pub centre: DVec3,
    pub site: Site,
    /// Metres between samples.
    pub spacing: f64,
    /// Samples along a side.
    pub size: usize,
    pub hazard: Vec<f32>,
    pub hillshade: Vec<f32>,
    moon: Arc<Moon>,
}

impl Survey {
    fn serves(&self, moon: &Arc<Moon>, centre: DVec3, spacing: f64) -> bool {
        Arc::ptr_eq(&self.moon, moon)
            && self.spacing == spacing
            && self.centre.distance(centre) < MOST_DRIFT * SIZE as f64 * spacing
    }

    /// `HazardMap` in shaders/terrain.wgsl.
    fn to_shader_bytes(&self, origin: &Origin) -> Vec<u8> {
        let header = [
            (self.centre - origin.0).extend(SIZE as f64),
            self.site.east().extend(self.spacing),
            self.site.north().extend(0.0),
        ];
        let mut floats: Vec<f32> = Vec::with_capacity(HEADER_FLOATS + self.hazard.len());
        for row in header {
            floats.extend(row.as_vec4().to_array());
        }
        floats.extend(&self.hazard);
        bytemuck::cast_slice(&floats).to_vec()
    }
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
        let ideal = focus.distance(viewpoint.position) / SAMPLES_PER_DISTANCE;
        let ideal = ideal.clamp(FINEST_SPACING, COARSEST_SPACING);
        // A power of two, so that not every move of the camera calls for a new survey.
        let spacing = ideal.log2().ceil().exp2();
        (focus, spacing)
    }

    pub fn is_busy(&self) -> bool {
        self.job.is_running()
    }
}

/// Collects a finished survey, and begins another if one is needed.
pub fn update(mut map: ResMut<HazardMap>, stage: Res<Stage>, mut failures: ResMut<Failures>) {
    if let Some(survey) = map.job.succeeded(&mut failures) {
        map.unfinished = Weak::new();
        map.survey = Some(Arc::new(survey));
    }
    let Some((centre, spacing)) = map.wanted else {
        return;
    };
    let is_served = map
        .survey
        .as_ref()
        .is_some_and(|survey| survey.serves(stage.moon(), centre, spacing));
    let has_failed = map.unfinished.ptr_eq(&Arc::downgrade(stage.moon()));
    if !map.is_busy() && !has_failed && !is_served {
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

/// Sends the survey to the shader when it is new or the origin has moved.
pub fn write(
    map: Res<HazardMap>,
    origin: Res<Origin>,
    shared: Res<SharedData>,
    mut buffers: ResMut<Assets<ShaderBuffer>>,
    mut written: Local<Weak<Survey>>,
) {
    let Some(survey) = &map.survey else { return };
    let is_new = !written.ptr_eq(&Arc::downgrade(survey));
    *written = Arc::downgrade(survey);
    if (is_new || origin.is_changed())
        && let Some(mut buffer) = buffers.get_mut(&shared.hazard)
    {
        buffer.data = Some(survey.to_shader_bytes(&origin));
    }
}
