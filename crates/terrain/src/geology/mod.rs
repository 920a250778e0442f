//! The generated ground: every natural layer of a world, put together.
//!
//! The two geologies share their small craters, cracks and regolith, and differ in the large forms.
//! Geology 1 adds those up like any other layer. Geology 2 takes them from a [`Landscape`].

mod first;
mod second;

use crate::craters::{Clearing, Crater, Impacts, survives};
use crate::cube::Cap;
use crate::field::octave::Octaves;
use crate::field::simd::Instructions;
use crate::field::{Channel, Field};
use crate::landscape::{Landscape, SMALLEST_CRATER};
use crate::layers::{
    Contrast, Cracks, MicroCraters, Regolith, Relief, add_real_rilles, flood, real_rille_surrounds,
};
use crate::math::lerp;
use crate::world::Ground;
use crate::{Grid, World};

/// No small crater's rays, and no crack's bead, reach further than this many metres.
const SMALL_REACH: f64 = 12e3;

pub(crate) struct Geology {
    ground: Ground,
    large_forms: LargeForms,
    impacts: Impacts,
    cracks: Cracks,
    has_real_rilles: bool,
    regolith: Regolith,
    micro_craters: MicroCraters,
    contrast: Option<Contrast>,
}

enum LargeForms {
    First(Box<Relief>),
    Second {
        landscape: Box<Landscape>,
        fine_octaves: Octaves,
    },
}

