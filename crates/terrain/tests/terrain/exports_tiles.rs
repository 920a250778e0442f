//! Exports as tiles for other programs: rectangles, shared ranges, meshes that meet, and their formats.

use crate::{BARE, export, moon};
use lowgate_terrain::export::{Export, Layer, Written};
use lowgate_terrain::glam::Vec3;
use lowgate_terrain::{ElevationFile, ElevationModel, Moon};
use std::collections::HashMap;
use std::path::{Path, PathBuf};

const GRID_LAYERS: [Layer; 6] = [
    Layer::Height,
    Layer::Normal,
    Layer::Albedo,
    Layer::Slope,
    Layer::Hillshade,
    Layer::Hazard,
];

/// Some ground, and a folder to export it to.
struct Bench {
    moon: Moon,
    folder: tempfile::TempDir,
}

impl Bench {
    fn new() -> Self {
        Self::on("preset = 'highland'")
    }

    fn on(world: &str) -> Self {
        Self {
            moon: moon(world),
            folder: tempfile::tempdir().unwrap(),
        }
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn write(&self, export: &Export, name: &str) -> Written {
        export.write(&self.moon, self.path(name), &|_| ()).unwrap()
    }

    fn bytes(&self, export: &Export, name: &str) -> Vec<u8> {
        self.write(export, name);
        std::fs::read(self.path(name)).unwrap()
    }

    fn refusal(&self, export: &Export, name: &str) -> String {
        export
            .write(&self.moon, self.path(name), &|_| ())
            .unwrap_err()
            .to_string()
    }
}

fn rectangle([columns, rows]: [usize; 2], offset: [f64; 2]) -> Export {
    let mut export = export(columns, 2.0);
    export.rows = Some(rows);
    export.offset = offset;
    export
}

#[test]
fn a_rectangle_is_the_middle_of_the_square_in_every_layer() {
    let moon = moon("preset = 'highland'");
    for layer in GRID_LAYERS {
        let values = |mut export: Export| {
            export.layer = layer;
            export.values(&moon).unwrap()
        };
        let square = values(export(30, 2.0));
        let row_length = 30 * layer.channels();
        assert_eq!(
            values(rectangle([30, 20], [0.0; 2])),
            square[5 * row_length..25 * row_length],
            "{layer}"
        );
        let middle_columns = square
            .chunks(row_length)
            .flat_map(|row| &row[row_length / 3..2 * row_length / 3]);
        assert!(
            values(rectangle([10, 30], [0.0; 2]))
                .iter()
                .eq(middle_columns),
            "{layer}"
        );
    }
}

#[test]
fn a_rectangle_loads_back_to_the_same_heights_in_the_same_place() {
    let bench = Bench::new();
    let export = rectangle([300, 21], [500.0, -90.0]);
    let heights = export.values(&bench.moon).unwrap();
    for name in ["a.npy", "a.tif", "a.png", "a.r16"] {
        let written = bench.write(&export, name);
        assert_eq!([written.width, written.height], [300, 21]);
        let model = ElevationModel::open(&ElevationFile::new(bench.path(name))).unwrap();
        assert_eq!(
            [model.info().width, model.info().height],
            [300, 21],
            "{name}"
        );
        let read = model.window([0; 2], [300, 21]).unwrap();
        assert!(
            read.iter()
                .zip(&heights)
                .all(|(read, height)| (read - height).abs() < 0.005),
            "{name}"
        );
        assert!(
            model
                .direction(0.0, 0.0)
                .distance(export.site.direction(201.0, -70.0))
                < 1e-9,
            "{name}"
        );
        assert!(
            model
                .direction(299.0, 20.0)
                .distance(export.site.direction(799.0, -110.0))
                < 1e-9,
            "{name}"
        );
    }
}

#[test]
fn a_rectangle_lists_only_its_own_craters() {
    let bench = Bench::new();
    let mut export = rectangle([300, 40], [0.0; 2]);
    export.layer = Layer::Craters;
    bench.write(&export, "a.csv");
    let mut table = csv::Reader::from_path(bench.path("a.csv")).unwrap();
    let rows: Vec<Vec<f64>> = table.deserialize().map(Result::unwrap).collect();
    let around = bench.moon.craters(export.site.up(), 400.0, 6.0);
    let offsets = around
        .iter()
        .map(|crater| export.site.offset(crater.direction));
    assert_eq!(
        rows.len(),
        offsets
            .filter(|[east, north]| east.abs() < 300.0 && north.abs() < 40.0)
            .count()
    );
    assert!(rows.len() > 10);
    for row in rows {
        assert!(
            (row[0] - (149.5 + row[2] / 2.0)).abs() < 0.002
                && (row[1] - (19.5 - row[3] / 2.0)).abs() < 0.002
        );
    }
}

#[test]
fn sizes_that_cannot_be_made_are_refused() {
    let bench = Bench::new();
    assert!(
        bench
            .refusal(&rectangle([30, 1], [0.0; 2]), "a.npy")
            .contains("2 to 32768")
    );
    assert!(
        bench
            .refusal(&rectangle([30, 2050], [0.0; 2]), "a.glb")
            .contains("2049")
    );
    let mut map = rectangle([30, 20], [0.0; 2]);
    map.global = true;
    assert!(bench.refusal(&map, "a.npy").contains("twice as wide"));
    map.size = 40;
    let written = bench.write(&map, "a.npy");
    assert_eq!([written.width, written.height], [40, 20]);
}

fn read_png(path: &Path) -> png::Reader<std::io::BufReader<std::fs::File>> {
    png::Decoder::new(std::io::BufReader::new(std::fs::File::open(path).unwrap()))
        .read_info()
        .unwrap()
}

fn png_codes(path: &Path) -> Vec<u16> {
    let mut reader = read_png(path);
    let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut bytes).unwrap();
    bytes
        .as_chunks()
        .0
        .iter()
        .map(|pair| u16::from_be_bytes(*pair))
        .collect()
}

