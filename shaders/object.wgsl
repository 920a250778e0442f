// Solid things. A mesh with vertex colours is part of a vehicle, and any other is a rock.
#import bevy_pbr::forward_io::VertexOutput
#import bevy_pbr::mesh_functions::{get_tag, get_world_from_local}
#import bevy_pbr::mesh_view_bindings::view
#import lowgate::craft::{Skin, light_cabin, light_craft, unevenness}
#import lowgate::dust::{dust_over, through_dust}
#import lowgate::light::{entries, slot, load_scene, scene, develop, night_light, object_shadow, veiling_glare}
#import lowgate::rock::{Rock, light_rock}
#import lowgate::views::paint_object

@group(#{MATERIAL_BIND_GROUP}) @binding(1) var picture: texture_2d<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(2) var picture_sampler: sampler;

// In a rock's shape the ground is at this height, and its top is at 1.
const ROCK_GROUND = -0.4;
// Shadows are looked up this many metres nearer the sun, so that a surface does not shadow itself.
const SHADOW_BIAS = 0.004;

@fragment
fn fragment(in: VertexOutput) -> @location(0) vec4<f32> {
    load_scene();
    let position = in.world_position.xyz;
    let up = normalize(position - scene().moon_centre);
    let to_eye = normalize(view.world_position - position);
    let placement = get_world_from_local(in.instance_index);
    let scale = vec3(length(placement[0].xyz), length(placement[1].xyz), length(placement[2].xyz));
    let axes = mat3x3(placement[0].xyz / scale.x, placement[1].xyz / scale.y, placement[2].xyz / scale.z);
    // Metres along the object's own axes, so that its texture stays put as it and the origin move.
    let place = (position - placement[3].xyz) * axes;
    let pixel = 0.7 * (length(dpdx(position)) + length(dpdy(position)));
    let smooth_normal = normalize(in.world_normal);
    let lit = object_shadow(position + SHADOW_BIAS * scene().sun, smooth_normal, in.position.xy);

#ifdef VERTEX_COLORS
    var skin = Skin(in.color.rgb, in.color.a, place, pixel);
#ifdef VERTEX_UVS_A
    skin.colour *= textureSample(picture, picture_sampler, in.uv).rgb;
#endif
    if skin.finish < -0.5 {
        return vec4(light_cabin(skin, smooth_normal, to_eye, axes), 1.0);
    }
    let gradient = axes * unevenness(skin);
    let normal = normalize(smooth_normal * (1.0 + dot(gradient, smooth_normal)) - gradient);
    let reflectance = light_craft(skin, position, normal, to_eye, lit);
    let height = dot(position - entries[slot()].dust.centre, up);
#else
    // The tag holds the skyline and the albedo; src/moon/streaming/rocks.rs packs it.
    let tag = unpack2x16unorm(get_tag(in.instance_index));
    let height = place.z - ROCK_GROUND * scale.z;
    let height_share = height / (scale.z * (1.0 - ROCK_GROUND));
    var rock = Rock(place, scale.x, 0.0, height_share, pixel, 0.5 * tag.y, 4.0 * tag.x - 2.0);
#ifdef VERTEX_UVS_A
    rock.age = in.uv.x;
#endif
    let lit_rock = light_rock(rock, axes, position, smooth_normal, to_eye, lit);
    let normal = lit_rock.normal;
    let reflectance = lit_rock.reflectance;
#endif

    let veil = dust_over(position, height, up, to_eye);
    let veiled = through_dust(reflectance, veil, lit, night_light(position, up, up), up, to_eye);
    return vec4(paint_object(normal, up, develop(veiled) + veiling_glare(-to_eye)), 1.0);
}
