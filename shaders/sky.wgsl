// The Sun and the Earth, at their true sizes.
#import bevy_pbr::mesh_view_bindings::view
#import lowgate::light::{entries, slot, load_scene, scene, fade, veiling_glare, EARTH_RADIUS, SUN_RADIUS}
#import lowgate::noise::{hash, noise, sloped_noise, TWIST}

// Red is land, green is desert and blue is ice.
@group(#{MATERIAL_BIND_GROUP}) @binding(1) var continents: texture_2d<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(2) var continents_sampler: sampler;

const PI = 3.14159265;
const OCEAN = vec3(0.008, 0.03, 0.11);
const FOREST = vec3(0.05, 0.075, 0.035);
const DESERT = vec3(0.44, 0.27, 0.14);
const ICE = vec3(0.85, 0.88, 0.92);
const CLOUD = vec3(0.95);
const AIR = vec3(0.11, 0.26, 0.65);
// The lens's diaphragm throws this many rays from the sun.
const BLADES = 10.0;
const BLADE_TURN = 0.4;
// In the sun's radii: where the spikes and the bloom have half their light, and where all glare ends.
const SPIKE_LENGTH = 7.0;
const BLOOM_RADIUS = 5.0;
const GLARE_REACH = 110.0;
// The bloom is streaked by a noise with this many cells to a radian.
const THREADS = 17.0;
// The glare stays below white, so that the disc keeps its true size.
const BRIGHTEST_GLARE = 0.66;
const SUNLIGHT = vec3(1.0, 0.97, 0.92);
// About twice the step between the darkest shades of an 8-bit picture.
const DARKEST_STEP = 0.0007;

struct Fragment {
    @builtin(position) clip: vec4<f32>,
    @location(0) ray: vec3<f32>,
}

@vertex
fn vertex(@location(0) corner: vec3<f32>) -> Fragment {
    let ray = vec3(corner.x / view.clip_from_view[0][0], corner.y / view.clip_from_view[1][1], -1.0);
    // Depth is reversed, so this is behind everything.
    return Fragment(vec4(corner.xy, 1e-12, 1.0), (view.world_from_view * vec4(ray, 0.0)).xyz);
}

fn fractal(first: vec3<f32>) -> vec3<f32> {
    var point = first;
    var sum = vec3(0.0);
    var weight = 1.0;
    for (var octave = 0; octave < 6; octave++) {
        sum += weight * noise(point);
        point = 2.1 * TWIST * point;
        weight *= 0.6;
    }
    return sum;
}

// The land, the desert and the ice at a `place` in the Earth's own axes, with ragged edges.
fn map_at(place: vec3<f32>) -> vec3<f32> {
    let ragged = normalize(place + 0.022 * fractal(11.0 * place));
    let uv = vec2(0.5 + 0.5 * atan2(ragged.y, ragged.x) / PI, acos(ragged.z) / PI);
    return textureSampleLevel(continents, continents_sampler, uv, 0.0).rgb;
}

// Storms curl along the temperate belts and gather at the equator, and the subtropics are clear.
fn clouds(place: vec3<f32>, dryness: f32) -> f32 {
    let north = abs(place.z);
    let swirl = cross(place, sloped_noise(3.1 * place).xyz) * 0.16 * smoothstep(0.2, 0.6, north);
    let sheared = place + swirl + 0.05 * fractal(4.0 * place);
    let belts = 0.12 * fade(0.16, 0.0, north) + 0.22 * smoothstep(0.45, 0.8, north) - 0.08;
    let thickness = fractal(sheared * vec3(4.0, 4.0, 7.0)).x + belts - 0.3 * dryness;
    return smoothstep(-0.06, 0.42, thickness);
}

fn earth(normal: vec3<f32>, facing: f32) -> vec3<f32> {
    let place = entries[slot()].to_earth * normal;
    let map = map_at(place);
    let patches = fractal(6.0 * place);
    let dryness = map_at(normalize(place + 0.12 * patches)).g * 0.5 + map.g * 0.5;
    let soil = DESERT * (1.0 + vec3(0.5, 0.7, 0.8) * fractal(14.0 * place).y);
    let land = mix(FOREST, soil, saturate(0.12 + 0.8 * dryness + 0.4 * patches.x));
    let sea_glint = pow(saturate(dot(normal, normalize(scene().sun - scene().earth))), 60.0);
    let surface = mix(mix(OCEAN + 0.12 * sea_glint, land, map.r), ICE, map.b);
    let haze = AIR * (0.1 + pow(1.0 - facing, 2.5));
    let daylight = pow(saturate(dot(normal, scene().sun) + 0.03), 0.7);
    return (mix(surface, CLOUD, clouds(place, dryness * map.r)) + haze) * 1.2 * daylight;
}

// The angle round the sun at which a ray lies in the picture, as a unit vector.
fn bearing_from_sun(ray: vec3<f32>) -> vec2<f32> {
    let to_ray = (view.view_from_world * vec4(ray, 0.0)).xyz;
    let to_sun = (view.view_from_world * vec4(scene().sun, 0.0)).xyz;
    // This is the difference of their places, multiplied through by both depths.
    return normalize(to_ray.xy * to_sun.z - to_sun.xy * to_ray.z + 1e-9);
}

// There is no air to scatter light: all of the glare is the lens's. Distances are in the sun's radii.
fn sun(ray: vec3<f32>, pixel: f32) -> vec3<f32> {
    let off = distance(ray, scene().sun) / SUN_RADIUS;
    if off > GLARE_REACH {
        return vec3(0.0);
    }
    let bearing = bearing_from_sun(ray);
    let from_spike = off * abs(sin(0.5 * BLADES * atan2(bearing.y, bearing.x) + BLADE_TURN));
    let spikes = exp(-0.5 * from_spike) * halving(off, SPIKE_LENGTH);
    let threads = sloped_noise(vec3(THREADS * bearing, 0.5)).w * smoothstep(1.0, 6.0, off);
    let bloom = halving(off, BLOOM_RADIUS) * (1.0 + 0.5 * threads);
    let glare = min(0.5 * (spikes + bloom), BRIGHTEST_GLARE) * fade(GLARE_REACH, 10.0, off);
    let disc = saturate((1.0 - off) * SUN_RADIUS / pixel + 0.5);
    return SUNLIGHT * (glare * scene().camera_sunlight + 4.0 * disc);
}

// 1 at the middle, and a half at this `radius`.
fn halving(off: f32, radius: f32) -> f32 {
    return 1.0 / (1.0 + off * off / (radius * radius));
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    load_scene();
    let ray = normalize(in.ray);
    let pixel = 2.0 / (view.clip_from_view[1][1] * view.viewport.w);
    var colour = sun(ray, pixel) + veiling_glare(ray);
    let across = (ray - scene().earth) / EARTH_RADIUS;
    if length(across) < 1.2 {
        let facing = sqrt(saturate(1.0 - dot(across, across)));
        let cover = saturate((1.0 - length(across)) * EARTH_RADIUS / pixel + 0.5);
        colour += cover * earth(normalize(across - scene().earth * facing), facing);
    }
    // Without some grain, the faintest glare would show as bands.
    let grain = (hash(in.clip.xyz).x - 0.5) * min(colour.g, DARKEST_STEP);
    return vec4(colour + grain, 1.0);
}
