use super::*;
use base64::Engine;
use lowgate_sim::Vehicle;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};

/// One triangle, which a body and a wheel both show. It reaches 1 along x, 2 along y and 3 along z.
fn triangle(wheel: &str) -> Value {
    let corners = [1.0_f32, 0.0, 0.0, 0.0, 2.0, 0.0, 0.0, 0.0, 3.0];
    let data = base64::prelude::BASE64_STANDARD.encode(bytemuck::bytes_of(&corners));
    json!({
        "asset": {"version": "2.0"},
        "scenes": [{"nodes": [0]}],
        "nodes": [{"mesh": 0, "children": [1]}, {"mesh": 0, "name": wheel, "translation": [0, 1, 0]}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "material": 0, "mode": 4}]}],
        "materials": [{"pbrMetallicRoughness": {"baseColorFactor": [1, 0.5, 0, 1]}}],
        "accessors": [{
            "bufferView": 0, "byteOffset": 0, "componentType": 5126, "count": 3, "type": "VEC3",
            "min": [0, 0, 0], "max": [1, 2, 3],
        }],
        "bufferViews": [{"buffer": 0, "byteOffset": 0, "byteLength": 36, "byteStride": 12}],
        "buffers": [{"byteLength": 36, "uri": format!("data:application/octet-stream;base64,{data}")}],
    })
}

fn rover() -> Vehicle {
    let path = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/examples/vehicles/six-wheeler.toml"
    );
    Vehicle::load(path).unwrap()
}

fn import(bytes: &[u8]) -> Result<Imported> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.gltf");
    std::fs::write(&path, bytes).unwrap();
    read(&path, rover().design())
}

fn corners(piece: &Piece) -> [Vec3; 3] {
    let positions = piece.mesh.attribute(Mesh::ATTRIBUTE_POSITION).unwrap();
    std::array::from_fn(|corner| positions.as_float3().unwrap()[corner].into())
}

#[test]
fn the_axes_become_the_bodys_and_a_named_node_becomes_its_wheel() {
    let rover = rover();
    let wheel = &rover.design().wheels[1];
    let model = import(triangle(&wheel.name).to_string().as_bytes()).unwrap();
    let [body, rolling] = &model.pieces[..] else {
        panic!("there are not two pieces")
    };
    assert!(body.part == Part::Body && rolling.part == Part::Wheel(1));
    assert_eq!(corners(body), [Vec3::Y, 2.0 * Vec3::Z, 3.0 * Vec3::X]);
    let hub = wheels::resting_hub(rover.design(), wheel);
    assert!((corners(rolling)[0] + hub).abs_diff_eq(Vec3::Y + Vec3::Z, 1e-5));
}

#[test]
fn a_double_sided_face_is_also_seen_from_behind() {
    let mut file = triangle("");
    file["materials"][0]["doubleSided"] = json!(true);
    let model = import(file.to_string().as_bytes()).unwrap();
    let mut reversed = corners(&model.pieces[1]);
    reversed.reverse();
    assert_eq!(corners(&model.pieces[0]), reversed);
}

#[test]
fn what_cannot_be_drawn_is_refused_with_the_fix() {
    for (place, value, advice) in [
        ("/nodes/1/translation/0", json!(900), "in metres"),
        ("/nodes/1/translation/0", json!(30), "m across"),
        ("/nodes/0/children/0", json!(0), "two parents"),
        ("/meshes/0/primitives/0/mode", json!(1), "as triangles"),
        ("/accessors/0/count", json!(9_000_000), "simplify"),
        ("/accessors/0/count", json!(6), "cut short"),
        ("/buffers/0/uri", json!("lost%20data.bin"), "lost data.bin"),
        (
            "/buffers/0/uri",
            json!("https://example.invalid/a.bin"),
            "nothing is downloaded",
        ),
        ("/scenes/0/nodes", json!([]), "no mesh"),
    ] {
        let mut file = triangle("");
        *file.pointer_mut(place).unwrap() = value;
        let error = import(file.to_string().as_bytes()).err().unwrap();
        let message = format!("{error:#}");
        assert!(
            message.contains("a.gltf") && message.contains(advice),
            "{message}"
        );
    }
}

fn leaves(value: &mut Value) -> Vec<&mut Value> {
    match value {
        Value::Array(list) => list.iter_mut().flat_map(leaves).collect(),
        Value::Object(table) => table.values_mut().flat_map(leaves).collect(),
        leaf => vec![leaf],
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 400, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..default() })]

    #[test]
    fn a_mangled_model_is_read_or_refused(which: prop::sample::Index, replacement in 0..9_usize) {
        let mut file = triangle("");
        let replacements = json!([0, 1, 4, 5121, u64::MAX, -1, "VEC2", "", null]);
        let mut leaves = leaves(&mut file);
        **which.get_mut(&mut leaves) = replacements[replacement].clone();
        match import(file.to_string().as_bytes()) {
            Ok(model) => prop_assert!(corners(&model.pieces[0]).iter().all(|it| it.is_finite())),
            Err(error) => prop_assert!(error.to_string().contains("a.gltf")),
        }
    }
}
