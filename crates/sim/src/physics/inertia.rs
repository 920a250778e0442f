//! How a body resists turning, and how stiff a spring it can stand on.

use crate::TICK;
use glam::{DMat3, DVec3};

/// A damper may take away this share of a support's speed in one tick.
const STABLE_DAMPING: f64 = 0.7;

/// An inertia tensor along the body's axes, in kg m².
#[derive(Clone, Copy)]
pub(crate) struct Inertia {
    /// The diagonal.
    pub moments: DVec3,
    /// The entries off the diagonal: yz, zx and xy.
    products: DVec3,
}

impl Inertia {
    pub fn principal(moments: DVec3) -> Self {
        Self {
            moments,
            products: DVec3::ZERO,
        }
    }

    /// Adds a point mass at `offset` from the centre of mass, by the parallel axis theorem.
    #[inline]
    pub fn add_point(&mut self, mass: f64, offset: DVec3) {
        let DVec3 { x, y, z } = offset;
        self.moments += mass * DVec3::new(y * y + z * z, z * z + x * x, x * x + y * y);
        self.products -= mass * DVec3::new(y * z, z * x, x * y);
    }

    /// Whether the body's axes are its principal ones, as they are if it is symmetric.
    #[inline]
    pub fn is_principal(&self) -> bool {
        self.products == DVec3::ZERO
    }

    pub fn matrix(&self) -> DMat3 {
        let [yz, zx, xy] = self.products.to_array();
        DMat3::from_cols(
            DVec3::new(self.moments.x, xy, zx),
            DVec3::new(xy, self.moments.y, yz),
            DVec3::new(zx, yz, self.moments.z),
        )
    }

    /// The angular momentum of turning at `rate`.
    #[inline]
    pub fn momentum(&self, rate: DVec3) -> DVec3 {
        if self.is_principal() {
            self.moments * rate
        } else {
            self.matrix() * rate
        }
    }

    /// The rate of turning that has this angular `momentum`.
    #[inline]
    pub fn rate(&self, momentum: DVec3) -> DVec3 {
        if self.is_principal() {
            momentum / self.moments
        } else {
            self.matrix().inverse() * momentum
        }
    }
}

/// The stiffest spring and the strongest damper with which a leg or wheel stays stable.
pub(crate) struct StableSupport {
    /// In N/m.
    pub stiffness: f64,
    /// In N s/m.
    pub damping: f64,
}

impl StableSupport {
    /// For a body on `count` supports, which are up to `arm` metres from its centre of mass.
    pub fn new(mass: f64, inertia: &Inertia, count: usize, arm: f64) -> Self {
        // This is the most that a support accelerates when each of them pushes with one newton.
        let mobility = count as f64 * (1.0 / mass + arm * arm / inertia.moments.min_element());
        Self {
            stiffness: 1.0 / (mobility * TICK * TICK),
            damping: STABLE_DAMPING / (mobility * TICK),
        }
    }
}
