//! The large forms of geology 2: everything from craters of 2 km up to the maria.
//!
//! At these sizes the Moon is craters cutting craters, so features cannot simply be added up. They
//! are drawn in order of age onto a [`canvas`], on which each erases the older relief beneath it.
//! That is still a pure function, because a sample needs only the impacts that reach it.
//!
//! | Step | Module |
//! |-|-|
//! | The crust's height and the lava's level | [`planet`] |
//! | The noise that everything shares | [`textures`] |
//! | Which impacts there are | [`history`], from [`population`], [`basins`], [`real`] and [`secondaries`] |
//! | Their shapes | [`impact`], drawn by [`relief`] and [`sculpture`] |
//! | The ground between them | [`hills`], [`wrinkles`] and the real [`mountains`] |
//! | The lava | [`flooding`] |
//! | Brightness | [`rays`] |
//!
//! The landscape has no detail finer than about 50 m, so on a fine grid it is evaluated at few
//! samples and interpolated.

mod basins;
mod canvas;
mod flooding;
mod hills;
mod history;
mod impact;
mod mountains;
mod placed;
mod planet;
mod population;
mod rays;
mod real;
mod relief;
mod sculpture;
mod secondaries;
mod textures;
mod wrinkles;

pub(crate) use canvas::SMALLEST_CRATER;

use crate::craters::{Clearing, Crater};
use crate::cube::Cap;
use crate::field::{Channel, Field, RESOLVED, Sheet};
use crate::landmarks::{Datum, LANDMARKS};
use crate::world::{Ground, World};
use canvas::{Canvas, SMOOTHNESS, View};
use flooding::Levels;
use history::History;
use impact::{Impact, Strike};
use placed::PlacedImpact;
use planet::Planet;
use population::Era;
use relief::Effect;
use textures::{Noises, Textures};

pub(crate) use placed::is_landscape_crater;

/// The planet has no detail finer than this, in metres.
const PLANETARY_SMOOTHNESS: f64 = 40e3;
/// A crater of this many metres or more destroys the small craters within this many of its radii.
const SMALLEST_CLEARING: f64 = 4e3;
const CLEARING_RADII: f64 = 1.35;
/// A real plain has no generated crater or rille of this many metres or more near its landing site.
const LARGEST_AT_LANDING: f64 = 250.0;
const LANDING_RADIUS: f64 = 1200.0;

pub(crate) struct Landscape {
    planet: Planet,
    noises: Noises,
    history: History,
    placed: Vec<PlacedImpact>,
    ground: Ground,
    has_landmarks: bool,
    /// These multiply the relief between the craters, the wrinkle ridges, and the rays.
    amplitude: f64,
    ridges: f64,
    rays: f64,
    unevenness: f64,
}

impl Landscape {
    pub fn new(world: &World) -> Self {
        let when = |is_enabled: bool, gain: f64| if is_enabled { gain } else { 0.0 };
        let amplitude = when(world.relief.enabled, world.relief.amplitude);
        let history = History::new(world, amplitude);
        Self {
            planet: Planet::new(world, amplitude, &history.fixed),
            noises: Noises::new(world),
            history,
            placed: placed::impacts(world),
            ground: world.ground,
            has_landmarks: world.landmarks,
            amplitude,
            ridges: when(world.cracks.enabled, world.cracks.ridges),
            rays: world.craters.rays,
            unevenness: world.distortion,
        }
    }

