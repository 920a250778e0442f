//! Geology 2's relief below the landscape's, from hummocks of 150 m down to the metre.
//!
//! The octaves were fitted, together with the small craters, to the roughness of LROC's models.

use crate::field::Channel;
use crate::field::octave::Octaves;
use crate::layers::draw_octaves;
use crate::random::Random;
use crate::world::World;

/// Wavelength and amplitude, in metres, of the highlands' octaves.
const HIGHLAND_OCTAVES: [(f64, f64); 5] = [
    (150.0, 3.2),
    (62.0, 0.6),
    (26.0, 0.35),
    (10.5, 0.22),
    (4.4, 0.09),
];
/// The same for the maria.
const MARE_OCTAVES: [(f64, f64); 1] = [(75.0, 0.75)];

/// The highlands' octaves in [`Channel::Old`], and the maria's in [`Channel::Lava`].
pub(super) fn fine_octaves(world: &World) -> Octaves {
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
