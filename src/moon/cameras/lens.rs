//! Keeps Bevy's camera and its [`Viewpoint`] in step.

use super::origin::Origin;
use super::slot::Slot;
use super::viewpoint::Viewpoint;
use bevy::prelude::*;

/// Nothing further is drawn, in metres.
const FAR: f32 = 1e9;

/// Gives each viewpoint the shape of its picture, and resets one that no picture can be taken from.
pub fn fit(mut cameras: Query<(&Camera, &mut Viewpoint), With<Slot>>) {
    for (camera, mut viewpoint) in &mut cameras {
        let mut fitted = *viewpoint;
        if !fitted.is_sound() {
            warn_once!("no picture can be taken from {fitted:?}, so it was reset");
            fitted = Viewpoint::default();
        }
        if let Some(size) = camera.physical_viewport_size() {
            let size = size.max(UVec2::ONE);
            fitted.aspect = f64::from(size.x) / f64::from(size.y);
            fitted.rows = size.y;
        }
        viewpoint.set_if_neq(fitted);
    }
}

pub fn aim(mut cameras: Query<(&Viewpoint, &Origin, &mut Transform, &mut Projection), With<Slot>>) {
    for (viewpoint, origin, mut transform, mut projection) in &mut cameras {
        transform.translation = origin.to_world(viewpoint.position);
        transform.rotation = viewpoint.rotation.as_quat();
        let present = match &*projection {
            Projection::Perspective(present) => present.clone(),
            _ => default(),
        };
        *projection = Projection::Perspective(PerspectiveProjection {
            fov: viewpoint.field_of_view as f32,
            aspect_ratio: viewpoint.aspect as f32,
            far: FAR,
            ..present
        });
    }
}
