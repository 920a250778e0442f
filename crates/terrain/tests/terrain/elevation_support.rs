//! Small elevation files, and the checks that the elevation tests share.

use lowgate_terrain::{ElevationFile, ElevationModel, Moon, RADIUS, Site, World};
use std::path::{Path, PathBuf};
use tempfile::TempDir;

pub const SIZE: [usize; 2] = [40, 24];

/// Different along every axis, so that a flip or a transposition shows.
pub fn pattern(column: usize, row: usize) -> f32 {
    -1200.0 + 1.5 * column as f32 - 0.5 * row as f32 + ((column * row) % 3) as f32 * 0.5
}

/// Every column and row, row by row.
pub fn cells() -> impl Iterator<Item = (usize, usize)> {
    (0..SIZE[1]).flat_map(|row| (0..SIZE[0]).map(move |column| (column, row)))
}

pub fn samples() -> impl Iterator<Item = f32> {
    cells().map(|(column, row)| pattern(column, row))
}

/// The hole that the files in `fixtures/elevation/formats` have.
pub fn is_in_hole(column: usize, row: usize) -> bool {
    (5..8).contains(&column) && (4..6).contains(&row)
}

/// The pattern, with `marker` in the hole.
pub fn holed(marker: f32) -> impl Iterator<Item = f32> {
    cells().map(move |(column, row)| {
        if is_in_hole(column, row) {
            marker
        } else {
            pattern(column, row)
        }
    })
}

pub fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/fixtures/elevation")
        .join(name)
}

/// A temporary folder for a test's files.
pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// One that holds the files of `fixtures/elevation/formats` whose names start with `stem`.
    pub fn with_formats(stem: &str) -> Self {
        let folder = Self::new();
        for entry in std::fs::read_dir(fixture("formats")).unwrap() {
            let name = entry.unwrap().file_name().into_string().unwrap();
            if name.starts_with(stem) {
                std::fs::copy(fixture("formats").join(&name), folder.path(&name)).unwrap();
            }
        }
        folder
    }

    pub fn root(&self) -> &Path {
        self.0.path()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.root().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> PathBuf {
        std::fs::write(self.path(name), bytes).unwrap();
        self.path(name)
    }

    /// Replaces text that the file must hold.
    pub fn edit(&self, name: &str, from: &str, to: &str) -> PathBuf {
        let text = std::fs::read_to_string(self.path(name)).unwrap();
        assert!(text.contains(from), "{name} has no `{from}`");
        self.write(name, text.replace(from, to))
    }
}

/// `keys` are those of a `[[dem]]` table, separated by semicolons.
pub fn described(path: impl AsRef<Path>, keys: &str) -> ElevationFile {
    let mut file: ElevationFile =
        toml::from_str(&format!("file = ''\n{}", keys.replace(';', "\n"))).unwrap();
    file.file = path.as_ref().into();
    file
}

#[track_caller]
pub fn open(path: impl AsRef<Path>, keys: &str) -> ElevationModel {
    ElevationModel::open(&described(path, keys)).unwrap()
}

/// The message with which the file is refused. It must name the file and hold `cause`.
#[track_caller]
pub fn assert_refused(path: impl AsRef<Path>, keys: &str, cause: &str) -> String {
    let path = path.as_ref();
    let Err(error) = ElevationModel::open(&described(path, keys)) else {
        panic!("{} was read with `{keys}`", path.display())
    };
    let message = error.to_string();
    assert!(
        message.contains(path.to_str().unwrap()) && message.contains(cause),
        "`{cause}` is not in: {message}"
    );
    message
}

pub fn heights(model: &ElevationModel) -> Vec<f32> {
    model
        .window([0; 2], [model.info().width, model.info().height])
        .unwrap()
}

/// NaN is expected where a sample must be missing.
#[track_caller]
pub fn assert_heights(model: &ElevationModel, expected: impl IntoIterator<Item = f32>) {
    let read = heights(model);
    let expected: Vec<_> = expected.into_iter().collect();
    assert_eq!(read.len(), expected.len(), "{:?}", model.info());
    for (index, (read, expected)) in read.into_iter().zip(expected).enumerate() {
        let agrees = if expected.is_nan() {
            read.is_nan()
        } else {
            (read - expected).abs() < 1e-3
        };
        assert!(
            agrees,
            "sample {index} is {read}, not {expected}, in {:?}",
            model.info()
        );
    }
}

/// Holds a sample's centre to within a centimetre of a latitude and longitude.
#[track_caller]
pub fn assert_place(
    model: &ElevationModel,
    [column, row]: [f64; 2],
    [latitude, longitude]: [f64; 2],
) {
    let apart = model
        .direction(column, row)
        .distance(Site::new(latitude, longitude).unwrap().up())
        * RADIUS;
    assert!(
        apart < 0.01,
        "column {column}, row {row} is {apart} m from {latitude},{longitude} in {:?}",
        model.info()
    );
}

#[track_caller]
pub fn assert_centre(model: &ElevationModel, place: [f64; 2]) {
    let middle = [model.info().width, model.info().height].map(|side| 0.5 * (side - 1) as f64);
    assert_place(model, middle, place);
}

pub fn moon_with(files: &[&Path], detail: bool) -> Moon {
    let mut world = World::default();
    world.dem = files.iter().map(ElevationFile::new).collect();
    world.detail = detail;
    Moon::new(world).unwrap()
}