#[test]
fn tiles_with_one_range_have_the_same_codes_on_their_shared_column() {
    let bench = Bench::on("preset = 'moon'");
    let range = [1000.0, 1100.0];
    let [west, east] = [0.0, 256.0].map(|east| {
        let mut tile = rectangle([129, 129], [east, 0.0]);
        tile.range = Some(range);
        bench.write(&tile, "tile.png");
        let codes = png_codes(&bench.path("tile.png"));
        assert!(
            bench
                .bytes(&tile, "tile.r16")
                .into_iter()
                .eq(codes.iter().flat_map(|code| code.to_le_bytes()))
        );
        let height = f64::from(
            rectangle([129, 129], [east, 0.0])
                .values(&bench.moon)
                .unwrap()[0],
        );
        assert_eq!(
            f64::from(codes[0]),
            ((height - 1000.0) / 100.0 * 65535.0).round()
        );
        codes
    });
    assert!(
        west.chunks(129)
            .zip(east.chunks(129))
            .all(|(west, east)| west[128] == east[0])
    );
    let sidecar = std::fs::read(bench.path("tile.png.json")).unwrap();
    assert_eq!(
        serde_json::from_slice::<serde_json::Value>(&sidecar).unwrap()["range"],
        serde_json::json!(range)
    );
}

#[test]
fn a_range_that_would_clip_is_refused_with_one_that_would_not() {
    let bench = Bench::new();
    let mut export = export(20, 2.0);
    let heights = export.values(&bench.moon).unwrap();
    let lowest = f64::from(heights.iter().copied().fold(f32::MAX, f32::min)).floor();
    let highest = f64::from(heights.iter().copied().fold(f32::MIN, f32::max)).ceil();
    for range in [[lowest + 1.0, highest], [lowest, highest - 1.0]] {
        export.range = Some(range);
        let message = bench.refusal(&export, "a.png");
        assert!(
            message.contains("a.png") && message.contains(&format!("--range {lowest},{highest} ")),
            "{message}"
        );
    }
    assert_eq!(std::fs::read_dir(bench.folder.path()).unwrap().count(), 0);
    export.range = Some([lowest, highest]);
    bench.write(&export, "a.png");
}

