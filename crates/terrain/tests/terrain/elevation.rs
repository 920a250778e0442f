use crate::{export, moon, rms, shared};
use lowgate_terrain::{ElevationFile, ElevationModel, Moon, RADIUS, Site, World};
use std::path::{Path, PathBuf};

pub const SIZE: [usize; 2] = [40, 24];

/// Different along every axis, so that a flip or a transposition shows.
pub fn pattern(column: usize, row: usize) -> f32 {
    -1200.0 + 1.5 * column as f32 - 0.5 * row as f32 + ((column * row) % 3) as f32 * 0.5
}

pub fn samples() -> impl Iterator<Item = f32> {
    (0..SIZE[0] * SIZE[1]).map(|i| pattern(i % SIZE[0], i / SIZE[0]))
}

/// As LROC publishes them: 10 m samples at 30°N, 20°E, on a map about 180°.
pub fn label(pointer: &str, image: &str) -> String {
    let (east, north) =
        (-160_f64.to_radians() * RADIUS * 30_f64.to_radians().cos() / 10.0, 30_f64.to_radians() * RADIUS / 10.0);
    format!(
        "PDS_VERSION_ID = PDS3\r\n/* a comment = 1 */\r\nRECORD_BYTES = 2048\r\nTARGET_NAME = \"MOON\"\r\nNOTE = \"two\r\nEND\r\nlines\"\r\n^IMAGE = {pointer}\r\n\
        OBJECT = IMAGE\r\n LINES = 24\r\n LINE_SAMPLES = 40\r\n {image}\r\nEND_OBJECT = IMAGE\r\n\
        OBJECT = IMAGE_MAP_PROJECTION\r\n MAP_PROJECTION_TYPE = EQUIRECTANGULAR\r\n A_AXIS_RADIUS = 1737.4 <KM>\r\n CENTER_LATITUDE = 30.0 <DEG>\r\n CENTER_LONGITUDE = 180.0\r\n\
        MAP_SCALE = 10.0 <METERS/PIXEL>\r\n LINE_PROJECTION_OFFSET = {}\r\n SAMPLE_PROJECTION_OFFSET = {}\r\nEND_OBJECT\r\nEND\r\n",
        north + 11.5,
        19.5 - east,
    )
}

pub fn attached(values: impl Iterator<Item = f32>) -> Vec<u8> {
    format!("{:2048}", label("2", "SAMPLE_TYPE = PC_REAL\nSAMPLE_BITS = 32\nMISSING_CONSTANT = 16#FF7FFFFB#"))
        .bytes()
        .chain(values.flat_map(f32::to_le_bytes))
        .collect()
}

fn write(folder: &tempfile::TempDir, name: &str, bytes: impl AsRef<[u8]>) -> PathBuf {
    std::fs::write(folder.path().join(name), bytes).unwrap();
    folder.path().join(name)
}

fn with(files: &[&Path], detail: bool) -> Moon {
    let mut world = World::default();
    (world.dem, world.detail) = (files.iter().map(ElevationFile::new).collect(), detail);
    Moon::new(world).unwrap()
}

#[test]
fn pds_images_read_the_same_however_they_are_stored() {
    let folder = tempfile::tempdir().unwrap();
    let detached = |name: &str, image: &str, bytes: Vec<u8>| {
        write(&folder, &format!("{name}.lbl"), label(&format!("(\"{}.IMG\", 1)", name.to_uppercase()), image));
        write(&folder, &format!("{name}.img"), bytes)
    };
    let files = [
        write(&folder, "attached.IMG", attached(samples())),
        detached(
            "radius",
            "SAMPLE_TYPE = LSB_INTEGER\nSAMPLE_BITS = 16\nUNIT = METER\nSCALING_FACTOR = 0.5\nOFFSET = 1737400.",
            samples().flat_map(|h| ((2.0 * h) as i16).to_le_bytes()).collect(),
        ),
        detached(
            "km",
            "SAMPLE_TYPE = PC_REAL\nSAMPLE_BITS = 32\nUNIT = KILOMETER\nOFFSET = 1737.4",
            samples().flat_map(|h| (h / 1000.0).to_le_bytes()).collect(),
        ),
        detached(
            "big",
            "SAMPLE_TYPE = IEEE_REAL\nSAMPLE_BITS = 32\nDUMMY_DATA = -9999",
            samples().flat_map(f32::to_be_bytes).collect(),
        )
        .with_extension("lbl"),
    ];
    for path in files {
        let model = ElevationModel::open(&ElevationFile::new(&path)).unwrap();
        assert!(
            model.window([0; 2], SIZE).unwrap().iter().zip(samples()).all(|(a, b)| (a - b).abs() < 1e-3),
            "{path:?}"
        );
        assert!(
            (model.info().center_lat - 30.0).abs() < 1e-7 && (model.info().center_lon - 20.0).abs() < 1e-7,
            "{:?}",
            model.info()
        );
    }
}

