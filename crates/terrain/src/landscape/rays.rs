//! The brightness of a young impact: a bright bowl, a streaky nimbus, and long rays.
//!
//! A ray is a strip along a great circle, frayed by the shared noise. The largest and youngest
//! craters also have a dark collar of melted rock, and a few small ones have dug up buried lava
//! and have a dark halo in place of a nimbus. Distances are in radii. Every number was chosen by
//! eye, beside maps of the Moon's brightness.

use super::canvas::{Canvas, View};
use super::population::RAY_LIFE;
use super::strike::{Stream, Strike};
use super::textures::{WAVELENGTHS, octave_within};
use crate::RADIUS;
use crate::cube::tangents;
use crate::field::Footprint;
use crate::field::noise::perlin;
use crate::field::polar::Polar;
use crate::field::simd::*;
use crate::math::{Ramp, lerp, ramp};
use glam::{DVec3, Vec3};

/// No generated ray is longer than this.
pub(super) const FURTHEST: f64 = 26.0;
/// A crater counts as this many diameters across, when it is compared with the spacing.
pub(super) const SIZE_IN_DIAMETERS: f64 = 3.0;

/// The tone that the bowl of a new crater adds, and where that ends.
const BOWL_TONE: f32 = 0.3;
const IN_BOWL: Ease = easing(1.25, 0.85);
/// The tone that the nimbus adds, and where it ends.
const NIMBUS_TONE: f32 = 0.7;
const NIMBUS_REACH: f32 = 9.0;
/// The values of the noise at which streaks lie, and how much is added to it at the centre.
const IN_STREAK: Ease = easing(-1.1, 2.2);
const STREAK_SPREAD: f32 = 1.3;
/// How much the shared rubble frays it.
const NIMBUS_FRAY: f32 = 0.5;
/// The cells of its two streaky noises, around one radian and along one radius.
const STREAK_CELLS: [[f32; 2]; 2] = [[4.0, 0.4], [19.0, 1.4]];
/// The second noise's share.
const FINE_STREAKS: f32 = 0.65;
/// The share of the nimbus that the collar hides, its middle and its half-width, and the diameters
/// over which it appears.
const COLLAR_SHARE: f64 = 0.9;
const COLLAR_PLACE: [f32; 2] = [1.5, 1.3];
const HAS_COLLAR: Ramp = ramp(20e3, 70e3);
/// The share of craters under this many metres that have a dark halo, and its share of a nimbus.
const DARK_HALO_CHANCE: f64 = 0.05;
const LARGEST_DARK_HALO: f64 = 12e3;
const DARK_HALO: f64 = -0.6;

/// The number of rays of the smallest crater, and of a large one, and the diameters between.
const RAY_COUNT: [f64; 2] = [6.0, 34.0];
const THROWS_MANY: Ramp = ramp(2e3, 50e3);
/// The ranges of a ray's length, its half-width and its tone.
const RAY_LENGTH: [f64; 2] = [7.0, FURTHEST];
const RAY_HALF_WIDTH: [f64; 2] = [0.14, 0.45];
const RAY_TONE: [f64; 2] = [0.12, 0.34];
/// Beside the known rays of a real crater, generated ones have this share of that tone.
const BESIDE_KNOWN: f64 = 0.45;
/// A ray misses the centre by up to this much, as real ones do.
const RAY_MISS: f64 = 0.7;
/// Rays begin over these distances.
const RAY_START: Ease = easing(1.8, 6.0);
/// The wavelength of the noise that frays rays, how far it moves them and how much it blotches
/// them.
const FRAY_WAVELENGTH: f64 = 1.0;
const FRAY_SHIFT: f32 = 0.22;
const FRAY_BLOTCHES: f32 = 1.1;
/// The cells of the noise that splits rays into filaments, as for the streaks, and its strength.
const FILAMENT_CELLS: [f32; 2] = [34.0, 1.0];
const FILAMENTS: f32 = 1.2;
/// The fraying noise is cut off at ± this, so that a ray has a known edge.
const MOST_FRAY: f32 = 0.9;

/// One ray of a crater.
#[derive(Clone, Copy)]
pub(crate) struct Ray {
    /// The level unit vector along which it leaves.
    pub heading: DVec3,
    /// How far to the left of the centre it passes.
    pub miss: f64,
    pub length: f64,
    pub half_width: f64,
    pub tone: f64,
}

