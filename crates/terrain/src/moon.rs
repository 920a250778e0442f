//! Puts the layers together.
//!
//! The ground is made in four steps, each over the last: the generated layers, the elevation
//! models, the craters that a world places, and its pads.

use crate::craters::Impacts;
use crate::cube::FACES;
use crate::dem::Stack;
use crate::field::simd::Instructions;
use crate::field::{Band, Channel, Chart, Field, Patch};
use crate::layers::{Contrast, Cracks, MicroCraters, Placed, Regolith, Relief, flood};
use crate::math::{extremes, lerp, quantile};
use crate::texture::Texture;
use crate::world::Ground;
use crate::{Result, Site, World, grain, photometry};
use std::sync::OnceLock;

/// The lava's level in a world with no maria: below any ground.
const NO_LAVA: f64 = -30_000.0;
/// Cells along a cube face, in the survey that sets the lava's level.
const SURVEY_CELLS: usize = 32;
/// The samples a side and the spacing of the ground around the default site that must be flooded.
const HOME_SAMPLES: usize = 8;
const HOME_SPACING: f64 = 3000.0;
/// The least depth of lava there, in metres.
const HOME_LAVA_DEPTH: f64 = 1500.0;
/// The ground beneath a model is judged at this share of the model's extent.
const BENEATH_SPACING: f64 = 0.25;
/// How quickly added brightness levels off. Overlapping rays do not add up without limit, because
/// fresh rock is only so bright.
const TONE_SATURATION: f32 = 0.45;
/// No ground is darker than this share of mature soil.
const DARKEST_TONE: f32 = 0.2;

/// A Moon, ready to be sampled from any number of threads.
pub struct Moon {
    world: World,
    relief: Relief,
    cracks: Cracks,
    regolith: Regolith,
    micro_craters: MicroCraters,
    contrast: Option<Contrast>,
    pub(crate) instructions: Instructions,
    grain: OnceLock<[Texture; 2]>,
    pub(crate) impacts: Impacts,
    pub(crate) placed: Placed,
    pub(crate) measured: Stack,
}

/// Samples of the ground, row by row.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Grid {
    /// Samples in a row.
    pub width: usize,
    /// Metres above the sphere.
    pub height: Vec<f64>,
    /// 1 on lava plains and 0 on highlands.
    pub mare: Vec<f32>,
    /// Brightness relative to mature soil of that kind.
    pub tone: Vec<f32>,
}

impl Grid {
    /// Normal albedo of one sample.
    pub fn albedo(&self, index: usize) -> f32 {
        let soil = photometry::normal_albedo(self.mare[index].into()) as f32;
        soil * self.tone[index]
    }

    /// Adds the surface that the `old` ground and the `lava` make together, and fills in `mare`.
    fn add_flooded(&mut self, old: &[f64], lava: &[f64], known_mare: Option<&[f32]>) {
        for (i, height) in self.height.iter_mut().enumerate() {
            let (surface, mare) = match known_mare {
                Some(known) => {
                    let mare = f64::from(known[i]);
                    (lerp(old[i], lava[i], mare), mare)
                }
                None => flood(old[i], lava[i]),
            };
            *height += surface;
            self.mare.push(mare as f32);
        }
    }
}

impl Moon {
    /// Checks `world` and opens its elevation files.
    pub fn new(world: World) -> Result<Self> {
        world.validate()?;
        let mut moon = Self {
            relief: Relief::new(&world),
            cracks: Cracks::new(&world),
            regolith: Regolith::new(&world),
            micro_craters: MicroCraters::new(&world),
            contrast: Contrast::new(&world),
            instructions: Instructions::available()[0],
            grain: OnceLock::new(),
            impacts: Impacts::new(&world),
            placed: Placed::new(&world),
            measured: Stack::default(),
            world,
        };
        let has_maria = moon.world.ground == Ground::Mixed;
        if has_maria {
            moon.fill_maria();
        }
        for model in Stack::open(&moon.world.dem)? {
            let middle = Patch::point(model.centre.up(), BENEATH_SPACING * model.extent);
            let beneath = moon.unplaced(&middle, false).height[0];
            moon.measured.push(model, beneath, has_maria);
        }
        Ok(moon)
    }

    /// The settings that this Moon was made from.
    pub fn world(&self) -> &World {
        &self.world
    }

    /// The middle of the finest elevation model that is not global, if there is one. Tiles that
    /// join count as one model.
    pub fn measured_site(&self) -> Option<Site> {
        self.measured.site()
    }

    /// Whether the site is on an elevation model, or close enough to its edge to be shaped by it.
    pub fn is_measured_at(&self, site: &Site) -> bool {
        self.measured.shown_at(site.up()).is_some()
    }

    /// This Moon, computed with other vector instructions than the widest. Only its speed changes.
    pub fn with_instructions(self, instructions: Instructions) -> Self {
        Self {
            instructions,
            ..self
        }
    }

    /// Two textures that wrap around, of relief too fine for a tile's own texture. The first is
    /// for distant ground, and the second for the ground at one's feet. They are made when they are
    /// first asked for.
    pub fn grain(&self) -> &[Texture; 2] {
        self.grain.get_or_init(|| grain::textures(&self.world))
    }