#[test]
fn measured_heights_are_kept_and_holes_and_edges_leave_no_cliff() {
    let (folder, site) = (tempfile::tempdir().unwrap(), Site::new(30.0, 20.0).unwrap());
    let holed = samples().enumerate().map(|(i, height)| {
        if (22..32).contains(&(i % 40)) && (8..18).contains(&(i / 40)) { f32::from_bits(0xFF7F_FFFB) } else { height }
    });
    let path = write(&folder, "holed.img", attached(holed));
    let (bare, detailed) = (with(&[&path], false), with(&[&path], true));
    assert!(bare.measured_site().unwrap().up().distance(site.up()) < 1e-9);
    for (column, row) in [(0, 0), (39, 0), (7, 19), (15, 3)] {
        let place = site.direction(10.0 * (column as f64 - 19.5), 10.0 * (11.5 - row as f64));
        assert!((bare.height(place, 0.5) - f64::from(pattern(column, row))).abs() < 0.01);
        assert!((1e-5..1.0).contains(&(detailed.height(place, 0.1) - bare.height(place, 0.1)).abs()));
    }
    assert!(
        bare.rocks(site.up(), 50.0, 0.1..99.0).is_empty() && !detailed.rocks(site.up(), 50.0, 0.1..99.0).is_empty()
    );
    let inside = bare.grid(&site, [0.0; 2], 460, 0.5).height;
    let bends = inside.chunks(460).flat_map(|row| row.windows(3)).map(|w| (w[0] - 2.0 * w[1] + w[2]).abs());
    assert!(bends.fold(0.0, f64::max) < 0.05, "facets");
    for spacing in [4.0, 250.0] {
        let around = bare.grid(&site, [0.0; 2], 400, spacing).height;
        assert!(
            around.chunks(400).flat_map(|row| row.windows(2)).all(|pair| (pair[1] - pair[0]).abs() < 0.9 * spacing)
        );
    }
}

#[test]
fn of_stacked_models_the_finest_wins_and_the_other_is_kept_beside_it() {
    let (folder, sources) =
        (tempfile::tempdir().unwrap(), [moon("preset = 'mare'\nseed = 5"), moon("preset = 'mare'\nseed = 6")]);
    let paths = ["coarse.tif", "fine.tif"].map(|name| folder.path().join(name));
    export(101, 40.0).write(&sources[0], &paths[0], &|_| ()).unwrap();
    export(101, 2.0).write(&sources[1], &paths[1], &|_| ()).unwrap();
    for order in [[0, 1], [1, 0]] {
        let stacked = with(&order.map(|index| paths[index].as_path()), false);
        for (source, east, spacing) in [(1, 40.0, 2.0), (0, 1600.0, 40.0)] {
            let [got, expected] = [(&stacked, 1.0), (&sources[source], spacing)]
                .map(|(moon, spacing)| moon.grid(&Site::default(), [east, 0.0], 1, spacing).height[0]);
            assert!((got - expected).abs() < 0.01, "{got} against {expected}");
        }
    }
}

#[test]
fn what_cannot_be_trusted_is_refused_with_its_cause() {
    let (folder, whole) = (tempfile::tempdir().unwrap(), attached(samples()));
    let edited = |from: &str, to: &str| {
        [
            format!("{:2048}", String::from_utf8_lossy(&whole[..2048]).trim_end().replace(from, to)).as_bytes(),
            &whole[2048..],
        ]
        .concat()
    };
    for (name, bytes, cause) in [
        ("cut.img", whole[..4000].to_vec(), "truncated"),
        ("earth.img", edited("1737.4", "6378.1"), "Earth"),
        ("mars.img", edited("\"MOON\"", "MARS"), "MARS"),
        ("huge.img", edited("LINES = 24", "LINES = 99999999999"), "each side"),
        ("sinus.img", edited("= EQUIRECTANGULAR", "= SINUSOIDAL"), "gdalwarp"),
        ("gaps.img", attached(samples().map(|height| if height > -1150.0 { -9999.0 } else { height })), "--dem-nodata"),
        ("km.img", attached(samples().map(|height| 1737.4 + height / 1000.0)), "--dem-unit"),
        ("bare.r16", vec![0; 512], "--dem-range"),
        ("alone.img", vec![7; 512], ".lbl"),
        ("empty.tif", Vec::new(), "empty"),
    ] {
        let message = ElevationModel::open(&ElevationFile::new(write(&folder, name, bytes))).err().unwrap().to_string();
        assert!(message.contains(name) && message.contains(cause), "{message}");
    }
}

