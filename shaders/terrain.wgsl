// The ground: morphing, per-pixel relief, terrain shadows and the debug views.
#import bevy_pbr::mesh_functions::{get_tag, get_world_from_local}
#import bevy_pbr::mesh_view_bindings::view
#import lowgate::light::{scene, scour, fade, above, develop, fill_light, hapke, noise, object_shadow, tangent_of}
#import lowgate::light::{VIEW_NORMALS, VIEW_WIREFRAME, VIEW_LOD, VIEW_SLOPE, VIEW_CONTOURS}

// src/moon/streaming/upload.rs writes this.
struct Tile {
    face_axis: vec3<f32>,
    // The distance at which the parent takes over.
    range: f32,
    quarter: vec2<f32>,
    texels: f32,
    cells: f32,
    grain_offsets: vec4<f32>,
    level: f32,
    border: f32,
    fade_seconds: f32,
    morph_start: f32,
}

struct HazardMap {
    centre: vec3<f32>,
    size: f32,
    east: vec3<f32>,
    spacing: f32,
    north: vec3<f32>,
    unused: f32,
    values: array<f32>,
}

@group(#{MATERIAL_BIND_GROUP}) @binding(1) var<uniform> tile: Tile;
@group(#{MATERIAL_BIND_GROUP}) @binding(2) var own_surface: texture_2d<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(3) var clamped: sampler;
@group(#{MATERIAL_BIND_GROUP}) @binding(4) var parent_surface: texture_2d<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(5) var own_grain: texture_2d<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(6) var wrapping: sampler;
@group(#{MATERIAL_BIND_GROUP}) @binding(7) var parent_grain: texture_2d<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(8) var<storage, read> hazard_map: HazardMap;

const GRAIN_SIZE = 512.0;
const GRAIN_PER_TEXEL = 3.0;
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
    let reach = distance((world_from_local * vec4(in.coarse, 1.0)).xyz, view.world_position) / tile.range;
    // A tile that arrives late grows out of its parent instead of popping. The tag is when, in ms.
    let newborn = 1.0 - saturate((scene().time - 0.001 * f32(get_tag(in.instance))) / tile.fade_seconds);
    let morph = max(smoothstep(tile.morph_start, 0.995, reach), newborn);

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

fn read_ground(surface: texture_2d<f32>, grain: texture_2d<f32>, texel: vec2<f32>, offset: vec2<f32>, to_sun: vec2<f32>, lod: f32) -> Ground {
    let coarse = textureSampleLevel(surface, clamped, (texel + tile.border + 0.5) / (tile.texels + 2.0 * tile.border), lod);
    let uv = texel * (GRAIN_PER_TEXEL / GRAIN_SIZE) + offset;
    let grain_lod = lod + log2(GRAIN_PER_TEXEL);
    let fine = textureSampleLevel(grain, wrapping, uv, grain_lod);
    let step = 2.6 * exp2(max(grain_lod, 0.0));
    let beyond = textureSampleLevel(grain, wrapping, uv + to_sun * (step / GRAIN_SIZE), grain_lod).z;
    return Ground(coarse.xy, fine.xy, coarse.z, (beyond - fine.z) / step, coarse.w * (1.0 + fine.w));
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
    let grid = in.uv * tile.cells;
    let edges = vec3(grid, grid.x - grid.y);
    let edge_width = fwidth(edges);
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
            ground.albedo *= 1.0 + swept * (0.2 + 0.5 * streaks.x - 0.55 * fade(3.2, 0.8, r));
            ground.grain = ground.grain * (1.0 - 0.6 * swept) + 0.14 * swept * streaks.yz;
        }
    }

    let slope = ground.slope + ground.grain;
    let normal = normalize(up - along * slope.x - across * slope.y);
    let to_eye = normalize(view.world_position - in.position);
    // Looking down-sun, each small shadow hides behind what casts it, which flat relief cannot show.
    let phase = dot(scene().sun, to_eye);
    let hiding = scene().camera_sunlight * pow(smoothstep(0.8, 1.0, phase), 2.0) * smoothstep(16.5, 19.0, level);
    let raised = sun_tangent * (1.0 + 2.0 * hiding);
    var sunlight = above(raised, ground.skyline, blur) * above(raised, ground.grain_skyline + dot(ground.slope, to_sun), 0.05);
    let incidence = max(mix(dot(normal, scene().sun), dot(up, scene().sun), 0.75 * smoothstep(0.75, 1.0, phase)), 0.0);
    if sunlight > 0.0 {
        sunlight *= object_shadow(in.position, vec3(0.0), in.clip.xy);
    }
    // Facets that face away are hidden on real ground; those that are seen lean towards the eye.
    let leaning = 0.3 * scene().regolith * (1.0 - dot(up, to_eye)) * fade(1.0, 0.6, phase);
    let emission = max(mix(dot(up, to_eye), dot(normal, to_eye), 0.35), 0.0) + leaning + 0.001;
    let tint = mix(vec3(1.05, 1.0, 0.925), vec3(1.035, 1.0, 0.955), in.mare) * in.map_tint;
    let light = sunlight * hapke(in.mare, incidence, emission, phase) + fill_light(in.position, normal, up);
    var colour = develop(tint * ground.albedo * light);

    if scene().mode != 0u {
        // Where wires are too close to tell apart, every fourth is drawn, and then only the tile's edge.
        let wire = max(wires(edges, edge_width), max(0.5 * wires(edges / 4.0, edge_width / 4.0), wires(in.uv.xyy, edge_width.xyy / tile.cells)));
        colour = debug_view(in, colour, normal, ground.slope, wire, edge_width.xy, height_width);
    }
    return vec4(colour, 1.0);
}

fn wires(place: vec3<f32>, pixel: vec3<f32>) -> f32 {
    let lines = saturate(0.9 - abs(fract(place - 0.5) - 0.5) / pixel);
    return max(lines.x, max(lines.y, lines.z)) * fade(0.55, 0.2, max(pixel.x, pixel.y));
}

fn ramp(t: f32) -> vec3<f32> {
    let low = mix(vec3(0.02, 0.10, 0.35), vec3(0.03, 0.50, 0.35), saturate(3.0 * t));
    return mix(mix(low, vec3(0.90, 0.75, 0.05), saturate(3.0 * t - 1.0)), vec3(0.85, 0.06, 0.03), saturate(3.0 * t - 2.0));
}

// The hazard under a lander's footprint, and how far the map can be trusted here.
fn mapped_hazard(position: vec3<f32>) -> vec2<f32> {
    let offset = position - hazard_map.centre;
    let place = vec2(dot(offset, hazard_map.east), -dot(offset, hazard_map.north)) / hazard_map.spacing;
    let half = 0.5 * (hazard_map.size - 1.0);
    let cover = fade(half - 1.0, 0.85 * half, length(place));
    if cover <= 0.0 {
        return vec2(0.0);
    }
    let index = u32(place.y + half) * u32(hazard_map.size) + u32(place.x + half);
    let below = index + u32(hazard_map.size);
    let t = fract(place + half);
    return vec2(mix(mix(hazard_map.values[index], hazard_map.values[index + 1u], t.x), mix(hazard_map.values[below], hazard_map.values[below + 1u], t.x), t.y), cover);
}

// Wires are drawn here rather than as lines, which some back ends lack.
fn debug_view(in: Fragment, shaded: vec3<f32>, normal: vec3<f32>, slope: vec2<f32>, wire: f32, cell_width: vec2<f32>, height_width: f32) -> vec3<f32> {
    let relief = 0.55 + 0.9 * dot(normal - in.up, scene().sun);
    switch scene().mode {
        case VIEW_NORMALS: {
            let east = normalize(vec3(-in.up.y, in.up.x + 1e-9, 0.0));
            return pow(0.5 + 0.5 * vec3(dot(normal, east), dot(normal, cross(in.up, east)), dot(normal, in.up)), vec3(2.2));
        }
        case VIEW_WIREFRAME: {
            return mix(0.3 * shaded, vec3(0.15, 0.6, 0.9), 0.7 * wire);
        }
        case VIEW_LOD: {
            let border = min(in.uv, 1.0 - in.uv) * tile.cells / cell_width;
            let hue = 0.5 + 0.45 * cos(2.4 * tile.level + vec3(0.0, 2.1, 4.2));
            return hue * hue * relief * (1.0 - 0.3 * in.blend) * saturate(min(border.x, border.y));
        }
        case VIEW_SLOPE: {
            return ramp(degrees(atan(length(slope))) / 30.0);
        }
        case VIEW_CONTOURS: {
            let steps = in.height / (scene().contour_interval * vec2(1.0, 5.0));
            let width = height_width / (scene().contour_interval * vec2(1.0, 5.0)) + 1e-6;
            let lines = saturate(vec2(1.0, 1.5) - abs(fract(steps - 0.5) - 0.5) / width) * (1.0 - smoothstep(vec2(0.15), vec2(0.5), width));
            return mix(0.6 * shaded + 0.01, vec3(1.0, 0.55, 0.08), max(0.55 * lines.x, lines.y));
        }
        default: {
            // Beyond the map, slope alone is shown, faintly.
            let mapped = mapped_hazard(in.position);
            let hazard = mix(degrees(atan(length(slope))) / 12.0, mapped.x, mapped.y);
            let paint = mix(mix(vec3(0.05, 0.55, 0.65), vec3(0.9, 0.7, 0.05), smoothstep(0.7, 0.78, hazard)), vec3(0.95, 0.08, 0.04), smoothstep(0.97, 1.03, hazard));
            return mix(shaded, paint * (0.12 + 1.6 * shaded), 0.25 + 0.5 * mapped.y);
        }
    }
}