    /// Adds the landscape's height to [`Channel::Young`], its share of mare and its tone.
    ///
    /// Beneath an elevation model it cannot know where the lava lies. It then leaves the relief of
    /// the old ground and of the lava in their own channels.
    pub fn add_to(&self, field: &mut Field) {
        let level = field.level(SMOOTHNESS);
        let is_measured = field.band.measured.is_finite();
        let textures = self.noises.over(field, level);
        let (mut levels, soil_tone) = self.planet_over(field, level);
        let is_shaded = field.shaded;
        let view = view(field, level, &textures);

        let mut canvas = self.paint_impacts(&view);
        levels.add_old_relief(&canvas, &view);
        if self.ground != Ground::Highland {
            wrinkles::add_swells(&mut levels.lava, &view, self.amplitude);
        }
        if self.has_landmarks && !is_measured {
            mountains::draw(&mut levels, &canvas, &view, self.amplitude);
        }
        if self.ground != Ground::Highland && self.ridges > 0.0 {
            wrinkles::add_ridges(&mut levels.lava, &canvas, &view, self.ridges);
        }
        if is_shaded {
            self.paint_rays(&mut canvas, &view);
        }

        let mut sums = Vec::new();
        let mut mare = view.sheet(0.0);
        if is_measured {
            sums.push((Channel::Old, levels.old));
            sums.push((Channel::Lava, levels.lava));
            sums.push((Channel::Young, canvas.above_lava.clone()));
        } else {
            let surface = levels.flood(&canvas, &view);
            sums.push((Channel::Young, surface.height));
            mare = surface.mare;
        }
        if is_shaded {
            let mut tone = flooding::tone(&mare, &canvas, &view, self.amplitude.min(1.0) as f32);
            tone.add_sheet(&soil_tone, 1.0);
            sums.push((Channel::Tone, tone));
        }
        if self.ground == Ground::Mixed {
            sums.push((Channel::Mare, mare));
        }
        for (channel, sheet) in sums {
            field.lattice_of_level(level).add_sheet(channel, &sheet);
        }
    }

    /// Adds the relief and the rays of the large craters that the world places.
    pub fn add_placed(&self, field: &mut Field) {
        let level = field.level(SMOOTHNESS);
        let region = field.region(SMOOTHNESS);
        let is_shaded = field.shaded;
        let radii = if is_shaded {
            rays::FURTHEST
        } else {
            relief::FURTHEST
        };
        let near: Vec<&PlacedImpact> = self.placed_near(region, radii).collect();
        if near.is_empty() {
            return;
        }
        let textures = self.noises.over(field, level);
        let view = view(field, level, &textures);
        let mut canvas = Canvas::new(&view);
        for placed in near {
            relief::draw(&mut canvas, &view, &placed.impact, Effect::Both);
            if is_shaded {
                rays::draw(&mut canvas, &view, &placed.impact.strike, &[], placed.rays);
            }
        }
        let lattice = field.lattice_of_level(level);
        lattice.add_sheet(Channel::Young, &canvas.above_lava);
        lattice.add_sheet(Channel::Tone, &canvas.tone);
    }

    /// The ground in `region` from which large young craters, and real landings, clear small
    /// features. Generated craters count only if they are narrower than `widest_generated`.
    pub fn clearings(&self, region: Cap, widest_generated: f64) -> Vec<Clearing> {
        let history = &self.history;
        let generated =
            history.generated(region, CLEARING_RADII, SMALLEST_CLEARING, Era::AfterLava);
        let generated = generated
            .iter()
            .filter(|strike| strike.diameter < widest_generated);
        let fixed = history.fixed_near(region, CLEARING_RADII);
        let placed = self
            .placed_near(region, CLEARING_RADII)
            .map(|each| &each.impact);
        let strikes = fixed
            .chain(placed)
            .map(|impact| &impact.strike)
            .chain(generated);
        let mut clearings: Vec<Clearing> = strikes
            .filter(|strike| !strike.is_beneath_lava)
            .map(|strike| Clearing {
                cap: strike.within(CLEARING_RADII),
                age: strike.age,
                spares_below: 0.0,
            })
            .collect();
        if self.has_landmarks {
            let landings = LANDMARKS.landings().map(|centre| Clearing {
                cap: Cap {
                    centre,
                    radius: LANDING_RADIUS,
                },
                age: f64::NEG_INFINITY,
                spares_below: LARGEST_AT_LANDING,
            });
            clearings.extend(landings.filter(|clearing| clearing.cap.meets(region)));
        }
        clearings
    }

    /// The craters of at least this `diameter` that can be made out, and are centred within `radii`
    /// of their own radii of `region`. Each comes with whether it is older than the lava.
    pub fn craters(&self, region: Cap, diameter: f64, radii: f64) -> Vec<(Crater, bool)> {
        let visible = self.history.visible(region, radii, diameter);
        let listed = |impact: Impact| (impact.listed(), impact.strike.is_beneath_lava);
        visible.into_iter().map(listed).collect()
    }

