// Exhaust, flying soil and marks on the ground, with premultiplied alpha.
#import bevy_pbr::mesh_functions::{get_tag, get_world_from_local}
#import bevy_pbr::mesh_view_bindings::view
#import lowgate::light::{load_scene, scene, fade, above, develop, fill_light, hapke, object_shadow}
#import lowgate::light::{soil_albedo, tangent_of, SOIL_TINT}
#import lowgate::noise::noise

// In the order of `Effect` in src/moon/shading/materials.rs.
const SOIL = 0u;
const FLAME = 1u;
const TRACK = 2u;
const PRINT = 3u;

// A mark is drawn nearer by this share of its distance, so that coarser ground does not swallow it.
const MARK_LIFT = 0.025;
// Metres between the chevrons of a track.
const TREAD_PITCH = 0.13;

struct Fragment {
    @builtin(position) clip: vec4<f32>,
    @location(0) position: vec3<f32>,
    @location(1) local: vec3<f32>,
    @location(2) normal: vec3<f32>,
    @location(3) uv: vec2<f32>,
    @location(4) @interpolate(flat) tag: u32,
}

@vertex
fn vertex(@builtin(instance_index) instance: u32, @location(0) local: vec3<f32>, @location(1) normal: vec3<f32>, @location(2) uv: vec2<f32>) -> Fragment {
    let world_from_local = get_world_from_local(instance);
    var position = (world_from_local * vec4(local, 1.0)).xyz;
    let tag = get_tag(instance);
    let effect = tag & 255u;
    if effect == SOIL {
        position += (view.world_from_view * vec4(uv * normal.x, 0.0, 0.0)).xyz;
        return Fragment(view.clip_from_world * vec4(position, 1.0), position, local, normal, uv, tag);
    }
    let drawn = mix(position, view.world_position, select(0.0, MARK_LIFT, effect >= TRACK));
    let turned = (world_from_local * vec4(normal, 0.0)).xyz;
    return Fragment(view.clip_from_world * vec4(drawn, 1.0), position, local, turned, uv, tag);
}

// A puff of grains, lit from whichever side the sun is on.
fn soil(in: Fragment) -> vec4<f32> {
    let grains = noise(vec3(3.0 * in.uv, 400.0 * in.normal.z)).x;
    let alpha = in.normal.y * fade(1.0, 0.1, length(in.uv)) * saturate(0.8 + 2.0 * grains);
    let up = normalize(in.position - scene().moon_centre);
    let to_eye = normalize(view.world_position - in.position);
    let risen = above(tangent_of(dot(scene().sun, up)), scene().vehicle_horizon, 0.03);
    let sunlight = risen * object_shadow(in.position, vec3(0.0), in.clip.xy);
    // Some puffs are loose and catch the sun, and others are clods that shade themselves.
    let incidence = mix(0.04, 0.6, in.normal.z * in.normal.z);
    let scattered = hapke(scene().mare, incidence, 0.55, dot(scene().sun, to_eye));
    let light = sunlight * scattered + 4.0 * fill_light(in.position, up, up);
    return vec4(develop(SOIL_TINT * soil_albedo(scene().mare) * light) * alpha, alpha);
}

// How much darker a pad's print is: its soil is packed, and the wall on the sun's side is in shadow.
// Its normal is the way that u runs.
fn pad_print(in: Fragment) -> f32 {
    let up = normalize(in.position - scene().moon_centre);
    let along = normalize(in.normal);
    let sun = vec2(dot(scene().sun, along), dot(scene().sun, cross(up, along)));
    let crumbs = noise(vec3(7.0 * in.uv, 0.5)).x;
    let radius = length(in.uv) * (1.0 + 0.14 * crumbs);
    let sunward = dot(normalize(in.uv + 1e-5), sun);
    let shadow_width = saturate(0.07 / max(dot(up, scene().sun), 0.1));
    let inner_wall = smoothstep(0.0, 0.15, radius - 1.0 + shadow_width * sunward) * fade(1.02, 0.94, radius);
    let outer_wall = smoothstep(1.0, 1.08, radius) * fade(1.3, 1.1, radius) * saturate(-sunward);
    return 0.16 * fade(1.0, 0.9, radius) + 0.75 * inner_wall * saturate(3.0 * sunward) + 0.6 * outer_wall;
}

// How much darker a rut is: its soil is stirred, and its walls and chevrons cast shadows.
fn track(in: Fragment, tread_per_pixel: f32) -> f32 {
    let up = normalize(in.position - scene().moon_centre);
    let crumbs = noise(vec3(5.0 * in.uv.x, 14.0 * in.uv.y, 0.5)).xy * fade(1.0, 0.3, tread_per_pixel);
    let x = 2.0 * in.uv.x - 1.0 + 0.22 * crumbs.x;
    let low_sun = saturate(1.15 - 1.4 * dot(up, scene().sun));
    let wall = smoothstep(0.45, 0.7, abs(x)) * (0.15 + saturate(1.6 * sign(x) * dot(normalize(in.normal), scene().sun)));
    let chevron = smoothstep(-0.1, 0.6, sin(6.283 * (in.uv.y / TREAD_PITCH + 0.8 * abs(x) + 0.3 * crumbs.y)));
    let tread = mix(0.4, chevron, fade(0.6, 0.25, tread_per_pixel)) * fade(0.75, 0.55, abs(x));
    return min(0.22 + low_sun * (0.9 * wall + 0.7 * tread), 0.9) * fade(0.92, 0.78, abs(x));
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    load_scene();
    let strength = f32(in.tag >> 8u) / 255.0;
    let tread_per_pixel = fwidth(in.uv.y) / TREAD_PITCH;
    switch in.tag & 255u {
        case SOIL: {
            return strength * soil(in);
        }
        case PRINT: {
            return vec4(0.0, 0.0, 0.0, strength * pad_print(in));
        }
        case FLAME: {
            let facing = abs(dot(normalize(in.normal), normalize(view.world_position - in.position)));
            let flicker = 1.0 + 0.7 * noise(vec3(3.0 * in.local.xy, 3.0 * in.local.z - 40.0 * scene().time)).x;
            let left = saturate(1.0 - in.local.z);
            return vec4(mix(vec3(0.5, 0.55, 0.9), vec3(1.0, 0.8, 0.6), left) * strength * facing * facing * left * left * flicker, 0.0);
        }
        default: {
            return vec4(0.0, 0.0, 0.0, strength * track(in, tread_per_pixel));
        }
    }
}
