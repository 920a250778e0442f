// The Sun and Earth at their true sizes, and the stars.
#import bevy_pbr::mesh_view_bindings::view
#import lowgate::light::{scene, fade, hash, noise, SUN_RADIUS}

const EARTH_RADIUS = 0.01657;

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

fn fractal(p: vec3<f32>) -> vec3<f32> {
    return noise(p) + 0.5 * noise(2.1 * p + 7.0) + 0.27 * noise(4.7 * p + 13.0) + 0.14 * noise(10.3 * p);
}

fn earth(normal: vec3<f32>, facing: f32) -> vec3<f32> {
    let land = fractal(1.9 * normal + 3.0);
    let soil = mix(vec3(0.07, 0.10, 0.04), vec3(0.36, 0.25, 0.13), smoothstep(-0.1, 0.2, land.y));
    let surface = mix(vec3(0.012, 0.05, 0.19), soil, smoothstep(0.08, 0.13, land.x));
    let cloud = smoothstep(-0.04, 0.36, fractal(vec3(3.0, 3.0, 6.0) * normal + 1.6 * land).z + 0.6 * smoothstep(0.8, 0.95, abs(normal.z)));
    let air = vec3(0.12, 0.27, 0.65) * (0.12 + pow(1.0 - facing, 2.5));
    return (mix(surface, vec3(0.95), cloud) + air) * 1.25 * pow(saturate(dot(normal, scene().sun) + 0.03), 0.7);
}

fn stars(ray: vec3<f32>, pixel: f32) -> vec3<f32> {
    let cell = floor(ray * 60.0);
    let draw = hash(cell + 500.0);
    let place = normalize(cell + 0.25 + 0.5 * hash(cell));
    let off = distance(ray, place) / max(pixel, 0.0004);
    let magnitude = 0.012 / (draw.x * draw.x * 30.0 + 0.012);
    return mix(vec3(1.0, 0.82, 0.62), vec3(0.72, 0.84, 1.0), draw.y) * magnitude * exp(-1.3 * off * off);
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    let ray = normalize(in.ray);
    let pixel = 2.0 / (view.clip_from_view[1][1] * view.viewport.w);
    var colour = vec3(0.0);
    if scene().stars > 0.0 {
        colour = scene().stars * stars(ray, pixel);
    }
    let across = (ray - scene().earth) / EARTH_RADIUS;
    if length(across) < 1.2 {
        let facing = sqrt(saturate(1.0 - dot(across, across)));
        colour = mix(colour, earth(normalize(across - scene().earth * facing), facing), saturate((1.0 - length(across)) * EARTH_RADIUS / pixel + 0.5));
    }
    // There is no air to scatter light: the glare is the lens's.
    let off = distance(ray, scene().sun) / SUN_RADIUS;
    let glare = 0.9 / (off * off * off + 1.0) + 0.05 / (0.06 * off * off + 1.0) * fade(60.0, 10.0, off);
    colour += vec3(1.0, 0.97, 0.9) * (glare + 4.0 * saturate((1.0 - off) * SUN_RADIUS / pixel + 0.5));
    return vec4(colour, 1.0);
}
