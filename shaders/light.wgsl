// Sunlight, shadow and exposure, shared by everything that is drawn.
#define_import_path lowgate::light

#import bevy_pbr::mesh_view_bindings::{lights, view}
#import bevy_pbr::shadows::fetch_directional_shadow

// src/moon/shading/scene.rs writes this, field for field.
struct Scene {
    sun: vec3<f32>,
    exposure: f32,
    moon_centre: vec3<f32>,
    time: f32,
    earth: vec3<f32>,
    earthshine: f32,
    lamp_count: u32,
    lamp_power: f32,
    vehicle_horizon: f32,
    mode: u32,
    linear: u32,
    scour_count: u32,
    mare: f32,
    contour_interval: f32,
    camera_sunlight: f32,
    regolith: f32,
    // A tile splits when the camera is within this many of its sides.
    reach: f32,
    // The exposure that the meter chose, before any bias.
    metered: f32,
}

struct Lamp {
    position: vec3<f32>,
    axis: vec3<f32>,
}

struct Sheet {
    centre: vec3<f32>,
    strength: f32,
    time: f32,
    wake_count: u32,
}

struct Entry {
    scene: Scene,
    scours: array<vec4<f32>, 8>,
    lamps: array<Lamp, 4>,
    dust: Sheet,
    wakes: array<vec4<f32>, 12>,
    wake_starts: array<vec4<f32>, 12>,
    from_stars: mat3x3<f32>,
    to_earth: mat3x3<f32>,
}

