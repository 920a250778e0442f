//! A real map of brightness or colour, draped over the ground.
//!
//! The file is read as an elevation model is, by window and with overviews. Where the map shows, it
//! gives the albedo, and generated tone is kept only for features that are too small for it.

mod channel;
mod picture;

use super::projection::Placement;
use crate::cube::Cap;
use crate::field::Patch;
use crate::math::{lerp, smoothstep};
use crate::photometry::normal_albedo;
use crate::{RADIUS, Result, refuse};
use channel::{Channel, Lookup};
use glam::{DVec2, DVec3};
use picture::{Picture, Scale};
use std::path::Path;

/// The shares of red, green and blue in brightness (Rec. 709). shaders/terrain.wgsl has them too.
const LUMA: DVec3 = DVec3::new(0.2126, 0.7152, 0.0722);
/// The share of the real Moon that lava covers, which sets its mean albedo.
const REAL_MARE_COVER: f64 = 0.17;
/// No ground is darker or brighter than these, whatever the map holds.
const DARKEST: f64 = 0.005;
const BRIGHTEST: f64 = 1.0;
/// A screen raises a picture's codes to this power, which deepens its colours.
const DISPLAY_GAMMA: f64 = 2.2;
/// A regional map fades in over this share of its shorter side...
const EDGE_SHARE: f64 = 0.08;
/// ...and over at least this many samples, of the map or of a coarser grid.
const EDGE_SAMPLES: f64 = 2.0;
/// A grid with this share of the map's spacing shows none of what the map holds, but finer features.
const FINER_THAN_MAP: f64 = 0.125;
/// The map is probed at this many places along each side, to find its reach and what lies beneath.
const PROBES: u32 = 9;
/// Its cap is made this much larger than the probes need, as the edge may bulge between them.
const CAP_SLACK: f64 = 1.3;

pub(crate) struct AlbedoMap {
    placement: Placement,
    /// Columns and rows.
    size: DVec2,
    bounds: Cap,
    brightness: Channel,
    red_and_blue: Option<[Channel; 2]>,
    scale: Scale,
    /// The albedo that a value of 1 stands for.
    gain: f64,
}

/// A map over one patch.
pub(crate) struct Drape {
    /// Metres between the map's samples.
    pub resolution: f64,
    /// How much of the map shows at each sample, from 0 to 1.
    pub weight: Vec<f32>,
    albedo: Vec<f32>,
}

/// What a map does to one point, besides giving its albedo.
#[derive(Clone, Copy)]
pub(crate) struct Colouring {
    /// Red and blue, as multiples of the brightness.
    pub tint: [f32; 2],
    /// How much of the map shows, from 0 to 1.
    pub weight: f64,
}

impl Colouring {
    pub const NONE: Self = Self {
        tint: [1.0; 2],
        weight: 0.0,
    };
}

impl Drape {
    /// Scales each finished `tone`, so that mature soil there has the map's albedo.
    pub fn apply(&self, tone: &mut [f32], mare: &[f32]) {
        for (i, tone) in tone.iter_mut().enumerate() {
            let soil = normal_albedo(mare[i].into());
            let ratio = f64::from(self.albedo[i]) / soil;
            *tone *= lerp(1.0, ratio, self.weight[i].into()) as f32;
        }
    }
}

impl AlbedoMap {
    /// `mare_at` gives the share of lava in a direction, as a grid of some spacing sees it.
    pub fn open(path: &Path, mare_at: impl Fn(DVec3, f64) -> f64) -> Result<Self> {
        let picture = Picture::read(path);
        let map = picture.and_then(|picture| Self::new(picture, mare_at));
        map.map_err(|error| error.within(path))
    }

    fn new(picture: Picture, mare_at: impl Fn(DVec3, f64) -> f64) -> Result<Self> {
        let placement = picture.placement;
        let size = DVec2::from(picture.size().map(|side| side as f64));
        let channel = |shares| Channel::new(picture.mix(shares), &placement);
        let brightness = channel(LUMA)?;
        picture.scale.check(brightness.range())?;
        let red_and_blue = if picture.is_in_colour() {
            Some([channel(DVec3::X)?, channel(DVec3::Z)?])
        } else {
            None
        };

        let probes = probes(&placement, size);
        let gain = match picture.scale {
            Scale::Albedo => 1.0,
            Scale::Shades if placement.global => {
                normal_albedo(REAL_MARE_COVER) / brightness.mean_over_sphere(&placement)
            }
            Scale::Shades => {
                let spacing = placement.spacing() * size.min_element() / f64::from(PROBES);
                let shares = probes.iter().map(|&probe| mare_at(probe, spacing));
                let mare = shares.sum::<f64>() / probes.len() as f64;
                normal_albedo(mare) / brightness.mean()
            }
        };
        if !(gain.is_finite() && gain > 0.0) {
            refuse!("it is black all over; give a map of the ground's brightness");
        }
        Ok(Self {
            bounds: bounds(&placement, &probes),
            placement,
            size,
            brightness,
            red_and_blue,
            scale: picture.scale,
            gain,
        })
    }

