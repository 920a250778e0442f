//! A rigid wheel on lunar soil: Bekker's sinkage and compaction, and Janosi's shear. The figures
//! are the rover design values of the Lunar Sourcebook, tables 9.12 and 9.14.

const COHESIVE_MODULUS: f64 = 1400.0;
const FRICTIONAL_MODULUS: f64 = 820_000.0;
const COHESION: f64 = 170.0;
/// tan 35°.
const FRICTION: f64 = 0.700_208;
pub(super) const SHEAR_MODULUS: f64 = 0.018;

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
        let sinkage = (1.5 * load / (stiffness * (2.0 * radius).sqrt()))
            .cbrt()
            .powi(2);
        let length = (2.0 * radius * sinkage).sqrt().max(0.01);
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
