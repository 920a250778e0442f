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
//! | Where and when impacts struck | [`history`], which gathers each [`strike`] |
//! | Their sources | [`population`], [`basins`], [`secondaries`], [`real`] and [`placed`] |
//! | Where they may not strike | [`guards`] |
//! | Their proportions and their heights | [`impact`]; then [`form`], [`rings`] and [`sculpture`] |
//! | Drawing one | [`relief`] |
//! | The ground between them | [`hills`], [`undulations`], [`wrinkles`] and the real [`mountains`] |
//! | The lava | [`flooding`] |
//! | Brightness | [`tone`] and [`rays`] |
//! | Lists of craters, for queries | [`listing`] |
//!
//! The landscape has no detail finer than about 50 m, so on a fine grid it is evaluated at few
//! samples and interpolated.

mod basins;
mod canvas;
mod flooding;
mod form;
mod guards;
mod hills;
mod history;
mod impact;
mod listing;
mod mountains;
mod placed;
mod planet;
mod population;
mod rays;
mod real;
mod relief;
mod rings;
mod sculpture;
mod secondaries;
mod strike;
mod textures;
mod tone;
mod undulations;
mod wrinkles;

pub(crate) use canvas::SMALLEST_CRATER;

use crate::cube::Cap;
use crate::field::{Channel, Field, RESOLVED, Sheet};
use crate::landmarks::Datum;
use crate::world::{Ground, World};
use canvas::{Canvas, SMOOTHNESS, View};
use flooding::Levels;
use history::History;
use impact::Impact;
use placed::PlacedImpact;
use planet::Planet;
use population::Era;
use relief::Effect;
use textures::{Noises, Textures};
use undulations::Undulations;

pub(crate) use placed::is_landscape_crater;

/// The planet has no detail finer than this, in metres.
const PLANETARY_SMOOTHNESS: f64 = 40e3;

pub(crate) struct Landscape {
    planet: Planet,
    noises: Noises,
    history: History,
    undulations: Undulations,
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
            undulations: Undulations::new(world, amplitude),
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
        let textures = self.noises.over(field, level);
        let (mut levels, soil_tone) = self.planet_over(field, level);
        let view = view(field, level, &textures);

        let mut canvas = self.paint_impacts(&view, &levels);
        self.shape_levels(&mut levels, &canvas, &view);
        if view.is_shaded {
            self.paint_rays(&mut canvas, &view);
        }
        let sums = self.finish(levels, soil_tone, canvas, &view);
        for (channel, sheet) in sums {
            field.lattice_of_level(level).add_sheet(channel, &sheet);
        }
    }

    /// Gives the bare crust and the level lava their relief.
    fn shape_levels(&self, levels: &mut Levels, canvas: &Canvas, view: &View) {
        let has_lava = self.ground != Ground::Highland;
        if view.band.is_measured() {
            levels.old.add_sheet(&canvas.beneath_lava.height, 1.0);
        } else {
            levels.add_old_relief(canvas, view);
        }
        self.undulations.add_shed(levels, canvas, view);
        if has_lava {
            wrinkles::add_swells(&mut levels.lava, view, self.amplitude);
        }
        if self.has_mountains(view) {
            mountains::draw(levels, canvas, view, self.amplitude, has_lava);
        }
        if has_lava && self.ridges > 0.0 {
            wrinkles::add_ridges(&mut levels.lava, canvas, view, self.ridges);
        }
        self.undulations.add_lasting(levels, view);
    }

    /// What goes into each of the field's channels.
    fn finish(
        &self,
        levels: Levels,
        mut tone: Sheet,
        canvas: Canvas,
        view: &View,
    ) -> Vec<(Channel, Sheet)> {
        // Ground with no relief is all of one tone.
        let variety = self.amplitude.min(1.0) as f32;
        let mut sums = Vec::new();
        let mare = if view.band.is_measured() {
            sums.push((Channel::Old, levels.old));
            sums.push((Channel::Lava, levels.lava));
            sums.push((Channel::Young, canvas.above_lava.height.clone()));
            view.sheet(0.0)
        } else {
            let surface = levels.flood(&canvas, view);
            sums.push((Channel::Young, surface.height));
            tone.add_sheet(&surface.tone, variety);
            surface.mare
        };
        if view.is_shaded {
            tone.add_sheet(&tone::of_ground(&mare, &canvas, view, variety), 1.0);
            sums.push((Channel::Tone, tone));
        }
        if self.ground == Ground::Mixed {
            sums.push((Channel::Mare, mare));
        }
        sums
    }

    /// Whether to draw the real mountains and plains, which any elevation model has already.
    fn has_mountains(&self, view: &View) -> bool {
        self.has_landmarks && self.amplitude > 0.0 && !view.band.is_measured()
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
        lattice.add_sheet(Channel::Young, &canvas.above_lava.height);
        lattice.add_sheet(Channel::Tone, &canvas.above_lava.tone);
    }

    /// The bare crust and the lava's level, and the soil's tone. An elevation model already holds
    /// the first two.
    fn planet_over(&self, field: &mut Field, level: usize) -> (Levels, Sheet) {
        let is_measured = field.band.is_measured();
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
    fn paint_impacts(&self, view: &View, levels: &Levels) -> Canvas {
        let region = view.lattice.cap();
        let mut canvas = Canvas::new(view);
        if !view.band.is_measured() {
            canvas.exposed = levels.exposure(view);
        }
        for placed in self.placed_near(region, relief::FURTHEST) {
            relief::draw(&mut canvas, view, &placed.impact, Effect::Erasure);
        }
        canvas.reach_natural_ground();
        if self.has_mountains(view) {
            mountains::clear_plains(&mut canvas, view);
        }
        let is_drowned = canvas.exposed.is_zero();
        let impacts = self.history.reaching(region, view.band, is_drowned);
        let count_since = |age: f64| impacts.partition_point(|impact| impact.strike.age <= age);
        let since_plains = count_since(hills::PLAINS_AGE);
        let since_lava = count_since(self.history.lava_age).min(since_plains);
        draw_each(&mut canvas, view, &impacts[..since_lava]);
        canvas.reach_lava();
        draw_each(&mut canvas, view, &impacts[since_lava..since_plains]);
        hills::draw_plains(&mut canvas, view, self.amplitude);
        draw_each(&mut canvas, view, &impacts[since_plains..]);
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

fn draw_each(canvas: &mut Canvas, view: &View, impacts: &[Impact]) {
    for impact in impacts {
        relief::draw(canvas, view, impact, Effect::Both);
    }
}

fn view<'a>(field: &'a mut Field, level: usize, textures: &'a Textures) -> View<'a> {
    View {
        band: field.band,
        is_shaded: field.shaded,
        instructions: field.instructions,
        lattice: field.lattice_of_level(level),
        textures,
    }
}