    /// The craters with rays that are centred within `radii` of their own radii of `region`, each
    /// with its freshness.
    pub fn young_craters(&self, region: Cap, radii: f64) -> Vec<(Crater, f64)> {
        let generated = self.history.generated(region, radii, 0.0, Era::Rayed);
        let shaped = |strike: Strike| Impact::crater(strike, self.unevenness);
        let fixed = self.history.fixed_near(region, radii).copied();
        let impacts = generated.into_iter().map(shaped).chain(fixed);
        impacts
            .map(|impact| (impact.listed(), rays::freshness(impact.strike.age)))
            .filter(|&(_, freshness)| freshness > 0.0)
            .collect()
    }

    /// The bare crust and the lava's level, and the soil's tone. An elevation model already holds
    /// the first two.
    fn planet_over(&self, field: &mut Field, level: usize) -> (Levels, Sheet) {
        let is_measured = field.band.measured.is_finite();
        let is_shaded = field.shaded;
        let directions = field.lattice(PLANETARY_SMOOTHNESS).directions();
        let data: Vec<Datum> = directions.map(|at| self.planet.at(at)).collect();
        let mut sheet = |is_wanted: bool, part: fn(&Datum) -> f64| {
            field.sheet(level, |field| {
                if is_wanted {
                    let lattice = field.lattice(PLANETARY_SMOOTHNESS);
                    lattice.add_each(Channel::Scratch, data.iter().map(part));
                }
            })
        };
        let levels = Levels {
            old: sheet(!is_measured, |datum| datum.crust),
            lava: sheet(!is_measured, |datum| datum.lava),
        };
        (levels, sheet(is_shaded, |datum| datum.tone))
    }

    /// Draws every impact and the hills, from the youngest to the oldest.
    fn paint_impacts(&self, view: &View) -> Canvas {
        let region = view.lattice.cap();
        let mut canvas = Canvas::new(view);
        for placed in self.placed_near(region, relief::FURTHEST) {
            relief::draw(&mut canvas, view, &placed.impact, Effect::Erasure);
        }
        if self.has_landmarks && view.band.measured.is_infinite() {
            mountains::clear_plains(&mut canvas, view);
        }
        let impacts = self.history.reaching(region, view.band);
        let later = impacts.partition_point(|impact| impact.strike.age < hills::PLAINS_AGE);
        let (after_plains, before_plains) = impacts.split_at(later);
        for impact in after_plains {
            relief::draw(&mut canvas, view, impact, Effect::Both);
        }
        hills::draw_plains(&mut canvas, view, self.amplitude);
        for impact in before_plains {
            relief::draw(&mut canvas, view, impact, Effect::Both);
        }
        hills::draw_ancient(&mut canvas, view, self.amplitude);
        canvas
    }

    fn paint_rays(&self, canvas: &mut Canvas, view: &View) {
        let region = view.lattice.cap();
        let smallest = RESOLVED.zero_at * view.band.spacing / rays::SIZE_IN_DIAMETERS;
        for strike in self
            .history
            .generated(region, rays::FURTHEST, smallest, Era::Rayed)
        {
            let gain = self.rays * view.band.unmeasured(strike.diameter);
            rays::draw(canvas, view, &strike, &[], gain);
        }
        // A real crater is in any elevation model too, so its rays are drawn over one.
        for impact in self.history.fixed.iter().filter(|_| self.has_landmarks) {
            let strike = &impact.strike;
            if rays::freshness(strike.age) > 0.0 {
                rays::draw(canvas, view, strike, &real::rays(strike), self.rays);
            }
        }
    }

    /// The placed craters that are centred within `radii` of their own radii of `region`.
    fn placed_near(&self, region: Cap, radii: f64) -> impl Iterator<Item = &PlacedImpact> {
        let is_near = move |each: &&PlacedImpact| each.impact.strike.within(radii).meets(region);
        self.placed.iter().filter(is_near)
    }
}

fn view<'a>(field: &'a mut Field, level: usize, textures: &'a Textures) -> View<'a> {
    View {
        band: field.band,
        instructions: field.instructions,
        lattice: field.lattice_of_level(level),
        textures,
    }
}