/// A ray in the form that the kernel takes.
struct Strip {
    heading: Vec3,
    left: Vec3,
    miss: f32,
    length: f32,
    half_width: f32,
    tone: f32,
}

/// 1 for a new crater, falling to 0 as its rays fade.
pub(super) fn freshness(age: f64) -> f64 {
    (1.0 - age / RAY_LIFE).max(0.0)
}

/// Draws the brightness of `strike`, multiplied by `gain`. It has its `known` rays, and generated
/// ones as well.
#[inline(never)]
pub(super) fn draw(canvas: &mut Canvas, view: &View, strike: &Strike, known: &[Ray], gain: f64) {
    let freshness = freshness(strike.age);
    let resolved = view.band.resolved(SIZE_IN_DIAMETERS * strike.diameter);
    let strength = gain * resolved * freshness.sqrt();
    if strength == 0.0 {
        return;
    }
    let mut random = strike.stream(Stream::Halo);
    let is_dark = random.unit() < DARK_HALO_CHANCE && strike.diameter < LARGEST_DARK_HALO;
    let halo = if is_dark { DARK_HALO } else { 1.0 };
    draw_nimbus(canvas, view, strike, strength, halo);
    if !is_dark {
        let share = if known.is_empty() { 1.0 } else { BESIDE_KNOWN };
        let rays = generated(strike, freshness, share).chain(known.iter().copied());
        let strips: Vec<Strip> = rays
            .filter_map(|ray| Strip::new(view, strike, ray, strength))
            .collect();
        draw_strips(canvas, view, strike, &strips);
    }
}

/// Draws the bowl and the nimbus. `halo` multiplies the nimbus alone.
fn draw_nimbus(canvas: &mut Canvas, view: &View, strike: &Strike, strength: f64, halo: f64) {
    let bowl_tone = BOWL_TONE * strength as f32;
    let nimbus_tone = NIMBUS_TONE * (strength * halo) as f32;
    let freshness = freshness(strike.age);
    let collar_share =
        (COLLAR_SHARE * HAS_COLLAR.at(strike.diameter) * freshness * freshness) as f32;
    let axes = tangents(strike.centre).map(|axis| axis.as_vec3());
    let seed = strike.stream(Stream::Nimbus).bits() as u32;
    let footprint = Footprint::new(strike.within(NIMBUS_REACH.into()), strike.radius());
    let fine_width = strike.diameter / f64::from(STREAK_CELLS[1][0]);
    let shares = [
        1.0,
        FINE_STREAKS * view.band.resolved(2.0 * fine_width) as f32,
    ];
    let (fray, fray_gain) = fray(view, strike);
    dispatch!(view.instructions.level, simd => view.lattice.near(
        simd,
        footprint,
        #[inline(always)]
        |block, _, offsets| {
            let Polar { r, cos, sin } = Polar::new(offsets, axes);
            let mut streaks = NIMBUS_FRAY * fray_gain * fray.at(simd, block);
            for ([around, outward], share) in STREAK_CELLS.into_iter().zip(shares) {
                streaks += share * perlin([around * cos, around * sin, outward * r], seed);
            }
            let nearness = (1.0 - r * (1.01 / NIMBUS_REACH)).max(0.0);
            // Further out, only the strongest streaks pass the threshold, so they taper to points.
            let in_a_streak = IN_STREAK.at(streaks + STREAK_SPREAD * nearness * nearness);
            let in_bowl = IN_BOWL.at(r);
            let collar = collar_share * bump(r - COLLAR_PLACE[0], COLLAR_PLACE[1]);
            let nimbus = nimbus_tone * nearness * in_a_streak * (1.0 - in_bowl);
            let tone = bowl_tone * in_bowl + nimbus * (1.0 - collar);
            canvas.above_lava.tone.add(block, tone);
        },
    ));
}