    /// The map over a patch, unless none of it shows there.
    pub fn over(&self, patch: &Patch) -> Option<Drape> {
        let region = patch.cap();
        if !self.bounds.grown(region.radius).contains(region.centre) {
            return None;
        }
        let spacing = patch.chart.spacing();
        let mut brightness = self.brightness.lookup(spacing);
        let mut drape = Drape {
            resolution: self.placement.spacing(),
            weight: Vec::new(),
            albedo: Vec::new(),
        };
        for direction in patch.directions() {
            let place = self.placement.locate(direction);
            let weight = self.weight(&mut brightness, place, spacing);
            let value = if weight > 0.0 {
                brightness.at(place, direction)
            } else {
                0.0
            };
            let albedo = (self.gain * value).clamp(DARKEST, BRIGHTEST);
            drape.weight.push(weight as f32);
            drape.albedo.push(albedo as f32);
        }
        let shows = drape.weight.iter().any(|&weight| weight > 0.0);
        shows.then_some(drape)
    }

    /// The colouring in each direction, as a grid of this spacing sees it.
    pub fn colourings(&self, directions: &[DVec3], spacing: f64) -> Vec<Colouring> {
        let mut brightness = self.brightness.lookup(spacing);
        let channels = self.red_and_blue.as_ref();
        let mut red_and_blue =
            channels.map(|pair| pair.each_ref().map(|channel| channel.lookup(spacing)));
        let colouring = |&direction: &DVec3| {
            let place = self.placement.locate(direction);
            let weight = self.weight(&mut brightness, place, spacing);
            let mut colouring = Colouring {
                weight,
                ..Colouring::NONE
            };
            if let Some([red, blue]) = red_and_blue.as_mut().filter(|_| weight > 0.0) {
                let values = [red, &mut brightness, blue].map(|one| one.at(place, direction));
                colouring.tint = self.tint(values).map(|tint| lerp(1.0, tint, weight) as f32);
            }
            colouring
        };
        directions.iter().map(colouring).collect()
    }

    /// How far the slopes of a grid of this spacing are ones that the map shows already, 0 to 1.
    /// Steep walls are brightened only where it does not.
    pub fn resolves(&self, spacing: f64) -> f64 {
        let share = spacing / self.placement.spacing();
        smoothstep(FINER_THAN_MAP, 4.0 * FINER_THAN_MAP, share)
    }

    /// Red and blue as multiples of the brightness.
    fn tint(&self, [red, brightness, blue]: [f64; 3]) -> [f64; 2] {
        let green = (brightness - LUMA.x * red - LUMA.z * blue) / LUMA.y;
        let stored = DVec3::new(red, green, blue).max(DVec3::splat(DARKEST / self.gain));
        let colour = match self.scale {
            Scale::Albedo => stored,
            Scale::Shades => stored.map(|code| libm::pow(code, DISPLAY_GAMMA)),
        };
        let tint = colour / colour.dot(LUMA);
        [tint.x, tint.z]
    }

    /// How much of the map shows at a column and row. It fades out at its edges and into its holes.
    fn weight(&self, brightness: &mut Lookup, place: DVec2, spacing: f64) -> f64 {
        let within_edges = self.within_edges(place, spacing);
        if within_edges == 0.0 {
            return 0.0;
        }
        within_edges * brightness.present_share(place)
    }

    fn within_edges(&self, place: DVec2, spacing: f64) -> f64 {
        if self.placement.global {
            return 1.0;
        }
        let grid_step = (spacing / self.placement.spacing()).max(1.0);
        let margin = (EDGE_SHARE * self.size.min_element()).max(EDGE_SAMPLES * grid_step);
        let inside = (place + 0.5).min(self.size - 0.5 - place);
        let from_top_and_bottom = smoothstep(0.0, margin, inside.y);
        if self.placement.wraps {
            return from_top_and_bottom;
        }
        from_top_and_bottom * smoothstep(0.0, margin, inside.x)
    }
}

/// Directions spread evenly over a map, out to its edges.
fn probes(placement: &Placement, size: DVec2) -> Vec<DVec3> {
    let step = (size - 1.0) / f64::from(PROBES - 1);
    let probe = |index: u32| {
        let column = f64::from(index % PROBES) * step.x;
        let row = f64::from(index / PROBES) * step.y;
        placement.direction(column, row)
    };
    (0..PROBES * PROBES).map(probe).collect()
}

fn bounds(placement: &Placement, probes: &[DVec3]) -> Cap {
    let centre = probes[probes.len() / 2];
    let distances = probes.iter().map(|&probe| centre.distance(probe));
    let reach = distances.fold(0.0, f64::max) * RADIUS;
    Cap {
        centre,
        radius: CAP_SLACK * (reach + placement.spacing()),
    }
}
