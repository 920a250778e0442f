//! The questions that users ask of a [`Moon`]: heights, normals, rays, grids and lists of craters.
//!
//! Each is answered by sampling a patch of ground, which may be a single point, or by going through
//! the populations of craters. Nothing is stored between calls.

use crate::cube::{Cap, tangents};
use crate::field::Patch;
use crate::{Crater, Grid, Moon, RADIUS, Site};
use glam::DVec3;

/// The finest spacing that is honoured, in metres.
const FINEST: f64 = 1e-3;
/// No ground of any allowed world is higher, in metres.
const CEILING: f64 = 40_000.0;

/// A ray that has not met the ground after this many steps is taken to miss it.
const MOST_RAY_STEPS: usize = 2000;
/// A ray sees no detail finer than this share of the distance that it has travelled.
const RAY_SPREAD: f64 = 1e-3;
/// A ray has met the ground when it is within this share of that detail.
const RAY_TOLERANCE: f64 = 0.02;
/// A ray's step is safe if the ground rises towards it at this gradient, which is 40°.
const STEEPEST_RISE: f64 = 0.84;
/// A ray is taken to close on the ground by at least this much for each metre that it travels.
const SLOWEST_CLOSING: f64 = 0.3;

/// A crater with this much wear can no longer be made out.
const UNRECOGNISABLE_WEAR: f64 = 0.15;
/// A crater that is older than the lava is buried if its centre has more than this share of mare.
const BURYING_MARE: f32 = 0.2;
/// That share is sampled at this spacing, in the crater's diameters.
const BURIAL_SPACING: f64 = 0.25;

impl Moon {
    /// Metres above the sphere beneath `position`, with no detail finer than `spacing`.
    ///
    /// One point costs as much as several hundred samples of a [`Self::grid`].
    pub fn height(&self, position: DVec3, spacing: f64) -> f64 {
        let point = Patch::point(position.normalize_or(DVec3::X), spacing.max(FINEST));
        self.sample(&point, false).height[0]
    }

    /// The Moon-fixed point of the ground beneath `position`.
    pub fn surface(&self, position: DVec3, spacing: f64) -> DVec3 {
        position.normalize_or(DVec3::X) * (RADIUS + self.height(position, spacing))
    }

    /// The ground's unit normal beneath `position`, over a baseline of twice `spacing`.
    pub fn normal(&self, position: DVec3, spacing: f64) -> DVec3 {
        let up = position.normalize_or(DVec3::X);
        let spacing = spacing.max(FINEST);
        let [along, across] = tangents(up).map(|axis| {
            let step = axis * (spacing / RADIUS);
            self.surface(up + step, spacing) - self.surface(up - step, spacing)
        });
        along.cross(across).normalize()
    }

    /// The distance along a ray to the ground, if it is met within `range`. The ray sees detail
    /// down to `spacing`, or a thousandth of the distance travelled.
    pub fn cast_ray(
        &self,
        origin: DVec3,
        direction: DVec3,
        range: f64,
        spacing: f64,
    ) -> Option<f64> {
        let direction = direction.try_normalize()?;
        let mut travelled = 0.0;
        for _ in 0..MOST_RAY_STEPS {
            let at = origin + direction * travelled;
            let altitude = at.length() - RADIUS;
            let climb = direction.dot(at.normalize());
            let has_escaped = altitude > CEILING && climb >= 0.0;
            if travelled > range || has_escaped {
                return None;
            }
            let detail = spacing.max(travelled * RAY_SPREAD).max(FINEST);
            let clearance = altitude - self.height(at, detail);
            if clearance < RAY_TOLERANCE * detail {
                return Some(travelled);
            }
            let level = (1.0 - climb * climb).max(0.0).sqrt();
            let fastest_closing = (STEEPEST_RISE * level - climb).max(SLOWEST_CLOSING);
            travelled += clearance / fastest_closing;
        }
        None
    }

    /// `size` × `size` samples of the site's map, centred `offset` east and north of it, first row
    /// north. Samples that two grids of one site and spacing share are identical.
    pub fn grid(&self, site: &Site, offset: [f64; 2], size: usize, spacing: f64) -> Grid {
        if size == 0 {
            return Grid::default();
        }
        let patch = Patch::centred(site, offset, size, spacing.max(FINEST));
        self.sample(&patch, true)
    }

    /// Craters of at least `min_diameter` centred within `radius` of the ground beneath `position`.
    /// Those that lava has buried are left out.
    pub fn craters(&self, position: DVec3, radius: f64, min_diameter: f64) -> Vec<Crater> {
        self.craters_near(Cap::beneath(position, radius), min_diameter, 0.0)
    }

    /// The smallest crater of at least `min_diameter` that can be seen and holds `position`.
    pub fn crater_at(&self, position: DVec3, min_diameter: f64) -> Option<Crater> {
        let around = self.craters_near(Cap::beneath(position, 0.0), min_diameter, 1.0);
        around
            .into_iter()
            .filter(|crater| crater.wear < UNRECOGNISABLE_WEAR)
            .min_by(|a, b| a.diameter.total_cmp(&b.diameter))
    }

    /// Natural and placed craters that are centred within `radii` of their own radii of `region`.
    fn craters_near(&self, region: Cap, min_diameter: f64, radii: f64) -> Vec<Crater> {
        let natural = self.geology.craters(region, min_diameter, radii);
        let shown = natural
            .into_iter()
            .filter(|(crater, is_older_than_lava)| self.shows(crater, *is_older_than_lava))
            .map(|(crater, _)| crater);
        let placed = self.placed.craters().filter(|crater| {
            let within_reach = region.grown(0.5 * radii * crater.diameter);
            crater.diameter >= min_diameter && within_reach.contains(crater.direction)
        });
        shown.chain(placed).collect()
    }

    /// Whether a natural crater is neither replaced by an elevation model nor buried by lava.
    fn shows(&self, crater: &Crater, is_older_than_lava: bool) -> bool {
        let is_generated =
            self.measured
                .leaves(crater.direction, crater.diameter, self.world().detail);
        is_generated && !(is_older_than_lava && self.is_in_a_mare(crater))
    }

    fn is_in_a_mare(&self, crater: &Crater) -> bool {
        let centre = Patch::point(crater.direction, BURIAL_SPACING * crater.diameter);
        self.sample(&centre, false).mare[0] > BURYING_MARE
    }
}