fn draw_strips(canvas: &mut Canvas, view: &View, strike: &Strike, strips: &[Strip]) {
    let Some(longest) = strips.iter().map(|strip| strip.length).reduce(f32::max) else {
        return;
    };
    let footprint = Footprint::new(strike.within(1.01 * f64::from(longest)), strike.radius());
    let axes = tangents(strike.centre).map(|axis| axis.as_vec3());
    let seed = strike.stream(Stream::Filaments).bits() as u32;
    // Filaments spread as they go. At this distance each is one sample wide.
    let one_sample_wide = FILAMENT_CELLS[0] * (view.band.spacing / strike.radius()) as f32;
    let shows_filaments = easing(one_sample_wide, 2.0 * one_sample_wide);
    let (fray, fray_gain) = fray(view, strike);
    dispatch!(view.instructions.level, simd => view.lattice.near(
        simd,
        footprint,
        #[inline(always)]
        |block, _, [x, y, z]| {
            let Polar { r, cos, sin } = Polar::new([x, y, z], axes);
            let fray = (fray_gain * fray.at(simd, block)).max(-MOST_FRAY).min(MOST_FRAY);
            let mut sum = Lanes::splat(simd, 0.0);
            for strip in strips {
                let Strip { heading, left, .. } = strip;
                let along = x * heading.x + y * heading.y + z * heading.z;
                let across = x * left.x + y * left.y + z * left.z - strip.miss;
                let on_strip = bump(across + FRAY_SHIFT * fray, strip.half_width);
                let before_end = ease(strip.length, 0.35 * strip.length, r);
                sum += strip.tone * on_strip * before_end * RAY_START.at(along);
            }
            if sum.simd_gt(0.0).any_true() {
                let [around, outward] = FILAMENT_CELLS;
                let filaments = perlin([around * cos, around * sin, outward * r], seed);
                let texture = FILAMENTS * shows_filaments.at(r) * filaments - FRAY_BLOTCHES * fray;
                canvas.above_lava.tone.add(block, sum * (1.0 + texture).max(0.0));
            }
        },
    ));
}

/// The rubble that frays a crater's rays, and the gain that brings it to about ±1.
fn fray<'a>(view: &View<'a>, strike: &Strike) -> (&'a crate::field::Sheet, f32) {
    let octave = octave_within(FRAY_WAVELENGTH * strike.radius());
    (
        &view.textures.rubble[octave],
        (1.0 / WAVELENGTHS[octave]) as f32,
    )
}

/// The rays that the seed gives a crater, with this `share` of their usual tone.
fn generated(strike: &Strike, freshness: f64, share: f64) -> impl Iterator<Item = Ray> {
    let [fewest, most] = RAY_COUNT;
    let count = lerp(fewest, most, THROWS_MANY.at(strike.diameter)) as u32;
    let [u, v] = tangents(strike.centre);
    let mut random = strike.stream(Stream::Rays);
    (0..count).map(move |_| {
        let mut within = |[least, most]: [f64; 2]| random.range(least, most);
        let length_share = within([0.0, 1.0]) * within([0.0, 1.0]) * freshness;
        let (sin, cos) = libm::sincos(within([0.0, std::f64::consts::TAU]));
        Ray {
            heading: u * cos + v * sin,
            miss: within([-RAY_MISS, RAY_MISS]),
            length: lerp(RAY_LENGTH[0], RAY_LENGTH[1], length_share),
            half_width: within(RAY_HALF_WIDTH),
            tone: share * within(RAY_TONE),
        }
    })
}

impl Strip {
    /// Widens and dims a ray to suit the spacing. Gives `None` if it misses the view.
    fn new(view: &View, strike: &Strike, ray: Ray, strength: f64) -> Option<Self> {
        let radius = strike.radius();
        let blur = 2.0 * view.band.spacing / radius;
        let half_width = (ray.half_width * ray.half_width + blur * blur).sqrt();
        let left = strike.centre.cross(ray.heading);

        let region = view.lattice.cap();
        let across = region.centre.dot(left) * RADIUS / radius - ray.miss;
        let margin = region.radius / radius + half_width + f64::from(FRAY_SHIFT);
        let is_in_range = region
            .grown(1.01 * ray.length * radius)
            .contains(strike.centre);
        (is_in_range && across.abs() < margin).then(|| Self {
            heading: ray.heading.as_vec3(),
            left: left.as_vec3(),
            miss: ray.miss as f32,
            length: ray.length as f32,
            half_width: half_width as f32,
            tone: (strength * ray.tone * ray.half_width / half_width) as f32,
        })
    }
}