/// A PDS3 label as LROC publishes them: 10 m samples at 30°N, 20°E, on a map about 180°.
pub fn pds3_label(pointer: &str, image: &str) -> String {
    let columns_east = -160_f64.to_radians() * RADIUS * 30_f64.to_radians().cos() / 10.0;
    let rows_north = 30_f64.to_radians() * RADIUS / 10.0;
    let label = format!(
        "PDS_VERSION_ID = PDS3
/* a comment = 1 */
RECORD_BYTES = 2048
TARGET_NAME = \"MOON\"
NOTE = \"two
END
lines\"
^IMAGE = {pointer}
OBJECT = IMAGE
 LINES = 24
 LINE_SAMPLES = 40
 {image}
END_OBJECT = IMAGE
OBJECT = IMAGE_MAP_PROJECTION
 MAP_PROJECTION_TYPE = EQUIRECTANGULAR
 A_AXIS_RADIUS = 1737.4 <KM>
 CENTER_LATITUDE = 30.0 <DEG>
 CENTER_LONGITUDE = 180.0
 MAP_SCALE = 10.0 <METERS/PIXEL>
 LINE_PROJECTION_OFFSET = {}
 SAMPLE_PROJECTION_OFFSET = {}
END_OBJECT
END
",
        rows_north + 11.5,
        19.5 - columns_east,
    );
    label.replace('\n', "\r\n")
}

pub const PDS3_FLOATS: &str =
    "SAMPLE_TYPE = PC_REAL\nSAMPLE_BITS = 32\nMISSING_CONSTANT = 16#FF7FFFFB#";

/// A PDS3 image of floats after a label of one record.
pub fn pds3_attached(label: &str, values: impl Iterator<Item = f32>) -> Vec<u8> {
    format!("{label:2048}")
        .bytes()
        .chain(values.flat_map(f32::to_le_bytes))
        .collect()
}

/// An `.npy` file of version 1 whose dictionary holds `entries`.
pub fn npy(entries: &str, data: impl IntoIterator<Item = u8>) -> Vec<u8> {
    let header = format!("{{{entries}}}\n");
    let mut bytes = b"\x93NUMPY\x01\x00".to_vec();
    bytes.extend((header.len() as u16).to_le_bytes());
    bytes.extend(header.bytes().chain(data));
    bytes
}

pub fn pattern_npy() -> Vec<u8> {
    npy(
        "'descr': '<f4', 'fortran_order': False, 'shape': (24, 40)",
        samples().flat_map(f32::to_le_bytes),
    )
}

/// The keys with which [`code`] gives the pattern.
pub const CODE_KEYS: &str = "spacing = 2; range = [-1300, 31467.5]";

/// A height of the pattern as a 16-bit code.
pub fn code(height: f32) -> u16 {
    (2.0 * (height + 1300.0)) as u16
}

/// A 16-bit PNG of `SIZE`.
pub fn png(
    colour: png::ColorType,
    text: &[(&str, &str)],
    codes: impl Iterator<Item = u16>,
) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, SIZE[0] as u32, SIZE[1] as u32);
    encoder.set_color(colour);
    encoder.set_depth(png::BitDepth::Sixteen);
    for &(key, value) in text {
        encoder.add_text_chunk(key.into(), value.into()).unwrap();
    }
    let data: Vec<_> = codes.flat_map(u16::to_be_bytes).collect();
    encoder
        .write_header()
        .unwrap()
        .write_image_data(&data)
        .unwrap();
    bytes
}

/// The pattern's codes as an interlaced PNG, which the `png` crate cannot encode by itself.
pub fn interlaced_png() -> Vec<u8> {
    use std::io::Write;
    /// Each pass's first column and row, and its steps across and down.
    const PASSES: [[usize; 4]; 7] = [
        [0, 0, 8, 8],
        [4, 0, 8, 8],
        [0, 4, 4, 8],
        [2, 0, 4, 4],
        [0, 2, 2, 4],
        [1, 0, 2, 2],
        [0, 1, 1, 2],
    ];
    const NO_FILTER: u8 = 0;

    let mut data = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
    for [left, top, across, down] in PASSES {
        for row in (top..SIZE[1]).step_by(down) {
            let codes = (left..SIZE[0])
                .step_by(across)
                .flat_map(|column| code(pattern(column, row)).to_be_bytes());
            let line: Vec<_> = [NO_FILTER].into_iter().chain(codes).collect();
            data.write_all(&line).unwrap();
        }
    }
    let mut info = png::Info::with_size(SIZE[0] as u32, SIZE[1] as u32);
    info.bit_depth = png::BitDepth::Sixteen;
    info.interlaced = true;
    let mut bytes = Vec::new();
    let mut writer = png::Encoder::with_info(&mut bytes, info)
        .unwrap()
        .write_header()
        .unwrap();
    writer
        .write_chunk(png::chunk::IDAT, &data.finish().unwrap())
        .unwrap();
    drop(writer);
    bytes
}

/// An OpenEXR file of `SIZE`.
pub fn exr(encoding: exr::prelude::Encoding, channels: &[(&str, Vec<f32>)]) -> Vec<u8> {
    use exr::prelude::*;
    let channels = channels
        .iter()
        .map(|(name, values)| AnyChannel::new(*name, FlatSamples::F32(values.clone())));
    let channels = AnyChannels::sort(channels.collect());
    let layer = Layer::new(
        (SIZE[0], SIZE[1]),
        LayerAttributes::default(),
        encoding,
        channels,
    );
    let mut bytes = std::io::Cursor::new(Vec::new());
    Image::from_layer(layer)
        .write()
        .non_parallel()
        .to_buffered(&mut bytes)
        .unwrap();
    bytes.into_inner()
}
