//! Geology 2's relief below the landscape's, from hummocks of a kilometre down to the metre.
//!
//! The octaves were fitted, together with the small craters, to the roughness of LROC's models.

use crate::field::Channel;
use crate::field::octave::Octaves;
use crate::layers::draw_octaves;
use crate::random::Random;
use crate::world::World;

/// Wavelength and amplitude, in metres, of the highlands' octaves.
const HIGHLAND_OCTAVES: [(f64, f64); 8] = [
    (860.0, 16.0),
    (370.0, 12.0),
    (160.0, 5.2),
    (68.0, 1.6),
    (29.0, 0.7),
    (12.5, 0.36),
    (5.4, 0.2),
    (2.6, 0.07),
];
/// The same for the maria.
const MARE_OCTAVES: [(f64, f64); 3] = [(2000.0, 10.0), (800.0, 10.5), (260.0, 1.6)];

/// The highlands' octaves in [`Channel::Old`], and the maria's in [`Channel::Lava`].
pub(super) fn undulations(world: &World) -> Octaves {
    let settings = &world.relief;
    let mut octaves = Octaves::default();
    if settings.enabled {
        let mut random = Random::new(world.seed, "undulations");
        let mut draw = |table| {
            draw_octaves(
                world,
                &mut random,
                table,
                settings.noise,
                settings.amplitude,
            )
        };
        octaves.extend(Channel::Old, draw(&HIGHLAND_OCTAVES));
        octaves.extend(Channel::Lava, draw(&MARE_OCTAVES));
    }
    octaves
}