impl Geology {
    pub fn new(world: &World, instructions: Instructions) -> Self {
        let (impacts, large_forms) = if world.geology == 1 {
            let impacts = Impacts::new(world, f64::INFINITY);
            let mut relief = Relief::new(world);
            if world.ground == Ground::Mixed {
                first::fill_maria(&mut relief, &impacts, world.relief.mare_cover, instructions);
            }
            (impacts, LargeForms::First(Box::new(relief)))
        } else {
            let large_forms = LargeForms::Second {
                landscape: Box::new(Landscape::new(world)),
                fine_octaves: second::fine_octaves(world),
            };
            (Impacts::new(world, SMALLEST_CRATER), large_forms)
        };
        Self {
            ground: world.ground,
            large_forms,
            impacts,
            cracks: Cracks::new(world),
            has_real_rilles: world.landmarks && world.cracks.enabled && world.cracks.rilles > 0.0,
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
        let mut grid = match &self.large_forms {
            LargeForms::First(relief) => self.first_ground(&mut field, relief, mare),
            LargeForms::Second {
                landscape,
                fine_octaves,
            } => self.second_ground(&mut field, landscape, fine_octaves, mare),
        };
        if field.shaded {
            let tone = sum(&mut field, Channel::Tone);
            grid.tone = tone.iter().map(|&tone| tone as f32).collect();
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

    /// Adds the placed craters that take their shapes from the geology.
    pub fn add_placed(&self, field: &mut Field) {
        if let Some(landscape) = self.landscape() {
            landscape.add_placed(field);
        }
    }

    /// The natural craters of at least this `diameter` that are centred within `radii` of their own
    /// radii of `region`. Each comes with whether it is older than the lava.
    pub fn craters(&self, region: Cap, diameter: f64, radii: f64) -> Vec<(Crater, bool)> {
        let mut craters = self.impacts.list(region, diameter..f64::INFINITY, radii);
        if let Some(landscape) = self.landscape() {
            let clearings = landscape.clearings(region.grown(SMALL_REACH), f64::INFINITY);
            craters.retain(|(crater, _)| survives(crater, &clearings));
            craters.extend(landscape.craters(region, diameter, radii));
        }
        craters
    }

    /// The young craters that are centred within `radii` of their own radii of `region`, each with
    /// its freshness. Octaves that lie wholly below the diameter `smallest` are left out.
    pub fn young_craters(&self, region: Cap, smallest: f64, radii: f64) -> Vec<(Crater, f64)> {
        let mut craters = self.impacts.young(region, smallest, radii);
        if let Some(landscape) = self.landscape() {
            let clearings = landscape.clearings(region.grown(SMALL_REACH), f64::INFINITY);
            craters.retain(|(crater, _)| survives(crater, &clearings));
            craters.extend(landscape.young_craters(region, radii));
        }
        craters
    }

    fn landscape(&self) -> Option<&Landscape> {
        match &self.large_forms {
            LargeForms::First(_) => None,
            LargeForms::Second { landscape, .. } => Some(landscape),
        }
    }

    fn add_small_forms(&self, field: &mut Field, mut clearings: Vec<Clearing>) {
        self.impacts.add_to(field, &clearings);
        if self.has_real_rilles {
            add_real_rilles(field, &clearings);
            clearings.extend(real_rille_surrounds());
        }
        self.cracks.add_to(field, &clearings);
        self.regolith.add_to(field);
        self.micro_craters.add_to(field);
    }

    /// Geology 1's heights and maria, without the fine relief.
    fn first_ground(&self, field: &mut Field, relief: &Relief, mare: Option<&[f32]>) -> Grid {
        relief.add_to(field);
        self.add_small_forms(field, Vec::new());
        let mut grid = young_ground(field);
        let count = grid.height.len();
        match self.ground {
            Ground::Mixed => {
                let old = sum(field, Channel::Old);
                add_flooded(&mut grid, &old, &sum(field, Channel::Lava), mare);
            }
            Ground::Mare => grid.mare = vec![1.0; count],
            Ground::Highland => grid.mare = vec![0.0; count],
        }
        grid
    }

    /// Geology 2's heights and maria, without the fine relief.
    fn second_ground(
        &self,
        field: &mut Field,
        landscape: &Landscape,
        fine_octaves: &Octaves,
        known_mare: Option<&[f32]>,
    ) -> Grid {
        landscape.add_to(field);
        let mare = self.second_mare(field, known_mare);
        // Most patches are all of one kind, and need not draw the small forms of the other.
        if mare.iter().all(|&share| share == 1.0) {
            field.hidden = Some(Channel::Old);
        } else if mare.iter().all(|&share| share == 0.0) {
            field.hidden = Some(Channel::Lava);
        }

        let region = field.region(SMALLEST_CRATER).grown(SMALL_REACH);
        let clearings = landscape.clearings(region, field.band.widest_unmeasured());
        fine_octaves.add_to(field);
        self.add_small_forms(field, clearings);

        let mut grid = young_ground(field);
        for (channel, is_lava) in [(Channel::Old, false), (Channel::Lava, true)] {
            let relief = field.resolve(channel).unwrap_or_default();
            for ((height, relief), &mare) in grid.height.iter_mut().zip(relief).zip(&mare) {
                let share = if is_lava { mare } else { 1.0 - mare };
                *height += relief * f64::from(share);
            }
        }
        grid.mare = mare;
        grid
    }

    fn second_mare(&self, field: &mut Field, known: Option<&[f32]>) -> Vec<f32> {
        let [columns, rows] = field.size();
        match (self.ground, known) {
            (Ground::Mare, _) => vec![1.0; columns * rows],
            (Ground::Highland, _) => vec![0.0; columns * rows],
            (Ground::Mixed, Some(known)) => known.to_vec(),
            (Ground::Mixed, None) => {
                let shares = sum(field, Channel::Mare).into_iter();
                shares.map(|share| (share as f32).clamp(0.0, 1.0)).collect()
            }
        }
    }
}

/// The sum of a channel at every sample, which is zero if nothing was added to it.
fn sum(field: &mut Field, channel: Channel) -> Vec<f64> {
    let [columns, rows] = field.size();
    let sums = field.resolve(channel);
    sums.unwrap_or_else(|| vec![0.0; columns * rows])
}

/// A grid of the heights that lie on top of any lava.
fn young_ground(field: &mut Field) -> Grid {
    Grid {
        width: field.size()[0],
        height: sum(field, Channel::Young),
        ..Grid::default()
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
