//! What a sensor adds to the truth: a bias that is drawn once for the episode, and fresh Gaussian
//! noise. Each sensor has a random stream of its own, so changing one leaves the others as they were.

use super::settings::Settings;
use glam::DVec3;
use lowgate_terrain::random::Random;

pub(super) struct Errors {
    random: Random,
    noise: f64,
    bias: DVec3,
    dropout: f64,
}

impl Errors {
    /// Those of the sensor called `name`, in the episode with this `seed`.
    pub fn new(settings: &Settings, seed: u64, name: &str) -> Self {
        let mut random = Random::new(seed, &name.replace('_', " "));
        let bias = settings.bias * normal_vector(&mut random);
        Self {
            random,
            noise: settings.noise,
            bias,
            dropout: settings.dropout,
        }
    }

    /// Whether the next reading is lost.
    #[inline]
    pub fn drops_out(&mut self) -> bool {
        self.random.unit() < self.dropout
    }

    #[inline]
    pub fn scalar(&mut self) -> f64 {
        self.bias.x + self.noise * self.random.normal()
    }

    #[inline]
    pub fn vector(&mut self) -> DVec3 {
        self.bias + self.noise * normal_vector(&mut self.random)
    }
}

#[inline]
fn normal_vector(random: &mut Random) -> DVec3 {
    let x = random.normal();
    let y = random.normal();
    let z = random.normal();
    DVec3::new(x, y, z)
}