#[test]
fn published_files_give_their_known_values() {
    let cases: [(_, _, _, &[(usize, usize, f64)]); 3] = [
        (
            "shoemaker_lola_5m.tif",
            [-87.18351, 62.83501],
            [467.686, 593.416],
            &[(0, 0, 593.416), (10, 20, 580.866), (128, 128, 548.061)],
        ),
        (
            "aristarchus_imp_4m76_3band.tif",
            [25.04767, -46.76548],
            [-1393.268, -1297.310],
            &[(10, 20, -1361.067), (118, 128, -1358.202)],
        ),
        ("ldem_4.lbl", [0.0, 180.0], [-8745.5, 10380.0], &[(338, 805, 10380.0), (357, 93, -1872.5)]),
    ];
    for (name, centre, range, known) in cases {
        let Some(path) = shared(name) else { return };
        let (model, moon) = (ElevationModel::open(&ElevationFile::new(&path)).unwrap(), with(&[&path], false));
        let info = model.info();
        assert!(
            (info.center_lat - centre[0]).abs() < 1e-4 && (info.center_lon.abs() - f64::abs(centre[1])).abs() < 1e-4,
            "{info:?}"
        );
        assert!((info.min - range[0]).abs() < 1e-3 && (info.max - range[1]).abs() < 1e-3, "{info:?}");
        for &(row, column, height) in known {
            assert!(
                (moon.height(model.direction(column as f64, row as f64), 1.0) - height).abs() < 2e-3,
                "{name} [{row}, {column}]"
            );
        }
    }
    for (name, full_scale, known) in [
        ("apollo16_nac_native_u16.png", 65535.0, [(10, 20, 40704.0), (512, 512, 26646.0)]),
        ("apollo15_nac_2m_u8.png", 255.0, [(0, 0, 240.0), (128, 128, 236.0)]),
    ] {
        let Some(mut file) = shared(name).map(ElevationFile::new) else { return };
        (file.spacing, file.range) = (Some(2.0), Some([0.0, 100.0]));
        let model = ElevationModel::open(&file).unwrap();
        assert!(
            known.iter().all(|&(row, column, raw)| (model.window([column, row], [1; 2]).unwrap()[0]
                - 100.0 * raw / full_scale)
                .abs()
                < 1e-3),
            "{name}"
        );
    }
}

#[test]
fn the_real_maria_are_dark_and_the_real_highlands_are_not() {
    let Some(path) = shared("ldem_4.lbl") else { return };
    let moon = with(&[&path], true);
    let mare = |lat: f64, lon: f64| moon.grid(&Site::new(lat, lon).unwrap(), [0.0; 2], 1, 8000.0).mare[0];
    assert!(
        [(33.0, -16.0), (28.0, 17.5), (8.5, 31.0), (17.0, 59.0), (18.0, -57.0), (-24.0, -39.0)]
            .into_iter()
            .all(|(lat, lon)| mare(lat, lon) > 0.7)
    );
    assert!(
        [(-43.0, -11.0), (-9.0, 15.5), (5.0, -159.0), (-53.0, -169.0), (75.0, 100.0)]
            .into_iter()
            .all(|(lat, lon)| mare(lat, lon) < 0.3)
    );
}

#[test]
fn added_detail_averages_back_to_the_model() {
    let folder = tempfile::tempdir().unwrap();
    export(256, 5.0).write(&moon("preset = 'highland'\nseed = 9"), folder.path().join("own.tif"), &|_| ()).unwrap();
    for path in [Some(folder.path().join("own.tif")), shared("shoemaker_lola_5m.tif")].into_iter().flatten() {
        let (model, moon) = (ElevationModel::open(&ElevationFile::new(&path)).unwrap(), with(&[&path], true));
        let errors = (0..1024).map(|i| [3 + i % 32 * 8, 3 + i / 32 * 8]).map(|[column, row]| {
            let cell = moon.grid(&Site::beneath(model.direction(column as f64, row as f64)), [0.0; 2], 10, 0.5).height;
            cell.iter().sum::<f64>() / 100.0 - f64::from(model.window([column, row], [1; 2]).unwrap()[0])
        });
        let error = rms(errors);
        println!("{}: {error:.3} m RMS", path.display());
        assert!((0.005..0.25).contains(&error));
    }
}
