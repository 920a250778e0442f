// Sunlight, shadow and exposure, shared by everything that is drawn.
#define_import_path lowgate::light

#import bevy_pbr::mesh_view_bindings::view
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
    stars: f32,
    contour_interval: f32,
    camera_sunlight: f32,
    regolith: f32,
}

struct Lamp {
    position: vec3<f32>,
    axis: vec3<f32>,
}

struct Entry {
    scene: Scene,
    scours: array<vec4<f32>, 8>,
    lamps: array<Lamp, 4>,
}

// One for each camera's slot.
@group(#{MATERIAL_BIND_GROUP}) @binding(0) var<storage, read> entries: array<Entry>;

// A camera's slot comes as a mip bias that is far too small to show.
const SLOTS_PER_MIP_LEVEL = 1048576.0;

fn slot() -> u32 {
    return u32(view.mip_bias * SLOTS_PER_MIP_LEVEL);
}

// The lighting for the camera that is being drawn.
fn scene() -> Scene {
    return entries[slot()].scene;
}

// The middle and the depth of a patch that an engine has swept.
fn scour(index: u32) -> vec4<f32> {
    return entries[slot()].scours[index];
}

const VIEW_NORMALS = 1u;
const VIEW_WIREFRAME = 2u;
const VIEW_LOD = 3u;
const VIEW_SLOPE = 4u;
const VIEW_CONTOURS = 5u;
const VIEW_HAZARD = 6u;

const SUN_RADIUS: f32 = 0.00463;

// Hapke's I/F over the normal albedo, as in crates/terrain/src/photometry.rs.
fn hapke(mare: f32, incidence: f32, emission: f32, phase: f32) -> f32 {
    let k = mix(vec4(0.340, 0.230, 0.400, 1.705), vec4(0.172, 0.258, 0.130, 2.217), mare);
    let base = 1.0 + k.y * k.y + vec2(-2.0, 2.0) * k.y * phase;
    let lobes = dot(0.5 + vec2(0.5, -0.5) * k.z, inverseSqrt(base * base * base)) * (1.0 - k.y * k.y);
    let surge = k.w / (1.0 + sqrt(max(1.0 - phase, 0.0) / (1.0001 + phase)) / mix(0.074, 0.064, mare));
    let cosines = 2.0 * vec2(incidence, emission);
    let h = (1.0 + cosines) / (1.0 + cosines * sqrt(1.0 - k.x));
    let reflectance = 0.25 * k.x * incidence / (incidence + emission) * (lobes * (1.0 + surge) + h.x * h.y - 1.0);
    return reflectance / mix(0.198, 0.106, mare);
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
    return fetch_directional_shadow(0u, vec4(position, 1.0), normal, depth, pixel);
}

// Light from sunlit ground nearby, from the Earth and from the vehicle's lamps, in units of sunlight.
fn fill_light(position: vec3<f32>, normal: vec3<f32>, up: vec3<f32>) -> vec3<f32> {
    let daylight = smoothstep(-0.03, 0.02, dot(up, scene().sun)) * (0.02 + max(dot(up, scene().sun), 0.0));
    let bounce = daylight * (0.007 + 0.055 * (1.0 - dot(normal, up)) + 0.03 * max(-dot(normal - up * dot(normal, up), scene().sun), 0.0));
    let earth = scene().earthshine * max(dot(normal, scene().earth), 0.0) * smoothstep(-0.02, 0.02, dot(up, scene().earth));
    var light = vec3(bounce) + vec3(0.72, 0.88, 1.2) * earth;
    for (var i = 0u; i < scene().lamp_count; i++) {
        let lamp = entries[slot()].lamps[i];
        let to_lamp = lamp.position - position;
        let along = normalize(to_lamp);
        let cone = smoothstep(0.62, 0.9, -dot(along, lamp.axis));
        light += vec3(1.0, 0.95, 0.85) * scene().lamp_power * cone * max(dot(normal, along), 0.0) / (dot(to_lamp, to_lamp) + 1500.0);
    }
    return light;
}

// From I/F to the screen, with the toe and shoulder of film.
fn develop(reflectance: vec3<f32>) -> vec3<f32> {
    let exposed = max(reflectance * scene().exposure, vec3(0.0));
    if scene().linear == 1u {
        return exposed;
    }
    let toe = exposed * (exposed + 0.05) / (exposed + 0.2) * 1.6;
    return toe * inverseSqrt(1.0 + toe * toe);
}

fn hash(p: vec3<f32>) -> vec3<f32> {
    var v = bitcast<vec3<u32>>(vec3<i32>(p)) * 1664525u + 1013904223u;
    v += v.yzx * v.zxy;
    v ^= v >> vec3(16u);
    v += v.yzx * v.zxy;
    return vec3<f32>(v >> vec3(8u)) / 16777216.0;
}

// Three channels of value noise, each within ±0.5.
fn noise(p: vec3<f32>) -> vec3<f32> {
    let cell = floor(p);
    let t = smoothstep(vec3(0.0), vec3(1.0), p - cell);
    let e = vec2(0.0, 1.0);
    let near = mix(mix(hash(cell), hash(cell + e.yxx), t.x), mix(hash(cell + e.xyx), hash(cell + e.yyx), t.x), t.y);
    let far = mix(mix(hash(cell + e.xxy), hash(cell + e.yxy), t.x), mix(hash(cell + e.xyy), hash(cell + e.yyy), t.x), t.y);
    return mix(near, far, t.z) - 0.5;
}