#[test]
fn a_range_that_cannot_apply_is_refused() {
    let bench = Bench::new();
    let mut export = export(4, 2.0);
    export.range = Some([-9000.0, 9000.0]);
    for name in ["a.npy", "a.tif", "a.exr", "a.glb", "a.obj"] {
        assert!(bench.refusal(&export, name).contains("--range"), "{name}");
    }
    assert!(
        export
            .values(&bench.moon)
            .unwrap_err()
            .to_string()
            .contains("`range`")
    );
    for range in [
        [5.0, 5.0],
        [9000.0, -9000.0],
        [f64::NAN, 1.0],
        [f64::NEG_INFINITY, 9000.0],
    ] {
        export.range = Some(range);
        assert!(
            bench
                .refusal(&export, "a.png")
                .contains("lower number first")
        );
    }
}

#[test]
fn raw_is_r16_by_another_name() {
    let bench = Bench::new();
    let export = rectangle([9, 5], [0.0; 2]);
    assert_eq!(bench.bytes(&export, "a.RAW"), bench.bytes(&export, "a.r16"));
    assert_eq!(
        std::fs::read(bench.path("a.RAW.json")).unwrap(),
        std::fs::read(bench.path("a.r16.json")).unwrap()
    );
}

#[test]
fn exr_holds_the_floats_in_named_channels() {
    let bench = Bench::on(&format!(
        "{BARE}crater = [{{ radius = 5000.0, depth = 900.0 }}]"
    ));
    // More rows than one band holds, and not a whole number of the format's blocks.
    let mut export = rectangle([3, 4101], [30.0, 0.0]);
    for (layer, names) in [
        (Layer::Height, &["Y"][..]),
        (Layer::Normal, &["R", "G", "B"]),
    ] {
        export.layer = layer;
        bench.write(&export, "a.exr");
        let image = exr::prelude::read_first_flat_layer_from_file(bench.path("a.exr"))
            .unwrap()
            .layer_data;
        assert_eq!(
            [image.size.0, image.size.1, image.channel_data.list.len()],
            [3, 4101, names.len()]
        );
        let values = export.values(&bench.moon).unwrap();
        for (index, name) in names.iter().enumerate() {
            let channel = image
                .channel_data
                .list
                .iter()
                .find(|channel| channel.name.eq(name))
                .unwrap();
            let expected = values.iter().copied().skip(index).step_by(names.len());
            assert!(
                channel.sample_data.values_as_f32().eq(expected),
                "{layer} {name}"
            );
        }
        assert!(
            std::fs::read_to_string(bench.path("a.exr.json"))
                .unwrap()
                .contains(&layer.to_string())
        );
    }
}

