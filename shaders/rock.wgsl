// The surface of a rock: chips, cracks and pits too small for its mesh, and the dust that lies on it.
// The figures here were chosen by eye, beside Apollo 17's photographs of boulders.
#define_import_path lowgate::rock

#import lowgate::light::{scene, fade, above, ground_bounce, hapke, night_light, tangent_of, SOIL_TINT}
#import lowgate::noise::{hash, sloped_noise, TWIST}

const MOST_OCTAVES = 10;
// The largest chips are this share of the rock's radius across, and each octave this share of the last.
const LARGEST_CHIP = 0.5;
const CHIP_RATIO = 0.43;
// A chip's slope, and what is added to that on the face of a ledge.
const CHIP_SLOPE = 0.3;
const LEDGE_SLOPE = 0.8;
// A ledge runs where the noise is within this much of one value.
const LEDGE_WIDTH = 0.09;
// Each octave is bent by this share of the slope of those before it.
const CHIP_WARP = 0.12;
const CHIP_MOTTLING = 0.17;
// Chips that are between these many pixels wide give way to the mesh, which has them already.
const IN_MESH_PIXELS = vec2(12.0, 60.0);

// The widest pits are at most this many metres apart, and the next size this share of that.
const PIT_SPACING = 0.12;
const PIT_RATIO = 0.27;
// The least and the greatest radius of a pit, in those spacings.
const PIT_RADII = vec2(0.1, 0.34);
// The shares of cells that hold a pit, and a clast; and how much paler a fresh clast is.
const PIT_SHARE = 0.3;
const CLAST_SHARE = 0.2;
const CLAST_PALENESS = 0.45;

// Cracks follow a noise with this many cells to a radius, along each axis. So they lie in beds.
const BEDDING = vec3(0.7, 0.9, 2.4);
// The half-width of the widest, in radii.
const CRACK_WIDTH = 0.007;

// Bare stone and dust have these multiples of the rock's albedo.
const STONE_TONE = 1.18;
const DUST_TONE = 0.95;
// Dust smooths this share of the relief away.
const DUST_SMOOTHING = 0.55;
// Bare stone scatters this share of its light as a matt surface does, and the rest as soil does.
const MATT_SHARE = 0.3;

struct Rock {
    // Metres from its middle, along its own axes.
    place: vec3<f32>,
    radius: f32,
    // From 0 for freshly broken to 1 for worn and dusty.
    age: f32,
    // From 0 at the ground to 1 at its top.
    height: f32,
    // The metres that a pixel covers.
    pixel: f32,
    albedo: f32,
    skyline: f32,
}

// The sun as one face of the rock has it.
struct Grazing {
    // The way to it along the face, in the rock's own axes.
    bearing: vec3<f32>,
    // The tangent of its height above the face.
    rise: f32,
}

// Relief that is too fine for the mesh, in the rock's own axes.
struct Relief {
    gradient: vec3<f32>,
    // Multiplies the albedo.
    tone: f32,
    // The share of sunlight that the relief itself lets through.
    unshadowed: f32,
}

struct Lit {
    reflectance: vec3<f32>,
    normal: vec3<f32>,
}

// No two rocks have quite the same albedo, so it serves to give each a pattern of its own.
fn seed_of(rock: Rock) -> f32 {
    return 97.0 * rock.albedo;
}

// Octaves of noise, each with a ledge along one of its contours.
fn chips(rock: Rock, sun: Grazing) -> Relief {
    var relief = Relief(vec3(0.0), 1.0, 1.0);
    var wavelength = LARGEST_CHIP * rock.radius;
    var turn = TWIST;
    let ruggedness = mix(1.15, 0.92, rock.age * rock.age);
    for (var octave = 0; octave < MOST_OCTAVES && wavelength > rock.pixel; octave++) {
        let pixels = wavelength / rock.pixel;
        let resolved = smoothstep(1.0, 2.2, pixels);
        let in_mesh = 0.75 * smoothstep(IN_MESH_PIXELS.x, IN_MESH_PIXELS.y, pixels);
        let weight = ruggedness * resolved * (1.0 - in_mesh);

        let bump = sloped_noise(turn * rock.place / wavelength + seed_of(rock) + CHIP_WARP * relief.gradient);
        let on_ledge = fade(LEDGE_WIDTH, 0.0, abs(bump.w - LEDGE_WIDTH));
        let gradient = bump.xyz * turn * (CHIP_SLOPE + LEDGE_SLOPE * on_ledge) * weight;
        relief.gradient += gradient;
        relief.tone *= 1.0 + CHIP_MOTTLING * bump.w * resolved;

        // Hollows lie in the shadow of the relief beside them when the sun grazes the face.
        let skyline = 0.8 * (dot(gradient, sun.bearing) - 0.9 * bump.w * weight);
        relief.unshadowed *= mix(1.0, above(sun.rise, skyline, 0.04), 0.9 * resolved);
        wavelength *= CHIP_RATIO;
        turn = TWIST * turn;
    }
    return relief;
}

