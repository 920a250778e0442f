// The dust that an engine raises. With no air, every grain flies straight out in a sheet 1 to 3° above
// the ground (Immer et al. 2008): streaks, never billows.
//
// The sheet is too thin to need a mesh. Whatever is drawn is veiled by the dust that lies over it, so
// the sheet follows the ground exactly, and a shadow falls on the two of them as one.
#define_import_path lowgate::dust

#import lowgate::light::{entries, slot, scene, fade, above, hapke, soil_albedo, tangent_of, SOIL_TINT}
#import lowgate::noise::sloped_noise

// In metres.
const SHEET_RADIUS = 130.0;
// The sheet is this many metres deep at the start, and deeper by this much for each metre outward.
const FIRST_DEPTH = 0.1;
const SPREAD = 0.035;
// Its optical depth straight down, where it is thickest.
const THICKEST = 1.25;
// That has halved at this many metres out.
const THINNING_DISTANCE = 9.0;
// Where it is thick, shadows are those at this many metres up, so rocks that it covers cast none.
const SHADOW_HEIGHT = 0.3;
// The share of sunlight that it scatters into a shadow.
const SHADOW_GLOW = 0.06;

// The dust between the eye and one point.
struct Veil {
    // The share of the point's light that it hides.
    cover: f32,
    // About 1, and more in a streak.
    density: f32,
}

// A rock shelters the ground behind it, and the dust that it turns aside runs thick at the edges.
fn wakes(bearing: vec3<f32>, radius: f32, count: u32) -> f32 {
    var density = 1.0;
    for (var i = 0u; i < count; i++) {
        let wake = entries[slot()].wakes[i];
        let start = entries[slot()].wake_starts[i].x;
        let aside = distance(bearing, wake.xyz) / wake.w;
        let strength = smoothstep(0.97, 1.03, radius / start) * fade(7.0, 1.0, radius / start);
        let shelter = fade(1.2, 0.5, aside);
        let edge = fade(2.2, 1.3, aside) - shelter;
        density *= 1.0 + strength * (0.45 * edge - 0.9 * shelter);
    }
    return density;
}

// Slow rays from hollows under the nozzle, with fast gusts and fine streaks running along them.
fn streaks(bearing: vec3<f32>, radius: f32, up: vec3<f32>, time: f32) -> f32 {
    let outward = log(radius + 1.0);
    let rays = sloped_noise(3.5 * bearing + up * (0.25 * outward - 0.7 * time)).w;
    let gusts = sloped_noise(13.0 * bearing + up * (1.5 * outward - 9.0 * time)).w;
    let threads = sloped_noise(47.0 * bearing + up * (2.6 * outward - 21.0 * time)).w;
    return exp(1.3 * rays + 1.1 * gusts + 0.7 * threads * smoothstep(1.0, 5.0, radius));
}

// The dust over a point that is `height` metres above the ground.
fn dust_over(position: vec3<f32>, height: f32, up: vec3<f32>, to_eye: vec3<f32>) -> Veil {
    let sheet = entries[slot()].dust;
    let offset = position - sheet.centre;
    let level = offset - up * dot(offset, up);
    let radius = length(level);
    let depth = FIRST_DEPTH + SPREAD * radius;
    if sheet.strength <= 0.0 || radius > SHEET_RADIUS || height > depth {
        return Veil(0.0, 1.0);
    }
    let slant = 1.0 / (abs(dot(to_eye, up)) + 0.1);
    // The streaks are where the line of sight is half-way through the sheet, so they stand off the ground.
    let midway = level + (to_eye - up * dot(to_eye, up)) * 0.5 * depth * slant;
    let streaked = streaks(normalize(midway), length(midway), up, sheet.time);
    let density = streaked * wakes(level / radius, radius, sheet.wake_count);

    let raised = smoothstep(0.0, 2.5, radius) * fade(SHEET_RADIUS, 15.0, radius);
    let overhead = fade(depth, 0.0, height);
    let thickness = THICKEST * sheet.strength * raised * overhead / (1.0 + radius / THINNING_DISTANCE);
    return Veil(1.0 - exp(-thickness * slant * density), density);
}

// Where to look up the shadow of a point on the ground. Any point on its way to the sun has the same
// shadow of the lander.
fn shadow_point(veil: Veil, position: vec3<f32>, up: vec3<f32>) -> vec3<f32> {
    let height = SHADOW_HEIGHT * veil.cover * veil.cover;
    return position + scene().sun * height / max(dot(up, scene().sun), 0.1);
}

// The I/F of a surface as it is seen through the dust. `lit` is the share of sunlight that the shadow
// maps let through, and `fill` is all other light.
fn through_dust(reflectance: vec3<f32>, veil: Veil, lit: f32, fill: vec3<f32>, up: vec3<f32>, to_eye: vec3<f32>) -> vec3<f32> {
    let sun_height = dot(up, scene().sun);
    let risen = above(tangent_of(sun_height), scene().vehicle_horizon, 0.03);
    // Flying grains catch a low sun better than level ground does.
    let incidence = max(sun_height, 0.0) + 0.1;
    let emission = abs(dot(up, to_eye)) + 0.2;
    let scattered = hapke(scene().mare, incidence, emission, dot(scene().sun, to_eye));
    let light = scattered * risen * mix(SHADOW_GLOW, 1.0, lit) + fill;
    // A streak is brighter too, so that it still shows when the ground does not.
    let brightness = 0.8 + 0.45 * min(veil.density, 2.2);
    return mix(reflectance, SOIL_TINT * soil_albedo(scene().mare) * light * brightness, veil.cover);
}
