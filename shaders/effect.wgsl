// Dust, exhaust and wheel tracks, with premultiplied alpha.
#import bevy_pbr::mesh_functions::{get_tag, get_world_from_local}
#import bevy_pbr::mesh_view_bindings::view
#import lowgate::light::{scene, fade, above, develop, fill_light, noise, object_shadow, tangent_of}

// In the order of `Effect` in src/shading/materials.rs.
const DUST = 0u;
const FLAME = 1u;
const TRACK = 2u;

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

// With no air, every grain flies straight out from under the engine: streaks, never billows.
fn dust(in: Fragment, strength: f32) -> vec4<f32> {
    let r = length(in.local.xy);
    let bearing = in.local.xy / max(r, 1e-4);
    let sheet = 37.0 * in.uv.x;
    let lasting = noise(vec3(7.0 * bearing, sheet + 0.5 * scene.time)).x;
    let flying = noise(vec3(34.0 * bearing, sheet + 2.2 * r - 9.0 * scene.time)).x + 0.6 * noise(vec3(95.0 * bearing, sheet + 5.0 * r - 23.0 * scene.time)).x;
    let up = normalize(in.position - scene.moon_centre);
    let to_eye = normalize(view.world_position - in.position);
    let density = saturate(0.55 + 1.1 * lasting + 0.8 * flying) * smoothstep(0.005, 0.05, r) * pow(saturate(1.0 - r), 2.0) / (1.0 + 5.0 * r);
    let near_eye = smoothstep(0.5, 6.0, distance(view.world_position, in.position));
    let alpha = (1.0 - exp(-0.42 * strength * density / (abs(dot(to_eye, up)) + 0.12))) * near_eye;
    let sunlight = above(tangent_of(dot(scene.sun, up)), scene.vehicle_horizon, 0.03) * object_shadow(in.position, vec3(0.0), in.clip.xy);
    let lit = develop(vec3(1.04, 1.0, 0.93) * (sunlight * 0.36 / scene.exposure + 0.25 * fill_light(in.position, up, up)));
    return vec4(lit * alpha, alpha);
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    let strength = f32(in.tag >> 8u) / 255.0;
    switch in.tag & 255u {
        case DUST: {
            return dust(in, strength);
        }
        case FLAME: {
            let facing = abs(dot(normalize(in.normal), normalize(view.world_position - in.position)));
            let flicker = 1.0 + 0.7 * noise(vec3(3.0 * in.local.xy, 3.0 * in.local.z - 40.0 * scene.time)).x;
            let left = saturate(1.0 - in.local.z);
            return vec4(mix(vec3(0.5, 0.55, 0.9), vec3(1.0, 0.8, 0.6), left) * strength * facing * facing * left * left * flicker, 0.0);
        }
        default: {
            let middle = abs(2.0 * in.uv.x - 1.0);
            let chevrons = sin(55.0 * in.uv.y + 5.0 * middle) * fade(8.0, 3.0, distance(view.world_position, in.position) * 0.5);
            return vec4(0.0, 0.0, 0.0, strength * (0.42 + 0.17 * chevrons) * fade(1.0, 0.75, middle));
        }
    }
}
