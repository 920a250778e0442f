//! The names of the real Moon's places, written over the ground.
//!
//! A place is named while it looks neither tiny nor far larger than the picture, and is not behind
//! the limb. Those that look largest are written first, and a name that would touch one of them is
//! left out.

use crate::game::ui::Overlay;
use crate::game::ui::theme::{CYAN, GOLD, INK};
use crate::main_camera::OfMainCamera;
use bevy::math::DVec3;
use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use bevy_egui::{EguiContexts, egui};
use lowgate::moon::{Ground, Viewpoint};
use lowgate_terrain::Moon;
use lowgate_terrain::places::{self, Kind, Place};
use std::sync::{Arc, Weak};

const MOST_LABELS: usize = 16;
/// The points that are kept clear around a label.
const CLEARANCE: f32 = 10.0;
/// A place is named while its size is between these multiples of its distance.
const LEAST_APPARENT_SIZE: f64 = 0.022;
const MOST_APPARENT_SIZE: f64 = 2.5;
/// A landing has no size. It is named as if it were this many metres across, however near it is.
const LANDING_SIZE: f64 = 25e3;
/// A basin counts for this share of its size, so that the mare within it is named first.
const BASIN_SHARE: f64 = 0.3;
/// A place that is seen edge on still counts for this share of its size, as it has relief.
const EDGE_ON_SHARE: f64 = 0.3;
/// A place's height is sampled at this share of its size.
const HEIGHT_SPACING: f64 = 0.02;
/// The limb is that of a ball this many metres below the place or the camera, whichever is lower.
const LIMB_DEPTH: f64 = 200.0;

#[derive(Resource)]
pub struct Labels {
    pub are_on: bool,
    /// The names that were written in the last frame.
    pub written: Vec<&'static str>,
    /// The Moon that `points` lie on.
    moon: Weak<Moon>,
    /// Each place's middle, on the ground, once it has been needed.
    points: HashMap<&'static str, DVec3>,
}

impl Default for Labels {
    fn default() -> Self {
        Self {
            are_on: true,
            written: Vec::new(),
            moon: Weak::new(),
            points: HashMap::new(),
        }
    }
}

impl Labels {
    fn point_of(&mut self, place: &Place, moon: &Arc<Moon>) -> DVec3 {
        if !self.moon.ptr_eq(&Arc::downgrade(moon)) {
            self.moon = Arc::downgrade(moon);
            self.points.clear();
        }
        let spacing = (HEIGHT_SPACING * place.size).max(1.0);
        let on_ground = || moon.surface(place.site.up(), spacing);
        *self.points.entry(place.name).or_insert_with(on_ground)
    }
}

pub fn show(
    mut contexts: EguiContexts,
    mut labels: ResMut<Labels>,
    ground: Res<Ground>,
    viewpoint: OfMainCamera<&Viewpoint>,
) -> Result {
    labels.written.clear();
    if !labels.are_on || !ground.moon().has_real_places() {
        return Ok(());
    }
    let overlay = Overlay::new(contexts.ctx_mut()?, &viewpoint);
    let eye = viewpoint.position;
    let underfoot = ground.beneath(eye).length();
    let mut taken = Taken::default();
    for place in by_prominence(places::all(), eye, underfoot) {
        let point = labels.point_of(place, ground.moon());
        if is_behind_limb(point, eye, underfoot) {
            continue;
        }
        let name = overlay.name_at(point, place.name, colour(place.kind));
        if let Some(name) = name.filter(|name| taken.claim(name.area)) {
            overlay.write(name);
            labels.written.push(place.name);
        }
    }
    Ok(())
}

/// The places whose apparent size suits a label, the largest first. They are taken to lie at
/// `radius` from the Moon's centre, which spares sampling the ground at all of them.
fn by_prominence(places: &[Place], eye: DVec3, radius: f64) -> Vec<&Place> {
    let judge = |place| Some((prominence(place, eye, radius)?, place));
    let mut suitable: Vec<_> = places.iter().filter_map(judge).collect();
    suitable.sort_by(|(a, _), (b, _)| b.total_cmp(a));
    suitable.into_iter().map(|(_, place)| place).collect()
}

