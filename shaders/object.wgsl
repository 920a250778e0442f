// Rocks and vehicles.
#import bevy_pbr::forward_io::VertexOutput
#import bevy_pbr::mesh_functions::{get_tag, get_world_from_local}
#import bevy_pbr::mesh_view_bindings::view
#import lowgate::light::{scene, fade, above, develop, fill_light, hapke, hash, noise, object_shadow, tangent_of}
#import lowgate::light::{VIEW_NORMALS, VIEW_WIREFRAME}

// Metres along the object's own axes, so that its texture stays put as it and the origin move.
fn own_frame(in: VertexOutput) -> mat3x3<f32> {
    let m = get_world_from_local(in.instance_index);
    return mat3x3(normalize(m[0].xyz), normalize(m[1].xyz), normalize(m[2].xyz));
}

@fragment
fn fragment(in: VertexOutput) -> @location(0) vec4<f32> {
    let position = in.world_position.xyz;
    let up = normalize(position - scene().moon_centre);
    let to_eye = normalize(view.world_position - position);
    let axes = own_frame(in);
    let placement = get_world_from_local(in.instance_index);
    let local = (position - placement[3].xyz) * axes;
    let pixel = length(fwidth(position));
    let smooth_normal = normalize(in.world_normal);
    let sun_tangent = tangent_of(dot(scene().sun, up));
    let lit = object_shadow(position + 0.004 * scene().sun, smooth_normal, in.position.xy);
    var normal = smooth_normal;

#ifdef VERTEX_COLORS
    // The alpha says what it is made of: 0 paint, 0.5 metal, 1 foil.
    let metal = saturate(2.0 * in.color.a);
    if in.color.a > 0.75 {
        let creases = mat3x3(7.0, 3.0, 2.5, -3.5, 7.0, 3.0, 1.5, -3.0, 4.5) * local + 1.6 * noise(local * 2.7) + 0.35 * noise(local * 9.0);
        normal = normalize(normal + axes * ((hash(floor(creases)) - 0.5) * 0.3 * fade(0.25, 0.05, pixel) + 0.3 * noise(local * 1.6) + 0.25 * noise(local * 21.0) * fade(0.06, 0.01, pixel)));
    }
    let panel = 1.0 + 0.16 * (hash(floor(local * 1.45 + 0.37)).x - 0.5);
    let base = in.color.rgb * panel;
    let sunlight = lit * above(sun_tangent, scene().vehicle_horizon, 0.004) * max(dot(normal, scene().sun), 0.0);
    let halfway = max(dot(normal, normalize(scene().sun + to_eye)), 0.0);
    let gloss = mix(vec3(0.04), base, metal) * (0.5 * pow(halfway, 7.0) + 2.2 * pow(halfway, 60.0));
    // Metal mirrors the bright ground below the horizon and the black sky above it.
    let mirrored = reflect(-to_eye, normal);
    let ground = 0.06 * smoothstep(-0.03, 0.02, sun_tangent) * (0.12 + sqrt(max(dot(up, scene().sun), 0.0))) * (1.0 - 0.45 * dot(mirrored, scene().sun));
    let mirror = metal * base * ground * fade(0.25, -0.2, dot(mirrored, up));
    // Paint is far brighter than soil; this keeps it within the film's range.
    let reflectance = (base * 0.18 * (1.0 - 0.7 * metal) + 0.2 * gloss) * sunlight + mirror + base * (0.9 * fill_light(position, normal, up) + 0.012 / scene().exposure);
#else
    // The tag holds the skyline and the soil's albedo; src/moon/streaming/rocks.rs packs it.
    let tag = unpack2x16unorm(get_tag(in.instance_index));
    let size = length(placement[0].xyz);
    var mottle = 0.0;
    var wavelength = 0.3 * size;
    for (var octave = 0; octave < 6 && wavelength > pixel; octave++) {
        let bumps = noise(local / wavelength + 40.0 * tag.x) * smoothstep(1.0, 2.5, wavelength / pixel);
        // Pushing the noise towards its ends turns swells into chips with edges.
        let chips = 0.5 * tanh(4.0 * bumps);
        normal += axes * chips * 0.55;
        mottle += 0.24 * chips.x;
        wavelength *= 0.41;
    }
    normal = normalize(normal);
    let albedo = 0.5 * tag.y * (1.0 + mottle);
    let incidence = max(dot(normal, scene().sun), 0.0);
    let scattering = mix(hapke(0.3, incidence, max(dot(normal, to_eye), 0.0) + 0.2, dot(scene().sun, to_eye)), 0.5 * incidence, 0.45);
    let sunlight = lit * above(sun_tangent, 4.0 * tag.x - 2.0, 0.01);
    let reflectance = vec3(1.035, 1.0, 0.955) * albedo * (sunlight * scattering + fill_light(position, normal, up));
#endif

    if scene().mode == VIEW_NORMALS {
        let east = normalize(vec3(-up.y, up.x + 1e-9, 0.0));
        return vec4(pow(0.5 + 0.5 * vec3(dot(normal, east), dot(normal, cross(up, east)), dot(normal, up)), vec3(2.2)), 1.0);
    }
    return vec4(develop(reflectance) * select(1.0, 0.4, scene().mode == VIEW_WIREFRAME), 1.0);
}
