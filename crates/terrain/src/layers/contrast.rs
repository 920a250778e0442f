//! The last step for fine relief and albedo: a power curve, then black and white levels.

use crate::world::World;

pub(crate) struct Contrast {
    power: f64,
    black: f64,
    white: f64,
    /// The fine relief that counts as white, in metres.
    relief_span: f64,
}

impl Contrast {
    /// `None` where the settings change nothing.
    pub fn new(world: &World) -> Option<Self> {
        let (black, white) = (world.levels.black, world.levels.white);
        let relief_span = world.scale
            * (2.0 * world.ridged.amplitude * world.roughness + 0.05 * world.micro_craters.size);
        ((world.contrast, black, white) != (1.0, 0.0, 1.0)).then_some(Self {
            power: 1.0 / world.contrast,
            black,
            white,
            relief_span,
        })
    }

    /// Shapes a value whose usual span is ±1. Levels left at their ends do not clip.
    fn curve(&self, x: f64) -> f64 {
        // The small constant keeps the slope finite at zero.
        let curved = x * libm::pow((x * x + 0.04) / 1.04, 0.5 * (self.power - 1.0)).min(6.0);
        let levelled = (curved + 1.0 - 2.0 * self.black) / (self.white - self.black) - 1.0;
        levelled.clamp(
            if self.black > 0.0 { -1.0 } else { -8.0 },
            if self.white < 1.0 { 1.0 } else { 8.0 },
        )
    }

    pub fn relief(&self, metres: f64) -> f64 {
        self.relief_span * (self.curve(metres / self.relief_span) - self.curve(0.0))
    }

    pub fn tone(&self, tone: f64) -> f64 {
        0.4 * self.curve(tone / 0.4)
    }
}