    /// Sets the lava's level so that it covers the share of the sphere asked for, and then makes
    /// sure that it covers the default site.
    fn fill_maria(&mut self) {
        let cover = self.world.relief.mare_cover;
        if cover <= 0.0 {
            self.relief.raise_lava(NO_LAVA);
            return;
        }
        let whole_face = |face| Patch {
            chart: Chart::Face {
                face,
                cells: SURVEY_CELLS as i64,
            },
            first: [0; 2],
            size: [SURVEY_CELLS; 2],
        };
        let faces = (0..FACES.len()).map(whole_face);
        let mut heights: Vec<f64> = faces.flat_map(|face| self.freeboard(&face)).collect();
        heights.sort_by(f64::total_cmp);
        self.relief.raise_lava(quantile(&heights, cover));

        let home = Patch::centred(&Site::default(), [0.0; 2], HOME_SAMPLES, HOME_SPACING);
        let (_, highest) = extremes(self.freeboard(&home));
        let shortfall = (highest + HOME_LAVA_DEPTH).max(0.0);
        self.relief.deepen_home_basin(shortfall);
    }

    /// Metres by which the old ground stands above the lava.
    fn freeboard(&self, patch: &Patch) -> Vec<f64> {
        let mut field = self.field(patch, f64::INFINITY, false);
        self.relief.add_to(&mut field);
        self.impacts.add_to(&mut field);
        let old = field.resolve(Channel::Old).unwrap_or_default();
        let lava = field.resolve(Channel::Lava).unwrap_or_default();
        old.iter().zip(lava).map(|(old, lava)| old - lava).collect()
    }

    fn field(&self, patch: &Patch, measured: f64, shaded: bool) -> Field {
        let band = Band {
            spacing: patch.chart.spacing(),
            measured,
        };
        Field::new(patch, band, shaded, self.instructions)
    }

    /// The ground over `patch`. `mare` and `tone` may be left empty unless `shaded`.
    pub(crate) fn sample(&self, patch: &Patch, shaded: bool) -> Grid {
        let mut grid = self.without_pads(patch, shaded);
        let height_at = |direction, spacing| {
            let point = Patch::point(direction, spacing);
            self.without_pads(&point, false).height[0]
        };
        self.placed.level_pads(patch, &mut grid.height, height_at);
        for tone in &mut grid.tone {
            *tone = self.finished_tone(*tone);
        }
        grid
    }

    /// Turns the sum of what the layers added to the tone into a factor on the soil's albedo.
    fn finished_tone(&self, added: f32) -> f32 {
        let shaped = match &self.contrast {
            Some(contrast) => contrast.tone(added.into()) as f32,
            None => added,
        };
        let saturated = shaped / (1.0 + TONE_SATURATION * shaped.max(0.0));
        (1.0 + saturated).max(DARKEST_TONE)
    }

    /// The ground with its placed craters. Its tone is still a plain sum.
    fn without_pads(&self, patch: &Patch, shaded: bool) -> Grid {
        let mut grid = self.unplaced(patch, shaded);
        if self.world.crater.is_empty() {
            return grid;
        }
        let height_at = |direction, spacing| {
            let point = Patch::point(direction, spacing);
            self.unplaced(&point, false).height[0]
        };
        self.placed
            .smooth_floors(patch, &mut grid.height, height_at);

        let mut field = self.field(patch, f64::INFINITY, shaded);
        self.placed.add_craters(&mut field);
        let relief = field.resolve(Channel::Young).unwrap_or_default();
        for (height, relief) in grid.height.iter_mut().zip(relief) {
            *height += relief;
        }
        let rays = field.resolve(Channel::Tone).unwrap_or_default();
        for (tone, rays) in grid.tone.iter_mut().zip(rays) {
            *tone += rays as f32;
        }
        grid
    }

    /// Generated ground with the elevation models laid over it, coarsest first.
    fn unplaced(&self, patch: &Patch, shaded: bool) -> Grid {
        // A global model covers all generated ground, so none is made beneath one.
        let mut grid = match self.measured.global_mare(patch) {
            Some(mare) => Grid {
                width: patch.size[0],
                height: vec![0.0; mare.len()],
                tone: vec![0.0; mare.len()],
                mare,
            },
            None => self.generate(patch, f64::INFINITY, shaded, None),
        };
        for overlay in self.measured.over(patch) {
            let needs_detail = self.world.detail && overlay.is_near();
            let needs_tone = shaded && overlay.global;
            let detail = needs_detail
                .then(|| self.generate(patch, overlay.resolution, needs_tone, Some(&grid.mare)));
            for (i, height) in grid.height.iter_mut().enumerate() {
                let beneath = *height + overlay.lift[i];
                let added = detail.as_ref().map_or(0.0, |detail| detail.height[i]);
                *height = lerp(beneath, overlay.height[i] + added, overlay.weight[i]);
            }
            if overlay.global
                && let Some(detail) = detail
            {
                grid.tone = detail.tone;
            }
        }
        grid
    }

    /// The features that are finer than the resolution `measured`. If the share of `mare` at each
    /// sample is known already, it decides where the lava lies.
    fn generate(&self, patch: &Patch, measured: f64, shaded: bool, mare: Option<&[f32]>) -> Grid {
        let mut field = self.field(patch, measured, shaded);
        self.relief.add_to(&mut field);
        self.impacts.add_to(&mut field);
        self.cracks.add_to(&mut field);
        self.regolith.add_to(&mut field);
        self.micro_craters.add_to(&mut field);

        let [columns, rows] = patch.size;
        let count = columns * rows;
        let mut sum = |channel| field.resolve(channel).unwrap_or_else(|| vec![0.0; count]);
        let mut grid = Grid {
            width: columns,
            height: sum(Channel::Young),
            ..Grid::default()
        };
        match self.world.ground {
            Ground::Mixed => grid.add_flooded(&sum(Channel::Old), &sum(Channel::Lava), mare),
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
