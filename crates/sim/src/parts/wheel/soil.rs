//! A rigid wheel on lunar soil: Bekker's sinkage and compaction, and Janosi's shear. The figures
//! are the rover design values of the Lunar Sourcebook, tables 9.12 and 9.14.

/// Bekker's k_c, in N/m².
const COHESIVE_MODULUS: f64 = 1400.0;
/// Bekker's k_φ, in N/m³.
const FRICTIONAL_MODULUS: f64 = 820_000.0;
/// In pascals.
const COHESION: f64 = 170.0;
/// The tangent of the friction angle, which is 35°.
const FRICTION: f64 = 0.700_208;
/// Janosi's K: the metres of shear at which the soil gives 63% of its grip.
pub(super) const SHEAR_MODULUS: f64 = 0.018;
/// In metres. This is not a figure of the soil, and only keeps a footprint from vanishing.
const SHORTEST_FOOTPRINT: f64 = 0.01;

/// The patch of soil that bears a wheel.
pub(super) struct Footprint {
    /// Along the direction of rolling, in metres.
    pub length: f64,
    /// The most shear that the soil bears, in newtons.
    pub grip: f64,
    /// The force spent pressing a rut.
    pub resistance: f64,
}

impl Footprint {
    pub fn new(load: f64, radius: f64, width: f64) -> Self {
        let stiffness = COHESIVE_MODULUS + FRICTIONAL_MODULUS * width;
        let diameter = 2.0 * radius;
        // Bekker's sinkage of a rigid wheel, with an exponent of 1, is this to the power ⅔.
        let relative_load = 1.5 * load / (stiffness * diameter.sqrt());
        let sinkage = relative_load.cbrt().powi(2);
        let length = (diameter * sinkage).sqrt().max(SHORTEST_FOOTPRINT);
        Self {
            length,
            grip: COHESION * length * width + FRICTION * load,
            resistance: 0.5 * stiffness * sinkage * sinkage,
        }
    }

    /// The force after the soil has been sheared by `displacement` metres.
    pub fn shear(&self, displacement: f64) -> f64 {
        self.grip * (1.0 - (-displacement / SHEAR_MODULUS).exp())
    }
}
