// The ground: morphing, per-pixel relief and terrain shadows.
#import bevy_pbr::mesh_functions::{get_tag, get_world_from_local}
#import bevy_pbr::mesh_view_bindings::view
#import lowgate::dust::through_dust
#import lowgate::light::{scene, scour, fade, above, develop, fill_light, hapke}
#import lowgate::light::{object_shadow, tangent_of, veiling_glare}
#import lowgate::noise::noise
#import lowgate::views::{Surface, paint_ground}

// src/moon/streaming/upload.rs writes this.
struct Tile {
    face_axis: vec3<f32>,
    side: f32,
    quarter: vec2<f32>,
    texels: f32,
    cells: f32,
    grain_offsets: vec4<f32>,
    level: f32,
    border: f32,
    fade_seconds: f32,
    least_reach: f32,
    parents_least_reach: f32,
}

@group(#{MATERIAL_BIND_GROUP}) @binding(1) var<uniform> tile: Tile;
@group(#{MATERIAL_BIND_GROUP}) @binding(2) var own_surface: texture_2d<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(3) var clamped: sampler;
@group(#{MATERIAL_BIND_GROUP}) @binding(4) var parent_surface: texture_2d<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(5) var own_grain: texture_2d<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(6) var wrapping: sampler;
@group(#{MATERIAL_BIND_GROUP}) @binding(7) var parent_grain: texture_2d<f32>;

const GRAIN_SIZE = 512.0;
const GRAIN_PER_TEXEL = 3.0;
// Within this many texels of a tile's border, its own grain gives way to one that all tiles share...
const SHARED_GRAIN_WIDTH = 2.0;
// ...which fits a whole number of times into any tile.
const SHARED_GRAIN_PER_TEXEL = 4.0;
// The grain's skyline is looked for this many of its texels towards the sun.
const GRAIN_LOOKOUT = 2.6;
// The grain's slopes are multiplied by this, to make up for what filtering takes from them.
const GRAIN_GAIN = 1.45;
// Soil is a porous powder, which lets light into its smallest shadows. That begins to show over
// these levels of tile...
const POWDER_LEVELS = vec2(17.5, 20.0);
// ...where it lowers that gain, widens a shadow's edge by this tangent...
const POWDERY_GRAIN_GAIN = 0.5;
const POWDER_PENUMBRA = 0.08;
// ...and lets this share of the sunlight into the grain's shadows.
const POWDER_GLOW = 0.4;
// How far a split neighbour reaches past the split distance, in sides: about a tile's diagonal.
const NEIGHBOUR_REACH = 1.36;
// The shares of red, green and blue in brightness.
const LUMA = vec3(0.2126, 0.7152, 0.0722);

struct Vertex {
    @builtin(instance_index) instance: u32,
    @location(0) position: vec3<f32>,
    @location(1) uv: vec2<f32>,
    @location(2) coarse: vec3<f32>,
    // Height, the parent's height, and the share of lava.
    @location(3) ground: vec3<f32>,
    // An albedo map's red and blue, and how far it shows the brightness of walls here and on the parent.
    @location(4) map: vec4<f32>,
}

struct Fragment {
    @builtin(position) clip: vec4<f32>,
    @location(0) position: vec3<f32>,
    @location(1) uv: vec2<f32>,
    @location(2) up: vec3<f32>,
    @location(3) height: f32,
    @location(4) mare: f32,
    // How much of the parent's texture shows.
    @location(5) blend: f32,
    @location(6) map_tint: vec3<f32>,
    @location(7) mapped: f32,
}

@vertex
fn vertex(in: Vertex) -> Fragment {
    let world_from_local = get_world_from_local(in.instance);
    let coarse = (world_from_local * vec4(in.coarse, 1.0)).xyz;
    // In sides, the distances at which the tile splits and at which its parent takes over.
    let splits_at = max(scene().reach, tile.least_reach);
    let ends_at = 2.0 * max(scene().reach, tile.parents_least_reach);
    let reach = distance(coarse, view.world_position) / tile.side / ends_at;
    // Morphing starts beyond any split neighbour, so that their edges meet.
    let morph_start = max((splits_at + NEIGHBOUR_REACH) / ends_at, 0.5);
    // A tile that arrives late grows out of its parent instead of popping. The tag is when, in ms.
    let newborn = 1.0 - saturate((scene().time - 0.001 * f32(get_tag(in.instance))) / tile.fade_seconds);
    let morph = max(smoothstep(morph_start, 0.995, reach), newborn);

    var out: Fragment;
    out.position = (world_from_local * vec4(mix(in.position, in.coarse, morph), 1.0)).xyz;
    out.clip = view.clip_from_world * vec4(out.position, 1.0);
    out.uv = in.uv;
    out.up = normalize(out.position - scene().moon_centre);
    out.height = mix(in.ground.x, in.ground.y, morph);
    out.mare = in.ground.z;
    out.blend = max(smoothstep(0.66, 0.995, reach), newborn);
    let green = (1.0 - dot(LUMA.rb, in.map.xy)) / LUMA.g;
    out.map_tint = vec3(in.map.x, green, in.map.y);
    out.mapped = mix(in.map.z, in.map.w, out.blend);
    return out;
}

struct Ground {
    slope: vec2<f32>,
    grain: vec2<f32>,
    skyline: f32,
    grain_skyline: f32,
    albedo: f32,
}

// The grain's two slopes, its skyline towards the sun, and its tone.
fn read_grain(grain: texture_2d<f32>, uv: vec2<f32>, to_sun: vec2<f32>, lod: f32) -> vec4<f32> {
    let here = textureSampleLevel(grain, wrapping, uv, lod);
    let step = GRAIN_LOOKOUT * exp2(max(lod, 0.0));
    let beyond = textureSampleLevel(grain, wrapping, uv + to_sun * (step / GRAIN_SIZE), lod).z;
    return vec4(here.xy, (beyond - here.z) / step, here.w);
}

fn read_ground(surface: texture_2d<f32>, grain: texture_2d<f32>, texel: vec2<f32>, offset: vec2<f32>, to_sun: vec2<f32>, lod: f32) -> Ground {
    let uv = (texel + tile.border + 0.5) / (tile.texels + 2.0 * tile.border);
    let coarse = textureSampleLevel(surface, clamped, uv, lod);
    let grain_lod = lod + log2(GRAIN_PER_TEXEL);
    var fine = read_grain(grain, texel * (GRAIN_PER_TEXEL / GRAIN_SIZE) + offset, to_sun, grain_lod);
    let inset = min(texel, tile.texels - texel);
    let shared_part = fade(SHARED_GRAIN_WIDTH, 0.0, min(inset.x, inset.y));
    if shared_part > 0.0 {
        let shared_uv = texel * (SHARED_GRAIN_PER_TEXEL / GRAIN_SIZE);
        fine = mix(fine, read_grain(grain, shared_uv, to_sun, grain_lod), shared_part);
    }
    return Ground(coarse.xy, fine.xy, coarse.z, fine.z, coarse.w * (1.0 + fine.w));
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    let up = normalize(in.up);
    let along = normalize(tile.face_axis - up * dot(tile.face_axis, up));
    let across = cross(up, along);
    let to_sun = normalize(vec2(dot(scene().sun, along), dot(scene().sun, across)) + 1e-6);

    // Ground seen at a slant is filtered for less than its long axis, or it would all be a blur.
    let texel = in.uv * tile.texels;
    let dx = dpdx(texel);
    let dy = dpdy(texel);
    let longest = max(dot(dx, dx), dot(dy, dy));
    let lod = 0.5 * mix(log2(longest), log2(abs(dx.x * dy.y - dx.y * dy.x) + 0.004 * longest), 0.75);

    var ground = read_ground(own_surface, own_grain, texel, tile.grain_offsets.xy, to_sun, lod);
    if in.blend > 0.004 {
        let parent = read_ground(parent_surface, parent_grain, 0.5 * (texel + tile.quarter * tile.texels), tile.grain_offsets.zw, to_sun, lod - 1.0);
        ground = Ground(
            mix(ground.slope, parent.slope, in.blend),
            mix(ground.grain, parent.grain, in.blend),
            mix(ground.skyline, parent.skyline, in.blend),
            mix(ground.grain_skyline, parent.grain_skyline, in.blend),
            mix(ground.albedo, parent.albedo, in.blend),
        );
    }
    let sun_tangent = tangent_of(dot(scene().sun, up));
    let blur = min(0.5 * fwidth(ground.skyline), 0.25 * abs(sun_tangent));
    let uv_width = fwidth(in.uv);
    let diagonal_width = fwidth(in.uv.x - in.uv.y);
    let height_width = fwidth(in.height);

    // Steep walls shed their darkened soil and show rock. From far off they are blurred to gentle ones.
    let level = tile.level - in.blend;
    let threshold = mix(vec2(0.01, 0.3), vec2(0.33, 0.75), smoothstep(0.0, 7.0, level));
    let steep = smoothstep(threshold.x, threshold.y, length(ground.slope)) * fade(20.0, 16.0, level);
    ground.albedo *= 1.0 + 0.55 * steep * (1.0 - in.mapped);
    ground.grain *= 1.0 + 1.2 * steep;
    for (var i = 0u; i < scene().scour_count; i++) {
        let offset = in.position - scour(i).xyz;
        let r = length(offset);
        if r < 22.0 {
            let swept = scour(i).w * fade(22.0, 2.0, r);
            let streaks = noise(vec3(vec2(dot(offset, along), dot(offset, across)) * (19.0 / (r + 0.6)), 0.35 * r));
            ground.albedo *= 1.0 + swept * (0.32 + 0.5 * streaks.x - 0.55 * fade(3.2, 0.8, r));
            ground.grain = ground.grain * (1.0 - 0.6 * swept) + 0.14 * swept * streaks.yz;
        }
    }

    let to_eye = normalize(view.world_position - in.position);
    // A high sun casts few small shadows to soften, and at a slant the clods stand out instead.
    let from_above = mix(0.3, 1.0, smoothstep(0.25, 0.6, dot(up, to_eye)));
    let is_near = smoothstep(POWDER_LEVELS.x, POWDER_LEVELS.y, level);
    let powder = is_near * fade(0.55, 0.25, sun_tangent) * from_above;
    let grain_share = mix(GRAIN_GAIN, POWDERY_GRAIN_GAIN, powder);
    let slope = ground.slope + ground.grain * grain_share;
    let normal = normalize(up - along * slope.x - across * slope.y);
    // Looking down-sun, each small shadow hides behind what casts it, which flat relief cannot show.
    let phase = dot(scene().sun, to_eye);
    let hiding = scene().camera_sunlight * pow(smoothstep(0.8, 1.0, phase), 2.0) * smoothstep(16.5, 19.0, level);
    let raised = sun_tangent * (1.0 + 2.0 * hiding);
    let penumbra = POWDER_PENUMBRA * powder * saturate(4.0 * sun_tangent);
    let grain_skyline = ground.grain_skyline * grain_share + dot(ground.slope, to_sun);
    let over_grain = mix(above(raised, grain_skyline, 0.05 + penumbra), 1.0, POWDER_GLOW * powder);
    var sunlight = above(raised, ground.skyline, blur + penumbra) * over_grain;
    let evenness = max(0.75 * smoothstep(0.75, 1.0, phase), 0.3 * powder);
    let incidence = max(mix(dot(normal, scene().sun), dot(up, scene().sun), evenness), 0.0);
    if sunlight > 0.0 {
        sunlight *= object_shadow(in.position, vec3(0.0), in.clip.xy);
    }
    // Facets that face away are hidden on real ground; those that are seen lean towards the eye.
    let leaning = 0.3 * scene().regolith * (1.0 - dot(up, to_eye)) * fade(1.0, 0.6, phase);
    let emission = max(mix(dot(up, to_eye), dot(normal, to_eye), 0.35), 0.0) + leaning + 0.001;
    let tint = mix(vec3(1.05, 1.0, 0.925), vec3(1.035, 1.0, 0.955), in.mare) * in.map_tint;
    let light = sunlight * hapke(in.mare, incidence, emission, phase) + fill_light(in.position, normal, up);
    let reflectance = through_dust(tint * ground.albedo * light, in.position, 0.0, in.clip.xy);
    let colour = develop(reflectance) + veiling_glare(-to_eye);
    if scene().mode == 0u {
        return vec4(colour, 1.0);
    }
    let surface = Surface(
        in.position,
        up,
        normalize(up - along * ground.slope.x - across * ground.slope.y),
        normal,
        vec2(in.height, height_width),
        vec3(in.uv, in.uv.x - in.uv.y),
        vec3(uv_width, diagonal_width),
        tile.cells,
        tile.level,
        in.blend,
    );
    return vec4(paint_ground(surface, colour), 1.0);
}
