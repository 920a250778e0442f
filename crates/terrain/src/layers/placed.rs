//! The craters and level pads of a world file.

use crate::RADIUS;
use crate::craters::profile::{self, Table};
use crate::craters::rays::add_rays;
use crate::craters::stamp::{Stamp, add_stamps};
use crate::craters::{Crater, fresh_depth};
use crate::cube::Cap;
use crate::field::{Channel, Field, Patch};
use crate::math::{lerp, smoothstep};
use crate::random::Random;
use crate::world::{Blend, PlacedCrater, Profile, World};
use glam::DVec3;
use std::sync::OnceLock;

struct Dug {
    settings: PlacedCrater,
    crater: Crater,
    /// Built when first seen: a world may hold a thousand.
    table: OnceLock<Table>,
}

/// Ground brought to one height inside `inner`, and left alone outside `extent`.
struct Levelled {
    extent: Cap,
    inner: f64,
    height: OnceLock<f64>,
}

pub(crate) struct Placed {
    craters: Vec<Dug>,
    floors: Vec<Levelled>,
    pads: Vec<Levelled>,
}

impl Placed {
    pub fn new(world: &World) -> Self {
        let levelled = |centre, inner, radius| Levelled {
            extent: Cap { centre, radius },
            inner,
            height: OnceLock::new(),
        };
        let dig = |(settings, key): (&PlacedCrater, u64)| {
            let diameter = 2.0 * settings.radius;
            let depth = settings.depth.unwrap_or(fresh_depth(diameter));
            let crater = Crater::placed(
                settings.direction(),
                diameter,
                depth,
                Random::new(world.seed, "placed").fork(key),
            );
            Dug {
                settings: settings.clone(),
                crater,
                table: OnceLock::new(),
            }
        };
        let blended = world
            .crater
            .iter()
            .filter(|crater| crater.mode == Blend::Blend);
        Self {
            craters: world.crater.iter().zip(0..).map(dig).collect(),
            floors: blended
                .map(|crater| levelled(crater.direction(), 0.55 * crater.radius, crater.radius))
                .collect(),
            pads: world
                .pad
                .iter()
                .map(|pad| {
                    levelled(
                        pad.site.direction(pad.offset[0], pad.offset[1]),
                        pad.radius,
                        pad.radius + pad.margin.unwrap_or(0.6 * pad.radius),
                    )
                })
                .collect(),
        }
    }

    pub fn craters(&self) -> impl Iterator<Item = Crater> {
        self.craters.iter().map(|dug| dug.crater)
    }

    /// Whether rocks are cleared from here.
    pub fn is_swept(&self, direction: DVec3) -> bool {
        self.pads.iter().any(|pad| {
            Cap {
                radius: pad.inner,
                ..pad.extent
            }
            .contains(direction)
        })
    }

    /// Smooths the floors of blended craters; `ground` gives the height beneath all placed features.
    pub fn smooth_floors(
        &self,
        patch: &Patch,
        heights: &mut [f64],
        ground: impl Fn(DVec3, f64) -> f64,
    ) {
        self.floors
            .iter()
            .for_each(|floor| floor.apply(patch, heights, &ground));
    }

    /// `ground` gives the height with craters but without pads.
    pub fn level_pads(
        &self,
        patch: &Patch,
        heights: &mut [f64],
        ground: impl Fn(DVec3, f64) -> f64,
    ) {
        self.pads
            .iter()
            .for_each(|pad| pad.apply(patch, heights, &ground));
    }

    pub fn add_craters(&self, field: &mut Field) {
        for Dug {
            settings,
            crater,
            table,
        } in &self.craters
        {
            let (centre, radius, weight) = (
                crater.direction,
                settings.radius,
                field.band.weight(crater.diameter),
            );
            if field.shaded {
                add_rays(field, crater, 1.0, weight * 0.4 * settings.spokes.min(2.0));
            }
            if weight > 0.0 && field.region(radius).grown(6.0 * radius).contains(centre) {
                let (turbulence, unit) = (
                    settings.turbulence.unwrap_or(1.0),
                    crater.fresh_depth.max(0.02 * radius),
                );
                let table = table.get_or_init(|| tabulate(settings, crater.fresh_depth, unit));
                let (warp, spokes, rubble) =
                    (0.1 * turbulence, 0.04 * settings.spokes, 0.012 * turbulence);
                let stamp = Stamp {
                    table,
                    centre,
                    radius,
                    depth: weight * unit,
                    wear: 0.0,
                    warp,
                    spokes,
                    rubble,
                    random: crater.random,
                };
                add_stamps(field, Channel::Young, [stamp]);
            }
        }
    }
}

fn tabulate(settings: &PlacedCrater, depth: f64, unit: f64) -> Table {
    let rim = settings.rim_height.unwrap_or(profile::RIM_SHARE * depth);
    Table::new(|x| {
        let bowl = match settings.profile {
            Profile::Conical => x.min(1.0) - 1.0,
            Profile::Parabolic => (x * x).min(1.0) - 1.0,
            Profile::Measured => profile::measured_bowl(x),
        };
        let metres = depth * bowl
            + rim * profile::ejecta(x, settings.rim_falloff.unwrap_or(profile::EJECTA_FALLOFF))
            + settings.central_peak * profile::peak(x, 0.18);
        metres / unit
    })
}

impl Levelled {
    fn apply(&self, patch: &Patch, heights: &mut [f64], ground: impl Fn(DVec3, f64) -> f64) {
        let Cap { centre, radius } = self.extent;
        if !patch.cap().grown(radius).contains(centre) {
            return;
        }
        let level = *self
            .height
            .get_or_init(|| ground(centre, 0.25 * self.inner));
        for (height, direction) in heights.iter_mut().zip(patch.directions()) {
            *height = lerp(
                *height,
                level,
                smoothstep(radius, self.inner, direction.distance(centre) * RADIUS),
            );
        }
    }
}
