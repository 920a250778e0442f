use crate::{BARE, export, moon};
use lowgate_terrain::export::Layer;
use lowgate_terrain::files::write_atomically;
use lowgate_terrain::{ElevationFile, ElevationModel, Site};
use std::io::Write;

const CONE: &str = "crater = [{ offset = [30.0, 10.0], radius = 20.0, depth = 8.0, rim_height = 0.0, profile = 'conical', turbulence = 0.0 }]\n";

#[test]
fn exports_load_back_to_the_same_heights_in_the_same_place() {
    let (folder, moon, mut export) = (
        tempfile::tempdir().unwrap(),
        moon("preset = 'highland'"),
        export(70, 3.0),
    );
    (export.site, export.offset) = (Site::new(-61.0, -170.0).unwrap(), [500.0, -90.0]);
    for (name, global) in ["a.npy", "a.tif", "a.png", "a.r16"]
        .into_iter()
        .flat_map(|name| [(name, false), (name, true)])
    {
        export.global = global;
        let written = export
            .write(&moon, folder.path().join(name), &|_| ())
            .unwrap();
        let model = ElevationModel::open(&ElevationFile::new(folder.path().join(name))).unwrap();
        let tolerance = if name.ends_with("png") || name.ends_with("r16") {
            (written.max - written.min) / 1e5 + 1e-3
        } else {
            0.0
        };
        let read = model
            .window([0; 2], [written.width, written.height])
            .unwrap();
        assert!(
            read.iter()
                .zip(export.values(&moon).unwrap())
                .all(|(a, b)| f64::from(a - b).abs() <= tolerance),
            "{name}"
        );
        let corner = if global {
            Site::new(90.0 - 90.0 / 70.0, 90.0 / 70.0 - 180.0)
                .unwrap()
                .up()
        } else {
            export.site.direction(500.0 - 103.5, -90.0 + 103.5)
        };
        assert!(
            model.direction(0.0, 0.0).distance(corner) < 1e-9 && model.info().global == global,
            "{name}"
        );
    }
}

#[test]
fn layers_describe_a_known_cone_with_the_first_row_north() {
    let (moon, mut export) = (moon(&format!("{BARE}{CONE}")), export(101, 1.0));
    let mut at = |layer: Layer, east: usize, north: usize| {
        export.layer = layer;
        export.values(&moon).unwrap()[((50 - north) * 101 + 50 + east) * layer.channels()..]
            [..layer.channels()]
            .to_vec()
    };
    assert!(at(Layer::Height, 30, 10)[0] < -7.5 && at(Layer::Height, 10, 30)[0] == 0.0);
    assert!((at(Layer::Slope, 40, 10)[0] - 21.8).abs() < 0.3);
    assert!(at(Layer::Normal, 40, 10)[0] < -0.35 && at(Layer::Normal, 30, 20)[1] < -0.35);
    assert!(
        at(Layer::Hillshade, 37, 3)[0] > 0.7 && (at(Layer::Hillshade, 0, 40)[0] - 0.5).abs() < 1e-3
    );
    assert!(at(Layer::Hazard, 40, 10)[0] > 1.7 && at(Layer::Hazard, 0, 40)[0] < 0.01);
    assert!((at(Layer::Albedo, 0, 40)[0] - 0.106).abs() < 0.002);
}

#[test]
fn a_stamped_boulder_stands_as_tall_as_asked_and_is_a_hazard() {
    let (moon, mut export) = (
        moon(&format!(
            "{BARE}boulder = [{{ diameter = 2.0, height = 0.9 }}]"
        )),
        export(101, 0.1),
    );
    export.rocks = true;
    let top = export
        .values(&moon)
        .unwrap()
        .into_iter()
        .fold(0.0, f32::max);
    assert!((0.82..=0.901).contains(&top), "{top}");
    export.layer = Layer::Hazard;
    assert!(export.values(&moon).unwrap()[101 * 50 + 80] > 1.0);
}

#[test]
fn a_catalogue_lists_each_crater_once_at_its_pixel() {
    let (folder, mut export) = (tempfile::tempdir().unwrap(), export(601, 1.0));
    let (path, moon) = (
        folder.path().join("craters.csv"),
        moon(&format!("preset = 'mare'\n{CONE}")),
    );
    export.layer = Layer::Craters;
    export.write(&moon, &path, &|_| ()).unwrap();
    let rows: Vec<Vec<f64>> = csv::Reader::from_path(&path)
        .unwrap()
        .deserialize()
        .map(Result::unwrap)
        .collect();
    let inside = moon
        .craters(export.site.up(), 500.0, 3.0)
        .into_iter()
        .filter(|crater| {
            export
                .site
                .offset(crater.direction)
                .iter()
                .all(|metres| metres.abs() < 300.5)
        });
    assert_eq!(rows.len(), inside.count());
    assert!(
        rows.iter()
            .any(|row| row[..4] == [330.0, 290.0, 30.0, 10.0] && row[6] == 40.0)
    );
}

#[test]
fn another_reader_opens_the_mesh_and_it_is_within_its_stated_error() {
    let (folder, moon, mut export) = (
        tempfile::tempdir().unwrap(),
        moon("preset = 'highland'"),
        export(65, 2.0),
    );
    export.max_error = Some(0.2);
    export
        .write(&moon, folder.path().join("a.glb"), &|_| ())
        .unwrap();
    let file = gltf::Gltf::open(folder.path().join("a.glb")).unwrap();
    let primitive = file.meshes().next().unwrap().primitives().next().unwrap();
    assert!(
        primitive
            .material()
            .pbr_metallic_roughness()
            .base_color_texture()
            .is_some()
    );
    let reader = primitive.reader(|_| file.blob.as_deref());
    let (positions, indices): (Vec<_>, Vec<_>) = (
        reader.read_positions().unwrap().collect(),
        reader.read_indices().unwrap().into_u32().collect(),
    );
    assert!(indices.len() / 3 < 64 * 64);
    for (i, height) in export.values(&moon).unwrap().into_iter().enumerate() {
        let point = [
            2.0 * (i % 65) as f32 - 64.0,
            0.0,
            2.0 * (i / 65) as f32 - 64.0,
        ];
        // Positive for a triangle that faces up.
        let area = |a: [f32; 3], b: [f32; 3], c: [f32; 3]| {
            f64::from((b[2] - a[2]) * (c[0] - a[0]) - (b[0] - a[0]) * (c[2] - a[2]))
        };
        let surface = indices.chunks(3).find_map(|triangle| {
            let [a, b, c] = [0, 1, 2].map(|k| positions[triangle[k] as usize]);
            let weights = [area(point, b, c), area(a, point, c), area(a, b, point)];
            weights.iter().all(|&weight| weight >= 0.0).then(|| {
                weights
                    .iter()
                    .zip([a, b, c])
                    .map(|(weight, corner)| weight * f64::from(corner[1]))
                    .sum::<f64>()
                    / area(a, b, c)
            })
        });
        assert!((surface.unwrap() - f64::from(height)).abs() < 0.201);
    }
}

#[test]
fn a_write_that_fails_leaves_the_earlier_file_and_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("kept.npy");
    std::fs::write(&path, "earlier").unwrap();
    let failed = write_atomically(&path, |out| {
        out.write_all(&[0; 1 << 20])
            .and(Err::<(), _>(std::io::ErrorKind::StorageFull.into()))
    });
    assert!(failed.unwrap_err().to_string().contains("kept.npy"));
    assert_eq!(
        (
            std::fs::read_to_string(&path).unwrap().as_str(),
            std::fs::read_dir(folder.path()).unwrap().count()
        ),
        ("earlier", 1)
    );
}