// One for each camera's slot.
@group(#{MATERIAL_BIND_GROUP}) @binding(0) var<storage, read> entries: array<Entry>;

// A camera's slot comes as a mip bias that is far too small to show.
const SLOTS_PER_MIP_LEVEL = 1048576.0;

fn slot() -> u32 {
    return u32(view.mip_bias * SLOTS_PER_MIP_LEVEL);
}

var<private> loaded: Scene;

// Every entry point calls this first. A software adapter reads the buffer slowly, so that is done once.
fn load_scene() {
    loaded = entries[slot()].scene;
}

// The lighting for the camera that is being drawn.
fn scene() -> Scene {
    return loaded;
}

// The middle and the depth of a patch that an engine has swept.
fn scour(index: u32) -> vec4<f32> {
    return entries[slot()].scours[index];
}

// In radians.
const SUN_RADIUS: f32 = 0.00463;
const EARTH_RADIUS: f32 = 0.01657;
// The normal albedos of mature highland soil and of mature lava.
const HIGHLAND_ALBEDO = 0.198;
const MARE_ALBEDO = 0.106;
// The colour of soil, as multiples of its brightness.
const SOIL_TINT: vec3<f32> = vec3(1.04, 1.0, 0.945);
// Shadows fade out from this share of the last map's reach.
const SHADOWS_FADE_FROM = 0.72;

// Hapke's I/F over the normal albedo, as in crates/terrain/src/photometry.rs.
fn hapke(mare: f32, incidence: f32, emission: f32, phase: f32) -> f32 {
    let k = mix(vec4(0.340, 0.230, 0.400, 1.705), vec4(0.172, 0.258, 0.130, 2.217), mare);
    let base = 1.0 + k.y * k.y + vec2(-2.0, 2.0) * k.y * phase;
    let lobes = dot(0.5 + vec2(0.5, -0.5) * k.z, inverseSqrt(base * base * base)) * (1.0 - k.y * k.y);
    let surge = k.w / (1.0 + sqrt(max(1.0 - phase, 0.0) / (1.0001 + phase)) / mix(0.074, 0.064, mare));
    let cosines = 2.0 * vec2(incidence, emission);
    let h = (1.0 + cosines) / (1.0 + cosines * sqrt(1.0 - k.x));
    let reflectance = 0.25 * k.x * incidence / (incidence + emission) * (lobes * (1.0 + surge) + h.x * h.y - 1.0);
    return reflectance / soil_albedo(mare);
}

fn soil_albedo(mare: f32) -> f32 {
    return mix(HIGHLAND_ALBEDO, MARE_ALBEDO, mare);
}

// smoothstep with its edges reversed, which WGSL leaves undefined.
fn fade(gone: f32, full: f32, x: f32) -> f32 {
    return 1.0 - smoothstep(full, gone, x);
}

fn tangent_of(sine: f32) -> f32 {
    return sine * inverseSqrt(max(1.0 - sine * sine, 1e-4));
}

// The share of the sun's disc above a skyline.
fn above(sun_tangent: f32, skyline: f32, blur: f32) -> f32 {
    return smoothstep(-SUN_RADIUS - blur, SUN_RADIUS + blur, sun_tangent - skyline);
}

// Only rocks and vehicles are in the shadow maps, so the ground needs no bias and passes no normal.
fn object_shadow(position: vec3<f32>, normal: vec3<f32>, pixel: vec2<f32>) -> f32 {
    let depth = (view.view_from_world * vec4(position, 1.0)).z;
    let lit = fetch_directional_shadow(0u, vec4(position, 1.0), normal, depth, pixel);
    let last_map = max(lights.directional_lights[0].num_cascades, 1u) - 1u;
    let end = lights.directional_lights[0].cascades[last_map].far_bound;
    return max(lit, saturate((-depth / end - SHADOWS_FADE_FROM) / (1.0 - SHADOWS_FADE_FROM)));
}

// The I/F of the sunlit ground that is seen along a `ray`. It is far brighter down-sun.
fn ground_along(ray: vec3<f32>, up: vec3<f32>) -> f32 {
    let sun_height = dot(up, scene().sun);
    let incidence = smoothstep(-0.04, 0.02, sun_height) * (0.03 + max(sun_height, 0.0));
    let emission = max(-dot(ray, up), 0.0) + 0.12;
    let phase = min(-dot(ray, scene().sun), 0.99);
    return soil_albedo(scene().mare) * hapke(scene().mare, incidence, emission, phase);
}

// The light that sunlit ground throws on a surface that stands clear of it, in units of sunlight.
fn ground_bounce(normal: vec3<f32>, up: vec3<f32>) -> vec3<f32> {
    let upness = dot(normal, up);
    let brightest = normalize(normal - up * (upness + 0.35 + 0.6 * upness * upness));
    return SOIL_TINT * 0.5 * (1.0 - upness) * ground_along(brightest, up);
}

// Light from the Earth and from the vehicle's lamps, in units of sunlight.
fn night_light(position: vec3<f32>, normal: vec3<f32>, up: vec3<f32>) -> vec3<f32> {
    let has_risen = smoothstep(-0.02, 0.02, dot(up, scene().earth));
    let earth = scene().earthshine * max(dot(normal, scene().earth), 0.0) * has_risen;
    var light = vec3(0.72, 0.88, 1.2) * earth;
    for (var i = 0u; i < scene().lamp_count; i++) {
        let lamp = entries[slot()].lamps[i];
        let to_lamp = lamp.position - position;
        let along = normalize(to_lamp);
        let cone = smoothstep(0.62, 0.9, -dot(along, lamp.axis));
        light += vec3(1.0, 0.95, 0.85) * scene().lamp_power * cone * max(dot(normal, along), 0.0) / (dot(to_lamp, to_lamp) + 1500.0);
    }
    return light;
}

// That, and the light that soil gets from the sunlit soil around it.
fn fill_light(position: vec3<f32>, normal: vec3<f32>, up: vec3<f32>) -> vec3<f32> {
    let sun_height = dot(up, scene().sun);
    let daylight = smoothstep(-0.03, 0.02, sun_height) * (0.02 + max(sun_height, 0.0));
    let lean = normal - up * dot(normal, up);
    let down_sun = max(-dot(lean, scene().sun), 0.0);
    let bounce = daylight * (0.007 + 0.055 * (1.0 - dot(normal, up)) + 0.03 * down_sun);
    return bounce + night_light(position, normal, up);
}

// The sunlight that the lens scatters over the picture, in the direction of a `ray`.
fn veiling_glare(ray: vec3<f32>) -> vec3<f32> {
    let off = distance(ray, scene().sun);
    let halo = 0.3 / (1.0 + 2500.0 * off * off);
    let veil = 0.035 * fade(0.9, 0.0, off) / (1.0 + 30.0 * off * off);
    return vec3(1.0, 0.96, 0.9) * scene().camera_sunlight * (halo + veil) * f32(1u - scene().linear);
}

// From I/F to the screen, with the toe and shoulder of film.
fn develop(reflectance: vec3<f32>) -> vec3<f32> {
    let exposed = max(reflectance * scene().exposure, vec3(0.0));
    if scene().linear == 1u {
        return exposed;
    }
    let toe = exposed * (exposed + 0.045) / (exposed + 0.42) * 2.6;
    return toe * inverseSqrt(1.0 + toe * toe);
}
