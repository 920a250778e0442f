// The surface of a rock: chips, cracks and pits too small for its mesh, and the dust that lies on it.
#define_import_path lowgate::rock

#import lowgate::light::{scene, fade, above, ground_bounce, hapke, night_light, tangent_of, SOIL_TINT}
#import lowgate::noise::{hash, sloped_noise, TWIST}

const MOST_OCTAVES = 10;
// The largest chips are this share of the rock's radius across, and each octave this share of the last.
const LARGEST_CHIP = 0.5;
const CHIP_RATIO = 0.43;
// The widest pits are at most this many metres apart, and the next size this share of that.
const PIT_SPACING = 0.12;
const PIT_RATIO = 0.27;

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

// Relief that is too fine for the mesh, in the rock's own axes.
struct Finish {
    gradient: vec3<f32>,
    // Multiplies the albedo.
    tone: f32,
    // The share of sunlight that the relief itself lets through.
    unshadowed: f32,
}

// Each octave is folded into ridges and then stepped, which makes ledges with steep little faces.
fn chips(rock: Rock, to_sun: vec3<f32>, sun_rise: f32) -> Finish {
    var finish = Finish(vec3(0.0), 1.0, 1.0);
    var wavelength = LARGEST_CHIP * rock.radius;
    var turn = TWIST;
    let ruggedness = mix(1.0, 0.8, rock.age * rock.age);
    for (var octave = 0; octave < MOST_OCTAVES && wavelength > rock.pixel; octave++) {
        let resolved = smoothstep(1.0, 2.2, wavelength / rock.pixel);
        let point = turn * rock.place / wavelength + 97.0 * rock.albedo + finish.gradient * 0.12;
        let bump = sloped_noise(point);
        let ledge = fade(0.09, 0.0, abs(bump.w - 0.08));
        // What is many pixels wide is in the mesh already.
        let weight = ruggedness * resolved * mix(1.15, 0.3, smoothstep(12.0, 60.0, wavelength / rock.pixel));
        let gradient = bump.xyz * turn * (0.3 + 0.8 * ledge) * weight;
        finish.gradient += gradient;
        finish.tone *= 1.0 + 0.17 * bump.w * resolved;
        // Hollows lie in the shadow of the relief beside them when the sun grazes the face.
        let skyline = -0.9 * bump.w * weight + dot(gradient, to_sun);
        finish.unshadowed *= mix(1.0, smoothstep(-0.05, 0.04, sun_rise - 0.8 * skyline), 0.9 * resolved);
        wavelength *= CHIP_RATIO;
        turn = TWIST * turn;
    }
    return finish;
}

// Some cells of space hold a bubble, or the pit of a micrometeorite. Others hold a pale clast.
fn add_pits(before: Finish, rock: Rock, spacing: f32, to_sun: vec3<f32>, sun_rise: f32) -> Finish {
    let resolved = smoothstep(4.0, 10.0, spacing / rock.pixel);
    let point = TWIST * rock.place / spacing;
    let draw = hash(point);
    let radius = 0.1 + 0.24 * draw.x * draw.x;
    let middle = 0.5 + (hash(point + 31.0) - 0.5) * (1.0 - 2.0 * radius);
    let outward = (fract(point) - middle) * TWIST / radius;
    let inside = fade(1.0, 0.8, length(outward)) * resolved;
    var finish = before;
    if draw.y < 0.3 {
        finish.gradient += 1.1 * outward * inside;
        let is_under_rim = smoothstep(-0.3, 0.2, dot(outward, to_sun) + 0.5 - 0.8 * sun_rise);
        finish.unshadowed *= 1.0 - inside * is_under_rim;
        finish.tone *= 1.0 - 0.15 * inside;
    } else if draw.y > 0.8 {
        finish.tone *= 1.0 + 0.45 * inside * (1.0 - rock.age);
    }
    return finish;
}

// A crack follows the zero of a flattened noise, and comes and goes.
fn crack(rock: Rock) -> f32 {
    let point = TWIST * rock.place / rock.radius * vec3(0.7, 0.9, 2.4) + 53.0 * rock.albedo;
    let wander = sloped_noise(6.0 * point).w + 0.5 * sloped_noise(17.0 * point).w;
    let field = sloped_noise(point);
    let metres_away = abs(field.w + 0.07 * wander) * rock.radius / (2.0 * length(field.xyz) + 0.1);
    let width = 0.007 * rock.radius * saturate(3.0 * wander + 0.2) * (1.0 - 0.7 * rock.age);
    return saturate((width - metres_away) / rock.pixel + 0.5) * saturate(width / rock.pixel);
}

struct Lit {
    reflectance: vec3<f32>,
    normal: vec3<f32>,
}

// `lit` is the share of sunlight that the shadow maps let through.
fn light_rock(rock: Rock, axes: mat3x3<f32>, position: vec3<f32>, smooth_normal: vec3<f32>, to_eye: vec3<f32>, lit: f32) -> Lit {
    let up = axes[2];
    let sun = scene().sun;
    let facing_sun = dot(smooth_normal, sun);
    let to_sun = normalize(sun - smooth_normal * facing_sun + 1e-5) * axes;
    let sun_rise = tangent_of(facing_sun);

    var finish = chips(rock, to_sun, sun_rise);
    let pit_spacing = min(PIT_SPACING, 0.35 * rock.radius);
    if pit_spacing > 4.0 * rock.pixel {
        finish = add_pits(finish, rock, pit_spacing, to_sun, sun_rise);
        finish = add_pits(finish, rock, PIT_RATIO * pit_spacing, to_sun, sun_rise);
        finish.unshadowed *= 1.0 - 0.9 * crack(rock);
    }
    let gradient = axes * finish.gradient;
    let tilt = gradient - smooth_normal * dot(gradient, smooth_normal);

    // Dust settles on what is level, and is splashed up the foot.
    let settled = smoothstep(0.62, 0.92, dot(normalize(smooth_normal - 0.6 * tilt), up) + 0.15 * rock.age);
    let splashed = fade(0.32, 0.08, rock.height * max(rock.radius, 1.0) + 0.1 * tilt.x);
    let dust = max(settled * (0.55 + 0.4 * rock.age), 0.9 * splashed);
    let normal = normalize(smooth_normal - tilt * (1.0 - 0.55 * dust));
    let albedo = rock.albedo * mix(1.18 * finish.tone, 0.95, dust);

    let incidence = max(dot(normal, sun), 0.0);
    // Seen from the sun, every face is equally bright and hides its own shadows, as the soil does.
    let phase = dot(sun, to_eye);
    let down_sun = smoothstep(0.75, 0.98, phase);
    let emission = mix(max(dot(normal, to_eye), 0.0) + 0.25, incidence + 0.02, down_sun);
    let as_soil = hapke(scene().mare, incidence, emission, phase);
    let bareness = (0.05 + 0.25 * (1.0 - dust)) * (1.0 - down_sun);
    let scattering = mix(as_soil, 0.45 * incidence, bareness);
    let risen = above(tangent_of(dot(sun, up)), rock.skyline, 0.01);
    let sunlight = lit * risen * mix(finish.unshadowed, 1.0, max(0.4 * dust, 0.8 * down_sun));
    // The ground at its foot is in its own shadow.
    let bounce = ground_bounce(normal, up) * mix(0.5, 1.5, saturate(rock.height)) * finish.tone;
    let light = sunlight * scattering + bounce + night_light(position, normal, up);
    return Lit(SOIL_TINT * albedo * light, normal);
}