fn prominence(place: &Place, eye: DVec3, radius: f64) -> Option<f64> {
    let to_eye = eye - place.site.up() * radius;
    let distance = to_eye.length();
    if place.size / distance > MOST_APPARENT_SIZE {
        return None;
    }
    let size = match place.kind {
        Kind::Landing => LANDING_SIZE,
        Kind::Basin => BASIN_SHARE * place.size,
        _ => place.size,
    };
    let facing = (to_eye.dot(place.site.up()) / distance).max(0.0);
    let apparent_size = size / distance * facing.sqrt().max(EDGE_ON_SHARE);
    (apparent_size > LEAST_APPARENT_SIZE).then_some(apparent_size)
}

/// Two points see each other over a ball only if they are no further apart than the sum of their
/// distances to its horizon. `underfoot` is the radius of the ground beneath the eye.
fn is_behind_limb(point: DVec3, eye: DVec3, underfoot: f64) -> bool {
    let ball = point.length().min(underfoot) - LIMB_DEPTH;
    let to_horizon = |from: DVec3| (from.length_squared() - ball * ball).max(0.0).sqrt();
    point.distance(eye) > to_horizon(point) + to_horizon(eye)
}

fn colour(kind: Kind) -> egui::Color32 {
    match kind {
        Kind::Landing => GOLD,
        Kind::Mare | Kind::Basin => CYAN,
        _ => INK,
    }
}

/// The areas of the labels that have been written.
#[derive(Default)]
struct Taken(Vec<egui::Rect>);

impl Taken {
    /// Whether there is room for one more label here. If so, the room is taken.
    fn claim(&mut self, area: egui::Rect) -> bool {
        let surroundings = area.expand(CLEARANCE);
        let is_clear = !self.0.iter().any(|other| other.intersects(surroundings));
        let has_room = is_clear && self.0.len() < MOST_LABELS;
        if has_room {
            self.0.push(area);
        }
        has_room
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use lowgate_terrain::{RADIUS, Site};

    fn crater(name: &'static str, size: f64) -> Place {
        let mut place = places::all()[0].clone();
        place.name = name;
        place.kind = Kind::Crater;
        place.site = Site::new(0.0, 0.0).unwrap();
        place.size = size;
        place
    }

    #[test]
    fn smaller_places_are_named_as_the_camera_nears_and_larger_ones_give_way() {
        let places = [crater("small", 3e3), crater("large", 200e3)];
        let named_from = |height: f64| -> Vec<_> {
            let named = by_prominence(&places, DVec3::X * (RADIUS + height), RADIUS);
            named.iter().map(|place| place.name).collect()
        };
        assert_eq!(named_from(3000e3), ["large"]);
        assert_eq!(named_from(100e3), ["large", "small"]);
        assert_eq!(named_from(5e3), ["small"]);
    }

    #[test]
    fn the_limb_hides_what_is_beyond_it() {
        // From one radius up, the limb is 60° away.
        let eye = DVec3::X * 2.0 * RADIUS;
        let at = |longitude| Site::new(0.0, longitude).unwrap().up() * RADIUS;
        assert!(!is_behind_limb(at(57.0), eye, RADIUS));
        assert!(is_behind_limb(at(63.0), eye, RADIUS));
        assert!(is_behind_limb(at(180.0), eye, RADIUS));

        // A plateau has a horizon as near as any plain's.
        let plateau = RADIUS + 2000.0;
        let standing = DVec3::X * (plateau + 2.0);
        let far_off = at(3.0).normalize() * plateau;
        assert!(is_behind_limb(far_off, standing, plateau));
    }

    #[test]
    fn labels_do_not_touch_and_are_few() {
        let label = |x: f32| egui::Rect::from_min_size(egui::pos2(x, 0.0), egui::vec2(50.0, 14.0));
        let mut taken = Taken::default();
        assert!(taken.claim(label(0.0)));
        assert!(!taken.claim(label(55.0)));
        let others = (1..100_u8).filter(|&index| taken.claim(label(100.0 * f32::from(index))));
        assert_eq!(others.count(), MOST_LABELS - 1);
    }
}
