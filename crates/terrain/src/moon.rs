//! Puts the layers together.
//!
//! The ground is made in four steps, each over the last: the generated layers, the elevation
//! models, the craters that a world places, and its pads. An albedo map changes only its tone.

use crate::dem::{AlbedoMap, Drape, Stack};
use crate::field::simd::Instructions;
use crate::field::{Band, Channel, Field, Patch, RESOLVED};
use crate::geology::Geology;
use crate::layers::Placed;
use crate::math::lerp;
use crate::texture::Texture;
use crate::world::Ground;
use crate::{Grid, Result, Site, World, grain};
use std::sync::OnceLock;

/// The ground beneath a model is judged at this share of the model's extent.
const BENEATH_SPACING: f64 = 0.25;
/// How quickly added brightness levels off. Overlapping rays do not add up without limit, because
/// fresh rock is only so bright.
const TONE_SATURATION: f32 = 0.45;
/// No ground is darker than this share of mature soil.
const DARKEST_TONE: f32 = 0.2;
/// Beneath an albedo map, tone is generated as if the map had this share of its spacing, because a
/// crater's bright blanket is much wider than the crater.
const TONE_DETAIL_SHARE: f64 = 0.5;

/// A Moon, ready to be sampled from any number of threads.
pub struct Moon {
    world: World,
    pub(crate) geology: Geology,
    pub(crate) instructions: Instructions,
    grain: OnceLock<[Texture; 2]>,
    pub(crate) placed: Placed,
    pub(crate) measured: Stack,
    pub(crate) albedo: Option<AlbedoMap>,
}

impl Moon {
    /// Checks `world` and opens its elevation files and albedo map.
    pub fn new(world: World) -> Result<Self> {
        world.validate()?;
        let instructions = Instructions::available()[0];
        let mut moon = Self {
            geology: Geology::new(&world, instructions),
            instructions,
            grain: OnceLock::new(),
            placed: Placed::new(&world),
            measured: Stack::default(),
            albedo: None,
            world,
        };
        let has_maria = moon.world.ground == Ground::Mixed;
        for model in Stack::open(&moon.world.dem)? {
            let middle = Patch::point(model.centre.up(), BENEATH_SPACING * model.extent);
            let beneath = moon.unplaced(&middle, false).height[0];
            moon.measured.push(model, beneath, has_maria);
        }
        if let Some(path) = &moon.world.albedo {
            let mare_at = |direction, spacing| {
                let point = Patch::point(direction, spacing);
                f64::from(moon.unplaced(&point, true).mare[0])
            };
            moon.albedo = Some(AlbedoMap::open(path, mare_at)?);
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

    /// Whether the real Moon's [places](crate::places) are on this ground: as its landmarks, or in
    /// an elevation model of the whole Moon.
    pub fn has_real_places(&self) -> bool {
        self.world.landmarks || self.measured.is_global()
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

    fn field(&self, patch: &Patch, measured: f64, shaded: bool) -> Field {
        let band = Band {
            spacing: patch.chart.spacing(),
            measured,
        };
        Field::new(patch, band, shaded, self.instructions)
    }

    /// The ground over `patch`. `mare` and `tone` may be left empty unless `shaded`.
    pub(crate) fn sample(&self, patch: &Patch, shaded: bool) -> Grid {
        let map = self.albedo.as_ref().filter(|_| shaded);
        let drape = map.and_then(|map| map.over(patch));
        let mut grid = self.without_pads(patch, shaded, drape.as_ref());
        let height_at = |direction, spacing| {
            let point = Patch::point(direction, spacing);
            self.without_pads(&point, false, None).height[0]
        };
        self.placed.level_pads(patch, &mut grid.height, height_at);
        for tone in &mut grid.tone {
            *tone = self.finished_tone(*tone);
        }
        if let Some(drape) = drape {
            drape.apply(&mut grid.tone, &grid.mare);
        }
        grid
    }

    /// Turns the sum of what the layers added to the tone into a factor on the soil's albedo.
    fn finished_tone(&self, added: f32) -> f32 {
        let shaped = self.geology.shaped_tone(added);
        let saturated = shaped / (1.0 + TONE_SATURATION * shaped.max(0.0));
        (1.0 + saturated).max(DARKEST_TONE)
    }

    /// The ground with its placed craters. Its tone is still a plain sum.
    fn without_pads(&self, patch: &Patch, shaded: bool, drape: Option<&Drape>) -> Grid {
        let mut grid = self.unplaced(patch, shaded);
        if let Some(drape) = drape {
            self.keep_fine_tone(patch, drape, &mut grid);
        }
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
        self.geology.add_placed(&mut field);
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

    /// Where an albedo map shows, takes out of the tone all features that are large enough to be in it.
    fn keep_fine_tone(&self, patch: &Patch, drape: &Drape, grid: &mut Grid) {
        let band = Band {
            spacing: patch.chart.spacing(),
            measured: TONE_DETAIL_SHARE * drape.resolution,
        };
        let has_room = band.unmeasured(RESOLVED.zero_at * band.spacing) > 0.0;
        let fine = if self.world.detail && has_room {
            self.generate(patch, band.measured, true, Some(&grid.mare))
                .tone
        } else {
            vec![0.0; grid.tone.len()]
        };
        for ((tone, fine), weight) in grid.tone.iter_mut().zip(fine).zip(&drape.weight) {
            *tone = *tone * (1.0 - weight) + fine * weight;
        }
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
        let field = self.field(patch, measured, shaded);
        self.geology.generate(field, mare)
    }
}
