//! Point, normal, ray, grid and catalogue queries.

use crate::cube::{Cap, tangents};
use crate::field::Patch;
use crate::{Crater, Grid, Moon, RADIUS, Site};
use glam::DVec3;

/// The finest spacing that is honoured, in metres.
const FINEST: f64 = 1e-3;
/// No ground of any allowed world is higher.
const CEILING: f64 = 40_000.0;

impl Moon {
    /// Metres above the sphere beneath `position`, with no detail finer than `spacing`.
    ///
    /// One point costs as much as several hundred samples of a [`Self::grid`].
    pub fn height(&self, position: DVec3, spacing: f64) -> f64 {
        self.sample(
            &Patch::point(position.normalize_or(DVec3::X), spacing.max(FINEST)),
            false,
        )
        .height[0]
    }

    /// The Moon-fixed point of the ground beneath `position`.
    pub fn surface(&self, position: DVec3, spacing: f64) -> DVec3 {
        position.normalize_or(DVec3::X) * (RADIUS + self.height(position, spacing))
    }

    /// The ground's unit normal beneath `position`, over a baseline of twice `spacing`.
    pub fn normal(&self, position: DVec3, spacing: f64) -> DVec3 {
        let (up, spacing) = (position.normalize_or(DVec3::X), spacing.max(FINEST));
        let [u, v] = tangents(up).map(|axis| {
            let step = axis * (spacing / RADIUS);
            self.surface(up + step, spacing) - self.surface(up - step, spacing)
        });
        u.cross(v).normalize()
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
        let (direction, mut travelled) = (direction.try_normalize()?, 0.0);
        for _ in 0..2000 {
            let at = origin + direction * travelled;
            let (altitude, climb) = (at.length() - RADIUS, direction.dot(at.normalize()));
            if travelled > range || (altitude > CEILING && climb >= 0.0) {
                return None;
            }
            let detail = spacing.max(travelled * 1e-3).max(FINEST);
            let gap = altitude - self.height(at, detail);
            if gap < 0.02 * detail {
                return Some(travelled);
            }
            // The step that is safe if the ground rises towards the ray at 40°.
            travelled += gap / (0.84 * (1.0 - climb * climb).max(0.0).sqrt() - climb).max(0.3);
        }
        None
    }

    /// `size` × `size` samples of the site's map, centred `offset` east and north of it, first row
    /// north. Samples that two grids of one site and spacing share are identical.
    pub fn grid(&self, site: &Site, offset: [f64; 2], size: usize, spacing: f64) -> Grid {
        if size == 0 {
            return Grid::default();
        }
        self.sample(
            &Patch::centred(site, offset, size, spacing.max(FINEST)),
            true,
        )
    }

    /// Craters of at least `min_diameter` centred within `radius` of the ground beneath `position`.
    /// Those that lava has buried are left out.
    pub fn craters(&self, position: DVec3, radius: f64, min_diameter: f64) -> Vec<Crater> {
        self.craters_near(
            Cap {
                centre: position.normalize_or(DVec3::X),
                radius,
            },
            min_diameter,
            0.0,
        )
    }

    /// The smallest crater of at least `min_diameter` that can be seen and holds `position`.
    pub fn crater_at(&self, position: DVec3, min_diameter: f64) -> Option<Crater> {
        let around = self.craters_near(
            Cap {
                centre: position.normalize_or(DVec3::X),
                radius: 0.0,
            },
            min_diameter,
            1.0,
        );
        around
            .into_iter()
            .filter(|crater| crater.wear < 0.15)
            .min_by(|a, b| a.diameter.total_cmp(&b.diameter))
    }

    fn craters_near(&self, region: Cap, min_diameter: f64, radii: f64) -> Vec<Crater> {
        let natural = self
            .impacts
            .list(region, min_diameter..f64::INFINITY, radii)
            .into_iter()
            .filter(|(crater, old)| {
                let buried = || {
                    self.sample(
                        &Patch::point(crater.direction, 0.25 * crater.diameter),
                        false,
                    )
                    .mare[0]
                        > 0.2
                };
                self.measured
                    .leaves(crater.direction, crater.diameter, self.world().detail)
                    && !(*old && buried())
            });
        let placed = self.placed.craters().filter(|crater| {
            crater.diameter >= min_diameter
                && region
                    .grown(0.5 * radii * crater.diameter)
                    .contains(crater.direction)
        });
        natural.map(|pair| pair.0).chain(placed).collect()
    }
}