#[test]
fn a_png_carries_its_sidecar_and_a_geotiff_names_its_layer() {
    let bench = Bench::new();
    let mut export = export(8, 2.0);
    for layer in GRID_LAYERS {
        export.layer = layer;
        bench.write(&export, "a.png");
        let chunks = read_png(&bench.path("a.png"))
            .info()
            .uncompressed_latin1_text
            .clone();
        let keys: Vec<_> = chunks.iter().map(|chunk| chunk.keyword.as_str()).collect();
        assert_eq!(
            keys,
            [
                "lowgate:black",
                "lowgate:white",
                "lowgate:spacing",
                "lowgate:sidecar"
            ]
        );
        assert_eq!(
            chunks[3].text,
            std::fs::read_to_string(bench.path("a.png.json")).unwrap()
        );

        let mut tiff =
            tiff::decoder::Decoder::new(std::io::Cursor::new(bench.bytes(&export, "a.tif")))
                .unwrap();
        let metadata = tiff
            .get_tag_ascii_string(tiff::tags::Tag::Unknown(42112))
            .unwrap();
        assert!(
            metadata.contains(&format!(r#"<Item name="LOWGATE_LAYER">{layer}</Item>"#)),
            "{metadata}"
        );
        assert_eq!(metadata.contains("UNITTYPE"), layer == Layer::Height);
    }
}

#[test]
fn layer_names_parse_in_any_letter_case() {
    assert_eq!("HillShade".parse::<Layer>().unwrap(), Layer::Hillshade);
    assert_eq!("ROCKS".parse::<Layer>().unwrap(), Layer::Rocks);
    assert!(
        "shade"
            .parse::<Layer>()
            .unwrap_err()
            .to_string()
            .contains("hillshade")
    );
}

#[derive(Default)]
struct Mesh {
    positions: Vec<Vec3>,
    normals: Vec<Vec3>,
    indices: Vec<usize>,
}

impl Mesh {
    fn read_glb(bytes: &[u8]) -> Self {
        let file = gltf::Gltf::from_slice(bytes).unwrap();
        let primitive = file.meshes().next().unwrap().primitives().next().unwrap();
        let reader = primitive.reader(|_| file.blob.as_deref());
        Self {
            positions: reader.read_positions().unwrap().map(Vec3::from).collect(),
            normals: reader.read_normals().unwrap().map(Vec3::from).collect(),
            indices: reader
                .read_indices()
                .unwrap()
                .into_u32()
                .map(|index| index as usize)
                .collect(),
        }
    }

    fn read_obj(bytes: &[u8]) -> Self {
        let vector =
            |words: &[&str]| Vec3::from([0, 1, 2].map(|axis| words[axis].parse().unwrap()));
        let vertex =
            |corner: &&str| corner.split('/').next().unwrap().parse::<usize>().unwrap() - 1;
        let mut mesh = Self::default();
        for line in std::str::from_utf8(bytes).unwrap().lines() {
            let words: Vec<_> = line.split(' ').collect();
            match words[0] {
                "v" => mesh.positions.push(vector(&words[1..])),
                "vn" => mesh.normals.push(vector(&words[1..])),
                "f" => mesh.indices.extend(words[1..].iter().map(vertex)),
                _ => {}
            }
        }
        mesh
    }

    fn of(bench: &Bench, export: &Export, name: &str) -> Self {
        let bytes = bench.bytes(export, name);
        if name.ends_with("glb") {
            Self::read_glb(&bytes)
        } else {
            Self::read_obj(&bytes)
        }
    }

    /// The height and normal of each vertex whose x (axis 0) or z (axis 2) is `at`, in order along that line.
    fn line(&self, axis: usize, at: f32) -> Vec<(f32, Vec3)> {
        let mut vertices: Vec<_> = self
            .positions
            .iter()
            .zip(&self.normals)
            .filter(|pair| pair.0[axis] == at)
            .collect();
        vertices.sort_by(|a, b| a.0[2 - axis].total_cmp(&b.0[2 - axis]));
        vertices
            .into_iter()
            .map(|(position, normal)| (position.y, *normal))
            .collect()
    }

    /// How many edges belong to one triangle only.
    fn open_edges(&self) -> usize {
        let mut uses = HashMap::new();
        for triangle in self.indices.chunks(3) {
            for [a, b] in [[0, 1], [1, 2], [2, 0]].map(|ends| ends.map(|end| triangle[end])) {
                *uses.entry([a.min(b), a.max(b)]).or_insert(0) += 1;
            }
        }
        uses.values().filter(|&&count| count == 1).count()
    }

    /// The height of the upward-facing triangle over a point.
    fn height_over(&self, point: Vec3) -> Option<f32> {
        let area = |a: Vec3, b: Vec3, c: Vec3| f64::from((b - a).cross(c - a).y);
        self.indices.chunks(3).find_map(|triangle| {
            let [a, b, c] = [0, 1, 2].map(|corner| self.positions[triangle[corner]]);
            let weights = [area(point, b, c), area(a, point, c), area(a, b, point)];
            let sum: f64 = weights
                .iter()
                .zip([a, b, c])
                .map(|(weight, corner)| weight * f64::from(corner.y))
                .sum();
            weights
                .iter()
                .all(|&weight| weight >= 0.0)
                .then(|| (sum / area(a, b, c)) as f32)
        })
    }
}

#[test]
fn mesh_tiles_meet_with_the_same_vertices_and_true_normals() {
    let bench = Bench::new();
    for (name, size, max_error) in [
        ("a.obj", [129, 129], None),
        ("a.glb", [20, 20], Some(5.0)),
        ("a.obj", [37, 10], Some(0.0)),
        ("a.glb", [2, 3], None),
    ] {
        let [width, depth] = size.map(|side| 2.0 * (side - 1) as f64);
        let [here, east, south] = [[0.0, 0.0], [width, 0.0], [0.0, -depth]].map(|offset| {
            let mut tile = rectangle(size, offset);
            tile.max_error = max_error;
            tile.rocks = true;
            Mesh::of(&bench, &tile, name)
        });
        let [half_width, half_depth] = [width, depth].map(|side| 0.5 * side as f32);
        let border = here.line(0, half_width);
        assert_eq!(border, east.line(0, -half_width), "{size:?}");
        assert_eq!(
            here.line(2, half_depth),
            south.line(2, -half_depth),
            "{size:?}"
        );
        assert_eq!(border.len(), size[1]);

        let mut across_border = rectangle([3, size[1]], [0.5 * width, 0.0]);
        across_border.layer = Layer::Normal;
        across_border.rocks = true;
        for ((_, normal), row) in border
            .iter()
            .zip(across_border.values(&bench.moon).unwrap().chunks(9))
        {
            let [east, north, up] = [row[3], row[4], row[5]];
            assert!(
                normal.distance(Vec3::new(east, up, -north)) < 3e-4,
                "{size:?}"
            );
        }
    }
}

#[test]
fn a_mesh_of_any_size_covers_its_grid_within_its_error_and_has_no_crack() {
    let bench = Bench::new();
    for size @ [columns, rows] in [[2, 2], [3, 18], [50, 23], [34, 34]] {
        let mut export = rectangle(size, [0.0; 2]);
        export.max_error = Some(0.25);
        let mesh = Mesh::of(&bench, &export, "a.glb");
        assert_eq!(mesh.open_edges(), 2 * (columns + rows - 2), "{size:?}");
        assert!(
            columns < 10 || mesh.positions.len() < columns * rows * 2 / 3,
            "{size:?} is not simplified"
        );
        for (index, height) in export.values(&bench.moon).unwrap().into_iter().enumerate() {
            let x = (2 * (index % columns)) as f32 - (columns - 1) as f32;
            let z = (2 * (index / columns)) as f32 - (rows - 1) as f32;
            assert!(
                (mesh.height_over(Vec3::new(x, 0.0, z)).unwrap() - height).abs() < 0.251,
                "{size:?}"
            );
        }
    }
}

#[test]
#[ignore = "needs GDAL"]
fn gdal_finds_a_rectangle_in_its_place_and_reads_its_layer() {
    let bench = Bench::new();
    let mut export = rectangle([30, 20], [100.0, -50.0]);
    export.layer = Layer::Slope;
    bench.write(&export, "a.tif");
    let output = std::process::Command::new("gdalinfo")
        .arg("-json")
        .arg(bench.path("a.tif"))
        .output()
        .unwrap();
    let info: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(info["size"], serde_json::json!([30, 20]));
    assert_eq!(
        info["geoTransform"],
        serde_json::json!([70.0, 2.0, 0.0, -30.0, 0.0, -2.0])
    );
    assert_eq!(info["metadata"][""]["LOWGATE_LAYER"], "slope");
}
