// Dust, exhaust and wheel tracks, with premultiplied alpha.
#import bevy_pbr::mesh_functions::{get_tag, get_world_from_local}
#import bevy_pbr::mesh_view_bindings::view
#import lowgate::light::{scene, fade, above, develop, fill_light, hash, noise, object_shadow, tangent_of}

// In the order of `Effect` in src/moon/shading/materials.rs.
const DUST = 0u;
const FLAME = 1u;
const TRACK = 2u;

// Metres between the sheets of dust at their edge.
const LAYER_DEPTH = 2.4;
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
    let position = (world_from_local * vec4(local, 1.0)).xyz;
    let tag = get_tag(instance);
    // A track is drawn a little nearer than it is, so that coarser ground does not swallow it.
    let drawn = mix(position, view.world_position, select(0.0, 0.025, (tag & 255u) == TRACK));
    return Fragment(view.clip_from_world * vec4(drawn, 1.0), position, local, (world_from_local * vec4(normal, 0.0)).xyz, uv, tag);
}

// A sheet stands for the layer of dust beneath it, so its shadow is gathered through that depth.
fn dust_shadow(in: Fragment, to_eye: vec3<f32>, up: vec3<f32>) -> f32 {
    let depth = min(LAYER_DEPTH * length(in.local.xy) / (abs(dot(to_eye, up)) + 0.05), 4.0);
    let jitter = hash(vec3(in.clip.xy, in.uv.x)).x;
    var sum = 0.0;
    for (var i = 0; i < 3; i++) {
        sum += object_shadow(in.position - to_eye * depth * (f32(i) + jitter) / 3.0, vec3(0.0), in.clip.xy);
    }
    return sum / 3.0;
}

// With no air, every grain flies straight out from under the engine: streaks, never billows.
fn dust(in: Fragment, strength: f32) -> vec4<f32> {
    let r = length(in.local.xy);
    let bearing = in.local.xy / max(r, 1e-4);
    let sheet = 37.0 * in.uv.x;
    let lasting = noise(vec3(7.0 * bearing, sheet + 0.5 * scene().time)).x;
    let flying = noise(vec3(34.0 * bearing, sheet + 2.2 * r - 9.0 * scene().time)).x + 0.6 * noise(vec3(95.0 * bearing, sheet + 5.0 * r - 23.0 * scene().time)).x;
    let up = normalize(in.position - scene().moon_centre);
    let to_eye = normalize(view.world_position - in.position);
    let density = saturate(0.42 + 1.5 * lasting + 1.3 * flying) * smoothstep(0.005, 0.05, r) * pow(saturate(1.0 - r), 2.0) / (1.0 + 5.0 * r);
    let near_eye = smoothstep(0.5, 6.0, distance(view.world_position, in.position));
    let alpha = (1.0 - exp(-0.7 * strength * density / (abs(dot(to_eye, up)) + 0.12))) * near_eye;
    let sunlight = above(tangent_of(dot(scene().sun, up)), scene().vehicle_horizon, 0.03) * dust_shadow(in, to_eye, up);
    let lit = develop(vec3(1.04, 1.0, 0.93) * (sunlight * 0.5 / scene().exposure + 0.25 * fill_light(in.position, up, up)));
    return vec4(lit * alpha, alpha);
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
    let strength = f32(in.tag >> 8u) / 255.0;
    let tread_per_pixel = fwidth(in.uv.y) / TREAD_PITCH;
    switch in.tag & 255u {
        case DUST: {
            return dust(in, strength);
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
