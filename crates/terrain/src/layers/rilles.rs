//! The real Moon's rilles, each drawn as a string of beads along a curve through its known points.

use super::cracks::{BEAD_HEIGHT, BEAD_STEP, SIZE_IN_HALF_WIDTHS, add_bead};
use crate::RADIUS;
use crate::craters::Clearing;
use crate::cube::Cap;
use crate::field::{Channel, Field};
use crate::landmarks::{LANDMARKS, Rille};
use glam::DVec3;
use std::sync::LazyLock;

/// Cutting a course's corners this many times makes it a smooth curve.
const CORNER_CUTS: usize = 3;
/// A rille reaches its full depth this many beads from either end.
const TAPER_BEADS: f64 = 6.0;
/// No generated crack comes within this many metres of the ground that a rille spans.
const SURROUND: f64 = 40e3;
/// The real courses go around the real craters. So only one that is younger than this many billion
/// years cuts a rille, as a placed crater is.
const CUT_BY_AGE: f64 = 0.15;

struct Beads {
    rille: &'static Rille,
    centres: Vec<DVec3>,
    /// Holds every centre.
    cap: Cap,
}

static RILLES: LazyLock<Vec<Beads>> =
    LazyLock::new(|| LANDMARKS.rilles.iter().map(Beads::new).collect());

pub(crate) fn add_real_rilles(field: &mut Field, clearings: &[Clearing]) {
    for beads in RILLES.iter() {
        beads.add_to(field, clearings);
    }
}

/// The ground around the real rilles, on which a generated one would mislead.
pub(crate) fn real_rille_surrounds() -> impl Iterator<Item = Clearing> {
    RILLES.iter().map(|beads| Clearing {
        cap: beads.cap.grown(SURROUND),
        age: f64::NEG_INFINITY,
        spares_below: 0.0,
    })
}

impl Beads {
    fn new(rille: &'static Rille) -> Self {
        let mut curve = rille.course.clone();
        for _ in 0..CORNER_CUTS {
            curve = cut_corners(&curve);
        }
        let centres = evenly_along(&curve, BEAD_STEP * rille.half_width / RADIUS);
        let centre = centres[centres.len() / 2];
        let distances = centres.iter().map(|each| each.distance(centre));
        let radius = distances.fold(0.0, f64::max) * RADIUS;
        Self {
            rille,
            centres,
            cap: Cap { centre, radius },
        }
    }

    fn add_to(&self, field: &mut Field, clearings: &[Clearing]) {
        let half_width = self.rille.half_width;
        let weight = field.band.weight(SIZE_IN_HALF_WIDTHS * half_width);
        let widest_bead = half_width + 2.0 * field.band.spacing;
        let region = field.region(widest_bead).grown(widest_bead);
        if weight == 0.0 || !region.meets(self.cap) {
            return;
        }
        for (index, &centre) in self.centres.iter().enumerate() {
            let is_cut = |clearing: &Clearing| clearing.removes(centre, 0.0, CUT_BY_AGE);
            if region.contains(centre) && !clearings.iter().any(is_cut) {
                let from_end = (index + 1).min(self.centres.len() - index);
                let taper = (from_end as f64 / TAPER_BEADS).min(1.0);
                let height = -BEAD_HEIGHT * self.rille.depth * taper * weight;
                add_bead(field, Channel::Young, centre, half_width, height);
            }
        }
    }
}

/// One round of Chaikin's method, which keeps both ends.
fn cut_corners(curve: &[DVec3]) -> Vec<DVec3> {
    let quarters = |&[a, b]: &[DVec3; 2]| [a.lerp(b, 0.25), a.lerp(b, 0.75)];
    let mut cut: Vec<DVec3> = curve.first().copied().into_iter().collect();
    cut.extend(curve.array_windows().flat_map(quarters));
    cut.extend(curve.last());
    cut
}

/// Directions that are `step` lunar radii apart along a curve.
fn evenly_along(curve: &[DVec3], step: f64) -> Vec<DVec3> {
    let mut points = Vec::new();
    let mut next = 0.0;
    for &[from, to] in curve.array_windows() {
        let length = from.distance(to);
        while next < length {
            points.push(from.lerp(to, next / length).normalize());
            next += step;
        }
        next -= length;
    }
    points
}