// Some cells of space hold a bubble, or the pit of a micrometeorite. Others hold a pale clast.
fn with_pits(before: Relief, rock: Rock, spacing: f32, sun: Grazing) -> Relief {
    let point = TWIST * rock.place / spacing;
    let draw = hash(point);
    let radius = mix(PIT_RADII.x, PIT_RADII.y, draw.x * draw.x);
    // Each is kept wholly inside its cell, so no neighbour need be looked at.
    let middle = 0.5 + (hash(point + 31.0) - 0.5) * (1.0 - 2.0 * radius);
    let outward = (fract(point) - middle) * TWIST / radius;
    let resolved = smoothstep(4.0, 10.0, spacing / rock.pixel);
    let inside = fade(1.0, 0.8, length(outward)) * resolved;

    var relief = before;
    if draw.y < PIT_SHARE {
        let under_rim = smoothstep(-0.8, -0.3, dot(outward, sun.bearing) - 0.8 * sun.rise);
        relief.gradient += outward * inside;
        relief.unshadowed *= 1.0 - inside * under_rim;
    } else if draw.y > 1.0 - CLAST_SHARE {
        relief.tone *= 1.0 + CLAST_PALENESS * inside * (1.0 - rock.age);
    }
    return relief;
}

// How much of a pixel a crack covers. It follows the zero of a noise, and wanders, and comes and goes.
fn crack(rock: Rock) -> f32 {
    let point = TWIST * rock.place / rock.radius * BEDDING + seed_of(rock);
    let field = sloped_noise(point);
    let wander = sloped_noise(6.0 * point).w + 0.5 * sloped_noise(17.0 * point).w;
    let change_per_metre = (2.0 * length(field.xyz) + 0.1) / rock.radius;
    let metres_away = abs(field.w + 0.07 * wander) / change_per_metre;
    let openness = saturate(3.0 * wander + 0.2) * (1.0 - 0.7 * rock.age);
    let width = CRACK_WIDTH * rock.radius * openness;
    return saturate((width - metres_away) / rock.pixel + 0.5) * saturate(width / rock.pixel);
}

fn fine_relief(rock: Rock, sun: Grazing) -> Relief {
    var relief = chips(rock, sun);
    let pit_spacing = min(PIT_SPACING, 0.35 * rock.radius);
    if pit_spacing > 4.0 * rock.pixel {
        relief = with_pits(relief, rock, pit_spacing, sun);
        relief = with_pits(relief, rock, PIT_RATIO * pit_spacing, sun);
        relief.unshadowed *= 1.0 - 0.9 * crack(rock);
    }
    return relief;
}

// Dust settles on what is level, the more so on an old rock, and is splashed up the foot.
fn dust_cover(rock: Rock, levelness: f32) -> f32 {
    let settled = smoothstep(0.62, 0.92, levelness + 0.15 * rock.age) * mix(0.55, 0.95, rock.age);
    let splashed = 0.9 * fade(0.32, 0.08, rock.height * max(rock.radius, 1.0));
    return max(settled, splashed);
}

// The I/F in full sunlight, over the albedo. Seen from the sun, every face is equally bright.
fn scattering(normal: vec3<f32>, to_eye: vec3<f32>, dust: f32, down_sun: f32) -> f32 {
    let incidence = max(dot(normal, scene().sun), 0.0);
    let emission = mix(max(dot(normal, to_eye), 0.0) + 0.25, incidence + 0.02, down_sun);
    let as_soil = hapke(scene().mare, incidence, emission, dot(scene().sun, to_eye));
    let as_matt = 0.45 * incidence;
    return mix(as_soil, as_matt, MATT_SHARE * (1.0 - dust) * (1.0 - down_sun));
}

// `lit` is the share of sunlight that the shadow maps let through.
fn light_rock(rock: Rock, axes: mat3x3<f32>, position: vec3<f32>, face: vec3<f32>, to_eye: vec3<f32>, lit: f32) -> Lit {
    let up = axes[2];
    let sun = scene().sun;
    let facing_sun = dot(face, sun);
    let bearing = normalize(sun - face * facing_sun + 1e-5) * axes;
    let relief = fine_relief(rock, Grazing(bearing, tangent_of(facing_sun)));
    let gradient = axes * relief.gradient;
    let tilt = gradient - face * dot(gradient, face);

    let dust = dust_cover(rock, dot(normalize(face - 0.6 * tilt), up));
    let normal = normalize(face - tilt * (1.0 - DUST_SMOOTHING * dust));
    let albedo = rock.albedo * mix(STONE_TONE * relief.tone, DUST_TONE, dust);

    // Dust fills small shadows, and down-sun each hides behind what casts it.
    let down_sun = smoothstep(0.75, 0.98, dot(sun, to_eye));
    let unshadowed = mix(relief.unshadowed, 1.0, max(0.4 * dust, 0.8 * down_sun));
    let risen = above(tangent_of(dot(sun, up)), rock.skyline, 0.01);
    let direct = lit * risen * unshadowed * scattering(normal, to_eye, dust, down_sun);
    // The ground at its foot is in its own shadow.
    let bounce = ground_bounce(normal, up) * (0.5 + saturate(rock.height)) * relief.tone;
    let light = direct + bounce + night_light(position, normal, up);
    return Lit(SOIL_TINT * albedo * light, normal);
}
