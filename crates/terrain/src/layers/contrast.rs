//! The last step for fine relief and for tone. As in an image editor, values go through a power
//! curve and are then stretched between a black level and a white level.

use crate::world::World;

/// The relief that counts as white is these multiples of the ridges' amplitude and of the largest
/// pit's diameter, added together.
const SPAN_PER_RIDGE_AMPLITUDE: f64 = 2.0;
const SPAN_PER_PIT_DIAMETER: f64 = 0.05;
/// The tone that counts as white.
const TONE_SPAN: f64 = 0.4;
/// Added to a value's square, this keeps the curve's slope finite at zero.
const SOFTENING: f64 = 0.04;
/// The softened square of 1. Dividing by it makes the curve leave ±1 where they are.
const SOFTENED_ONE: f64 = 1.04;
/// The most by which the curve multiplies a value.
const MOST_GAIN: f64 = 6.0;
/// A level that is left at its end of the range clips only this far out, in spans.
const LOOSE_LIMIT: f64 = 8.0;

pub(crate) struct Contrast {
    power: f64,
    black: f64,
    white: f64,
    /// The fine relief that counts as white, in metres.
    relief_span: f64,
}

impl Contrast {
    /// Gives `None` if the settings would change nothing.
    pub fn new(world: &World) -> Option<Self> {
        let levels = &world.levels;
        if world.contrast == 1.0 && levels.black == 0.0 && levels.white == 1.0 {
            return None;
        }
        let ridges = SPAN_PER_RIDGE_AMPLITUDE * world.ridged.amplitude * world.roughness;
        let pits = SPAN_PER_PIT_DIAMETER * world.micro_craters.size;
        Some(Self {
            power: 1.0 / world.contrast,
            black: levels.black,
            white: levels.white,
            relief_span: world.scale * (ridges + pits),
        })
    }

    /// Shapes a height. Level ground stays where it is.
    pub fn relief(&self, metres: f64) -> f64 {
        let shaped = self.curve(metres / self.relief_span);
        self.relief_span * (shaped - self.curve(0.0))
    }

    pub fn tone(&self, tone: f64) -> f64 {
        TONE_SPAN * self.curve(tone / TONE_SPAN)
    }

    /// Shapes a value that usually lies within ±1.
    fn curve(&self, value: f64) -> f64 {
        let square = (value * value + SOFTENING) / SOFTENED_ONE;
        let gain = libm::pow(square, 0.5 * (self.power - 1.0)).min(MOST_GAIN);
        let curved = value * gain;
        let levelled = (curved + 1.0 - 2.0 * self.black) / (self.white - self.black) - 1.0;
        let lowest = if self.black > 0.0 { -1.0 } else { -LOOSE_LIMIT };
        let highest = if self.white < 1.0 { 1.0 } else { LOOSE_LIMIT };
        levelled.clamp(lowest, highest)
    }
}
