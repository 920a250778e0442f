//! The generated ground: every natural layer of a world, put together.

mod first;

use crate::craters::Impacts;
use crate::field::simd::Instructions;
use crate::field::{Channel, Field};
use crate::layers::{Contrast, Cracks, MicroCraters, Regolith, Relief, flood};
use crate::math::lerp;
use crate::world::Ground;
use crate::{Grid, World};

pub(crate) struct Geology {
    ground: Ground,
    relief: Relief,
    pub impacts: Impacts,
    cracks: Cracks,
    regolith: Regolith,
    micro_craters: MicroCraters,
    contrast: Option<Contrast>,
}

impl Geology {
    pub fn new(world: &World, instructions: Instructions) -> Self {
        let impacts = Impacts::new(world);
        let mut relief = Relief::new(world);
        if world.ground == Ground::Mixed {
            first::fill_maria(&mut relief, &impacts, world.relief.mare_cover, instructions);
        }
        Self {
            ground: world.ground,
            relief,
            impacts,
            cracks: Cracks::new(world),
            regolith: Regolith::new(world),
            micro_craters: MicroCraters::new(world),
            contrast: Contrast::new(world),
        }
    }

    /// Applies the world's contrast to the sum of what the layers added to the tone.
    pub fn shaped_tone(&self, added: f32) -> f32 {
        match &self.contrast {
            Some(contrast) => contrast.tone(added.into()) as f32,
            None => added,
        }
    }

    /// The features in the field's band. If the share of `mare` at each sample is known already, it
    /// decides where the lava lies. The tone is a plain sum.
    pub fn generate(&self, mut field: Field, mare: Option<&[f32]>) -> Grid {
        self.relief.add_to(&mut field);
        self.impacts.add_to(&mut field);
        self.cracks.add_to(&mut field);
        self.regolith.add_to(&mut field);
        self.micro_craters.add_to(&mut field);

        let [columns, rows] = field.size();
        let count = columns * rows;
        let shaded = field.shaded;
        let mut sum = |channel| field.resolve(channel).unwrap_or_else(|| vec![0.0; count]);
        let mut grid = Grid {
            width: columns,
            height: sum(Channel::Young),
            ..Grid::default()
        };
        match self.ground {
            Ground::Mixed => add_flooded(&mut grid, &sum(Channel::Old), &sum(Channel::Lava), mare),
            Ground::Mare => grid.mare = vec![1.0; count],
            Ground::Highland => grid.mare = vec![0.0; count],
        }
        if shaded {
            grid.tone = sum(Channel::Tone).iter().map(|&tone| tone as f32).collect();
        }
        let mut fine_relief = field.resolve(Channel::Fine).unwrap_or_default();
        if let Some(contrast) = &self.contrast {
            for fine in &mut fine_relief {
                *fine = contrast.relief(*fine);
            }
        }
        for (height, fine) in grid.height.iter_mut().zip(fine_relief) {
            *height += fine;
        }
        grid
    }
}

/// Adds the surface that the `old` ground and the `lava` make together, and fills in the grid's
/// share of mare.
fn add_flooded(grid: &mut Grid, old: &[f64], lava: &[f64], known_mare: Option<&[f32]>) {
    for (i, height) in grid.height.iter_mut().enumerate() {
        let (surface, mare) = match known_mare {
            Some(known) => {
                let mare = f64::from(known[i]);
                (lerp(old[i], lava[i], mare), mare)
            }
            None => flood(old[i], lava[i]),
        };
        *height += surface;
        grid.mare.push(mare as f32);
    }
}
