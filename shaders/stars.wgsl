// The stars. They are exposed as the ground is, so daylight hides them.
#import bevy_pbr::mesh_view_bindings::view
#import lowgate::light::{entries, slot, load_scene, scene, EARTH_RADIUS}

// The I/F of a star of magnitude 0, when its light falls on a spot 1.3 minutes of arc wide.
const MAGNITUDE_ZERO = 5e-4;
// Half the side of a star's square, in pixels.
const HALF_SIDE = 3.0;
// A star that would be exposed to less than this is not drawn.
const FAINTEST = 0.004;
// Stars come out between these exposures. Below them, the glare of sunlit ground veils even Sirius.
const DUSK = vec2(30.0, 100.0);

struct Fragment {
    @builtin(position) clip: vec4<f32>,
    @location(0) light: vec3<f32>,
    // Pixels from the star.
    @location(1) offset: vec2<f32>,
}

@vertex
fn vertex(@location(0) star: vec3<f32>, @location(1) light: vec3<f32>, @location(2) corner: vec2<f32>) -> Fragment {
    load_scene();
    let ray = entries[slot()].from_stars * star;
    let darkness = smoothstep(DUSK.x, DUSK.y, scene().exposure);
    let exposed = light * MAGNITUDE_ZERO * scene().exposure * darkness;
    let middle = view.clip_from_world * vec4(ray, 0.0);
    let is_hidden = middle.w <= 0.0 || distance(ray, scene().earth) < EARTH_RADIUS;
    if is_hidden || exposed.g < FAINTEST {
        return Fragment(vec4(0.0, 0.0, -1.0, 1.0), vec3(0.0), vec2(0.0));
    }
    let offset = HALF_SIDE * corner;
    let place = middle.xy / middle.w + 2.0 * offset / view.viewport.zw;
    // Depth is reversed, so this is behind all but the sky.
    return Fragment(vec4(place, 2e-12, 1.0), exposed - FAINTEST * light / light.g, offset);
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    return vec4(in.light * exp(-0.9 * dot(in.offset, in.offset)), 0.0);
}
