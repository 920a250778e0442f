// The surfaces of vehicles: paint, metal and foil, and the inside of a cabin.
#define_import_path lowgate::craft

#import lowgate::light::{scene, fade, above, ground_along, ground_bounce, night_light, tangent_of}
#import lowgate::light::SOIL_TINT
#import lowgate::noise::{sloped_noise, TWIST}

// Paint is many times brighter than soil under a low sun. So sunlight on it is dimmed until white
// paint that faces the sun is exposed to this, which the film can just hold.
const WHITEST = 2.1;
// How much of the light that meets paint head on is reflected from its gloss.
const GLOSS = 0.04;
const PAINT_ROUGHNESS = 0.55;
const METAL_ROUGHNESS = 0.42;
const FOIL_ROUGHNESS = 0.27;
const DUST = vec3(0.15, 0.143, 0.13);
// Foil hangs in folds that are longer from top to bottom. These are its cells in a metre.
const FOLDS = vec3(4.2, 4.2, 1.5);
const FOLD_RATIO = 2.3;

struct Skin {
    colour: vec3<f32>,
    // The mesh's alpha: 0 is paint, 0.5 is metal and 1 is foil.
    finish: f32,
    // Metres along the vehicle's own axes.
    place: vec3<f32>,
    // The metres that a pixel covers.
    pixel: f32,
}

// Noise that is folded at its zero has a sharp crease there, and flat facets between.
fn creases(skin: Skin) -> vec3<f32> {
    var gradient = vec3(0.0);
    var point = skin.place * FOLDS;
    var wavelength = 1.0 / FOLDS.x;
    var turn = TWIST;
    for (var octave = 0; octave < 5 && wavelength > skin.pixel; octave++) {
        let fold = sloped_noise(turn * point + 1.3 * gradient);
        let side = clamp(fold.w * wavelength / skin.pixel, -1.0, 1.0);
        let facet = normalize(fold.xyz + 1e-4) * turn;
        gradient += 0.2 * side * facet * smoothstep(1.0, 2.5, wavelength / skin.pixel);
        point *= FOLD_RATIO;
        wavelength /= FOLD_RATIO;
        turn = TWIST * turn;
    }
    return gradient;
}

// The tilt of the surface from the mesh's, in the vehicle's axes. Thin panels buckle a little.
fn unevenness(skin: Skin) -> vec3<f32> {
    if skin.finish > 0.75 {
        return creases(skin);
    }
    return 0.07 * sloped_noise(2.3 * TWIST * skin.place).xyz;
}

// The GGX highlight, as a multiple of the light on a white matt surface that faces the sun.
fn highlight(normal: vec3<f32>, to_eye: vec3<f32>, roughness: f32) -> f32 {
    let spread = roughness * roughness;
    let alignment = max(dot(normal, normalize(scene().sun + to_eye)), 0.0);
    let falloff = spread / (alignment * alignment * (spread * spread - 1.0) + 1.0);
    let incidence = max(dot(normal, scene().sun), 0.0);
    let emission = max(dot(normal, to_eye), 0.02);
    let masking = mix(2.0 * incidence * emission, incidence + emission, spread);
    return 0.5 * falloff * falloff * incidence / masking;
}

// `lit` is the share of sunlight that the shadow maps let through.
fn light_craft(skin: Skin, position: vec3<f32>, normal: vec3<f32>, to_eye: vec3<f32>, lit: f32) -> vec3<f32> {
    let up = normalize(position - scene().moon_centre);
    let metal = saturate(2.0 * skin.finish);
    let foil = saturate(2.0 * skin.finish - 1.0);
    let roughness = mix(mix(PAINT_ROUGHNESS, METAL_ROUGHNESS, metal), FOIL_ROUGHNESS, foil);
    let stain = sloped_noise(1.4 * skin.place).w + 0.5 * sloped_noise(6.1 * TWIST * skin.place).w;
    // Dust clings to paint and cloth, most of all where it can settle.
    let speckle = sloped_noise(37.0 * skin.place).w * fade(0.03, 0.01, skin.pixel);
    let dustiness = saturate(0.22 + 0.25 * dot(normal, up) + 0.6 * stain + 0.25 * speckle);
    let dust = dustiness * fade(0.35, 0.0, skin.finish);
    let colour = mix(skin.colour * (1.0 + 0.25 * stain), DUST * min(skin.colour.r / DUST.r + 0.2, 1.0), dust);
    // Creases too small to see scatter some of a metal's light every way.
    let matt = colour * mix(1.0, mix(0.16, 0.05, foil), metal);
    let grazing = pow(1.0 - saturate(dot(normal, to_eye)), 5.0);
    let shine = mix(mix(vec3(GLOSS), colour, metal), vec3(0.8), 0.4 * grazing);

    let risen = above(tangent_of(dot(scene().sun, up)), scene().vehicle_horizon, 0.004);
    let dimming = select(min(WHITEST / scene().metered, 1.0), 1.0, scene().linear == 1u);
    let glints = mix(highlight(normal, to_eye, roughness), highlight(normal, to_eye, 0.55), 0.3);
    let direct = lit * risen * dimming * (matt * max(dot(normal, scene().sun), 0.0) + shine * glints);

    // A mirror shows the bright ground below the horizon, and the black sky above it.
    let mirrored = reflect(-to_eye, normal);
    let sees_ground = fade(0.5 * roughness, -0.9 * roughness, dot(mirrored, up));
    // The ground close beneath it is in its own shadow.
    let is_sunlit = mix(0.12, 1.0, pow(saturate(1.0 + dot(mirrored, up)), 3.0));
    let mirror = shine * SOIL_TINT * ground_along(mirrored, up) * sees_ground * is_sunlit;
    // Its own sunlit parts light those that see no ground.
    let own_light = 0.012 * risen * dimming * (1.0 + dot(mirrored, scene().sun));
    let ambient = matt * ground_bounce(normal, up) + colour * (night_light(position, normal, up) + own_light);
    return direct + 1.25 * (mirror + ambient);
}

// A cabin is lit by lamps beside the pilot's head, whatever the exposure outside. This is the colour
// on the screen.
fn light_cabin(skin: Skin, normal: vec3<f32>, to_eye: vec3<f32>, axes: mat3x3<f32>) -> vec3<f32> {
    let to_lamp = normalize(to_eye + 0.7 * axes[2] - 0.3 * axes[1]);
    let falloff = 0.25 / (dot(skin.place, skin.place) + 0.08);
    let wear = sloped_noise(25.0 * skin.place).w + sloped_noise(140.0 * TWIST * skin.place).w;
    return skin.colour * (1.0 + 0.1 * wear) * falloff * (0.2 + 0.8 * max(dot(normal, to_lamp), 0.0));
}
