// Random numbers and noise that are the same on every adapter.
#define_import_path lowgate::noise

const CORNER = vec2(0.0, 1.0);

// Three numbers from 0 to 1 for the cell that holds a point.
fn hash(point: vec3<f32>) -> vec3<f32> {
    var bits = bitcast<vec3<u32>>(vec3<i32>(floor(point))) * 1664525u + 1013904223u;
    bits += bits.yzx * bits.zxy;
    bits ^= bits >> vec3(16u);
    bits += bits.yzx * bits.zxy;
    return vec3<f32>(bits >> vec3(8u)) / 16777216.0;
}

// Three channels of value noise, each within ±0.5.
fn noise(point: vec3<f32>) -> vec3<f32> {
    let cell = floor(point);
    let t = smoothstep(vec3(0.0), vec3(1.0), point - cell);
    let near_low = mix(hash(cell), hash(cell + CORNER.yxx), t.x);
    let near_high = mix(hash(cell + CORNER.xyx), hash(cell + CORNER.yyx), t.x);
    let far_low = mix(hash(cell + CORNER.xxy), hash(cell + CORNER.yxy), t.x);
    let far_high = mix(hash(cell + CORNER.xyy), hash(cell + CORNER.yyy), t.x);
    return mix(mix(near_low, near_high, t.y), mix(far_low, far_high, t.y), t.z) - 0.5;
}

// Four numbers from 0 to 1: one for each corner of a cell's lower face.
fn face_values(cell: vec3<f32>) -> vec4<f32> {
    let corner = bitcast<vec3<u32>>(vec3<i32>(cell));
    let x = (corner.x + vec4(0u, 1u, 0u, 1u)) * 1597334673u;
    let y = (corner.y + vec4(0u, 0u, 1u, 1u)) * 3812015801u;
    var bits = x ^ y ^ vec4(corner.z * 2798796415u);
    bits = (bits ^ (bits >> vec4(15u))) * 2246822519u;
    bits = (bits ^ (bits >> vec4(13u))) * 3266489917u;
    return vec4<f32>(bits >> vec4(8u)) / 16777216.0;
}

// Value noise within ±0.5 in w, and its gradient in x, y and z.
fn sloped_noise(point: vec3<f32>) -> vec4<f32> {
    let cell = floor(point);
    let within = point - cell;
    let t = within * within * (3.0 - 2.0 * within);
    let rate = 6.0 * within * (1.0 - within);
    let lower = face_values(cell);
    let rise = face_values(cell + CORNER.xxy) - lower;
    let square = lower + rise * t.z;
    let rows = mix(square.xz, square.yw, t.x);
    let rises = mix(rise.xz, rise.yw, t.x);
    let along_x = mix(square.y - square.x, square.w - square.z, t.y);
    let gradient = vec3(along_x, rows.y - rows.x, mix(rises.x, rises.y, t.y));
    return vec4(gradient * rate, mix(rows.x, rows.y, t.y) - 0.5);
}

// A turn that hides the lattice, when it is applied between one octave and the next.
const TWIST: mat3x3<f32> = mat3x3(0.0, 0.8, 0.6, -0.8, 0.36, -0.48, -0.6, -0.48, 0.64);
