//! GDAL as the independent reader and writer. It is a test tool only.

use crate::elevation_support::*;
use crate::{export, moon};
use lowgate_terrain::{ElevationModel, RADIUS, Site};
use std::io::Write;
use std::process::{Command, Stdio};
use tiff::decoder::{Decoder, DecodingResult};

/// Runs a command in the folder. Double quotes keep a word together, as in a shell.
fn run_with_input(folder: &Folder, line: &str, input: &str) -> String {
    let mut words = Vec::new();
    for (index, part) in line.split('"').enumerate() {
        if index % 2 == 1 {
            words.push(part)
        } else {
            words.extend(part.split_whitespace())
        }
    }
    let mut command = Command::new(words[0]);
    command.args(&words[1..]).current_dir(folder.root());
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = command
        .spawn()
        .expect("GDAL's command-line tools must be installed");
    child
        .stdin
        .take()
        .unwrap()
        .write_all(input.as_bytes())
        .unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(
        output.status.success(),
        "{line}: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).unwrap()
}

fn run(folder: &Folder, line: &str) -> String {
    run_with_input(folder, line, "")
}

/// A folder holding `lzw.tif`: the pattern with its hole, 20 m apart near the south pole.
fn with_source() -> Folder {
    Folder::with_formats("lzw.tif")
}

/// GDAL's heights for one band, with NaN where its mask has none.
fn gdal_heights(folder: &Folder, name: &str, band: u32) -> Vec<f32> {
    const COPY: &str = "-ot Float64 -co INTERLEAVE=PIXEL -co PHOTOMETRIC=MINISBLACK";
    run(
        folder,
        &format!("gdal_translate -q -b {band} -b mask,{band} -unscale {COPY} {name} read.tif"),
    );
    let mut decoder = Decoder::new(std::fs::File::open(folder.path("read.tif")).unwrap()).unwrap();
    let DecodingResult::F64(numbers) = decoder.read_image().unwrap() else {
        panic!("GDAL did not write doubles")
    };
    let height = |&[value, mask]: &[f64; 2]| match value {
        _ if mask == 0.0 => f32::NAN,
        radius if radius > 1e6 => (radius - RADIUS) as f32,
        height => height as f32,
    };
    numbers.as_chunks().0.iter().map(height).collect()
}

/// Three corner samples, each with the latitude and longitude that GDAL gives it.
struct Corners(Vec<([f64; 2], [f64; 2])>);

impl Corners {
    fn from_gdal(folder: &Folder, name: &str, model: &ElevationModel) -> Self {
        let corners = [
            [0, 0],
            [model.info().width - 1, 0],
            [0, model.info().height - 1],
        ];
        let input = corners
            .map(|[column, row]| format!("{column}.5 {row}.5\n"))
            .concat();
        let line = format!("gdaltransform -t_srs \"+proj=longlat +R=1737400\" {name}");
        let output = run_with_input(folder, &line, &input);
        let places = output.lines().map(|line| {
            let numbers: Vec<f64> = line.split(' ').map(|word| word.parse().unwrap()).collect();
            [numbers[1], numbers[0]]
        });
        assert_eq!(output.lines().count(), corners.len());
        Self(
            corners
                .map(|corner| corner.map(|index| index as f64))
                .into_iter()
                .zip(places)
                .collect(),
        )
    }

    #[track_caller]
    fn assert_in(&self, model: &ElevationModel) {
        for &(sample, place) in &self.0 {
            assert_place(model, sample, place);
        }
    }
}

/// Holds our reading of a file to GDAL's: every height, every missing sample, and where its corners are.
fn assert_same(folder: &Folder, name: &str, band: u32) -> ElevationModel {
    println!("{name}");
    let model = open(folder.path(name), &format!("band = {band}"));
    assert_heights(&model, gdal_heights(folder, name, band));
    Corners::from_gdal(folder, name, &model).assert_in(&model);
    model
}

/// Has GDAL write the source with each set of options, and compares the readings. The hole must stay.
fn assert_written_files_are_same(files: &[(&str, &str, u32)]) {
    let folder = with_source();
    for &(name, options, band) in files {
        run(
            &folder,
            &format!("gdal_translate -q {options} lzw.tif {name}"),
        );
        assert_eq!(assert_same(&folder, name, band).info().missing, 6, "{name}");
    }
}

/// Stores the pattern as whole numbers from 177 to 319.
const CODES: &str = "-scale -1300 -1100 0 400 -a_scale 0.5 -a_offset -1300";

#[test]
#[ignore = "needs GDAL"]
fn gdal_finds_our_geotiff_in_the_right_place() {
    let folder = Folder::new();
    let mut export = export(60, 5.0);
    export.site = Site::new(-70.0, -130.0).unwrap();
    export.offset = [100.0, 0.0];
    export
        .write(
            &moon("preset = 'highland'\nrelief.amplitude = 0.3"),
            folder.path("a.tif"),
            &|_| (),
        )
        .unwrap();
    let report = run(&folder, "gdalinfo -proj4 a.tif");
    for expected in [
        "+proj=ortho +lat_0=-70 +lon_0=-130",
        "+R=1737400",
        "Origin = (-50.0000",
        "Pixel Size = (5.0000",
        "Type=Float32",
    ] {
        assert!(report.contains(expected), "{expected} is not in {report}");
    }
    assert_same(&folder, "a.tif", 1);
}

#[test]
#[ignore = "needs GDAL"]
fn every_tiff_layout_reads_as_gdal_reads_it() {
    let folder = with_source();
    let containers = [
        "-co BLOCKYSIZE=7",
        "-co BLOCKYSIZE=24",
        "-co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=32",
        "-co BIGTIFF=YES -co ENDIANNESS=BIG",
        "-b mask -b 1 -b mask -co INTERLEAVE=PIXEL",
        "-b mask -b 1 -co INTERLEAVE=BAND -co TILED=YES -co BLOCKXSIZE=32 -co BLOCKYSIZE=16",
    ];
    let encodings = [
        "-ot Float32",
        "-ot Float32 -co COMPRESS=DEFLATE -co PREDICTOR=3",
        "-ot Float32 -co COMPRESS=LZW -co PREDICTOR=2",
        "-ot Float64 -co COMPRESS=LZW -co PREDICTOR=3",
        "-ot Int16 -a_scale 0.5 -a_offset 1737400 -co COMPRESS=LZW -co PREDICTOR=2",
        "-ot Int32 -co COMPRESS=DEFLATE",
        "-ot Byte -scale -1220 -1130 1 255 -a_scale 0.25 -a_offset -300 -a_nodata 0",
    ];
    let corners = Corners::from_gdal(&folder, "lzw.tif", &open(folder.path("lzw.tif"), ""));
    for encoding in encodings {
        // The container does not change the numbers, so GDAL reads each encoding only once.
        let mut expected = None;
        for container in containers {
            // This GDAL cannot read back its own big-endian files with the floating-point predictor.
            if container.contains("ENDIANNESS") && encoding.contains("PREDICTOR=3") {
                continue;
            }
            run(
                &folder,
                &format!("gdal_translate -q {container} {encoding} lzw.tif a.tif"),
            );
            let model = open(
                folder.path("a.tif"),
                if container.contains("-b ") {
                    "band = 2"
                } else {
                    ""
                },
            );
            assert_heights(
                &model,
                expected
                    .get_or_insert_with(|| gdal_heights(&folder, "a.tif", 1))
                    .clone(),
            );
            corners.assert_in(&model);
        }
    }
}

#[test]
#[ignore = "needs GDAL"]
fn every_further_tiff_encoding_reads_as_gdal_reads_it() {
    let folder = with_source();
    let tiles = "-co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16";
    for (options, band) in [
        (
            "-co NBITS=16 -co COMPRESS=ZSTD -co PREDICTOR=3 -a_nodata none".into(),
            1,
        ),
        ("-ot Int64 -co COMPRESS=PACKBITS".into(), 1),
        (
            format!("-ot UInt32 {CODES} -a_nodata 0 -co COMPRESS=LERC_ZSTD {tiles}"),
            1,
        ),
        (
            "-b mask -b 1 -co COMPRESS=LERC_DEFLATE -co MAX_Z_ERROR=0.3 -co BLOCKYSIZE=7".into(),
            2,
        ),
        (
            format!("-ot UInt16 {CODES} -a_nodata 0 -co PHOTOMETRIC=MINISWHITE -co COMPRESS=LZW"),
            1,
        ),
        (
            format!("-ot UInt16 {CODES} -a_nodata 0 -co NBITS=10 {tiles}"),
            1,
        ),
        (
            format!(
                "-ot Byte -scale -1220 -1130 1 15 -a_nodata 0 -co NBITS=4 -co COMPRESS=LZW {tiles}"
            ),
            1,
        ),
        (
            "-b mask -b mask -b mask -b 1 -co PHOTOMETRIC=RGB -co COMPRESS=DEFLATE -co PREDICTOR=2"
                .into(),
            4,
        ),
        (format!("-srcwin 0 0 80 24 -co SPARSE_OK=YES {tiles}"), 1),
        (
            format!("-srcwin 10 0 80 24 -a_nodata none -co SPARSE_OK=YES {tiles}"),
            1,
        ),
        (
            "-of COG -a_nodata none -mask mask,1 -co BLOCKSIZE=16 -co OVERVIEW_COUNT=1".into(),
            1,
        ),
    ] {
        println!("{options}");
        run(
            &folder,
            &format!("gdal_translate -q {options} lzw.tif a.tif"),
        );
        assert_heights(
            &open(folder.path("a.tif"), &format!("band = {band}")),
            gdal_heights(&folder, "a.tif", band),
        );
    }
    // LERC keeps NaN in a mask of its own.
    run(
        &folder,
        "gdalwarp -q -dstnodata nan -co COMPRESS=LERC lzw.tif masked.tif",
    );
    assert_heights(&open(folder.path("masked.tif"), ""), holed(f32::NAN));
}

#[test]
#[ignore = "needs GDAL"]
fn every_projection_lies_where_gdal_puts_it() {
    let folder = with_source();
    let sphere = "+R=1737400";
    let ellipsoid = "+a=1738100 +b=1736000";
    let projections = [
        ("longlat", sphere),
        ("longlat +lon_wrap=180", sphere),
        ("eqc +lon_0=180 +lat_ts=-70", sphere),
        ("eqc +lat_0=-60 +x_0=1000 +units=km", sphere),
        ("stere +lat_0=-90 +lon_0=40 +units=us-ft", sphere),
        ("stere +lat_0=-90 +lat_ts=-80", sphere),
        ("stere +lat_0=-69 +lon_0=-128", sphere),
        ("ortho +lat_0=-65 +lon_0=-120", sphere),
        ("stere +lat_0=-90 +lat_ts=-80", ellipsoid),
        ("stere +lat_0=-69 +lon_0=-128 +k=0.99", ellipsoid),
        ("ortho +lat_0=-65 +lon_0=-120", ellipsoid),
    ];
    for (index, (projection, body)) in projections.into_iter().enumerate() {
        let nodata = ["nan", "-3.40282266e38", "-9999"][index % 3];
        let target = format!("-t_srs \"+proj={projection} {body}\"");
        run(
            &folder,
            &format!("gdalwarp -q -dstnodata {nodata} -ts 30 20 {target} lzw.tif {index}.tif"),
        );
        assert_same(&folder, &format!("{index}.tif"), 1);
    }
    let north = "-a_srs \"+proj=stere +lat_0=90 +lon_0=10 +R=1737400\"";
    run(
        &folder,
        &format!("gdal_translate -q -mo AREA_OR_POINT=Point {north} lzw.tif north.tif"),
    );
    assert_same(&folder, "north.tif", 1);
    run(
        &folder,
        "gdal_translate -q -a_srs EPSG:32633 lzw.tif earth.tif",
    );
    assert_refused(folder.path("earth.tif"), "", "Earth");
}

const EQUIRECTANGULAR: &str = "-a_srs \"+proj=eqc +lat_ts=20 +lon_0=30 +R=1737400\"";
const POLAR_ELLIPSOID: &str =
    "-a_srs \"+proj=stere +lat_0=90 +lat_ts=80 +lon_0=40 +a=1738100 +b=1736000\"";
const ORTHOGRAPHIC: &str = "-a_srs \"+proj=ortho +lat_0=-65 +lon_0=-120 +R=1737400\"";
const GEOGRAPHIC: &str = "-a_srs IAU_2015:30100 -a_ullr 10 6 15 3";
/// The heights are the second band, and the first holds twice as much.
const TWO_BANDS: &str = "-b 1 -b 1 -scale_1 0 1 0 2 -scale_2 0 1 0 1";

#[test]
#[ignore = "needs GDAL"]
fn isis_cubes_read_as_gdal_reads_them() {
    let tiles = "-co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=10";
    assert_written_files_are_same(&[
        (
            "a.cub",
            &format!("-of ISIS3 {TWO_BANDS} {tiles} {POLAR_ELLIPSOID}"),
            2,
        ),
        (
            "b.lbl",
            &format!("-of ISIS3 -ot Int16 {CODES} -co DATA_LOCATION=EXTERNAL {EQUIRECTANGULAR}"),
            1,
        ),
        (
            "c.lbl",
            &format!("-of ISIS3 -ot UInt16 {CODES} -co DATA_LOCATION=GEOTIFF {GEOGRAPHIC}"),
            1,
        ),
        (
            "d.cub",
            "-of ISIS3 -a_srs \"+proj=eqc +lat_ts=40 +a=1738100 +b=1736000\"",
            1,
        ),
    ]);
}

#[test]
#[ignore = "needs GDAL"]
fn pds4_arrays_read_as_gdal_reads_them() {
    assert_written_files_are_same(&[
        (
            "a.xml",
            &format!("-of PDS4 {TWO_BANDS} -co INTERLEAVE=BIL {POLAR_ELLIPSOID}"),
            2,
        ),
        (
            "b.xml",
            &format!("-of PDS4 {TWO_BANDS} -ot Float64 -co INTERLEAVE=BIP {ORTHOGRAPHIC}"),
            2,
        ),
        (
            "c.xml",
            &format!("-of PDS4 -ot Int16 {CODES} -co ARRAY_TYPE=Array_2D_Map {EQUIRECTANGULAR}"),
            1,
        ),
        (
            "d.xml",
            &format!("-of PDS4 -co IMAGE_FORMAT=GEOTIFF {GEOGRAPHIC}"),
            1,
        ),
    ]);
}

#[test]
#[ignore = "needs GDAL"]
fn envi_files_read_as_gdal_reads_them() {
    assert_written_files_are_same(&[
        (
            "a.bsq",
            &format!("-of ENVI {TWO_BANDS} -co INTERLEAVE=BSQ {POLAR_ELLIPSOID}"),
            2,
        ),
        (
            "b.bil",
            &format!("-of ENVI {TWO_BANDS} -ot Float64 -co INTERLEAVE=BIL {ORTHOGRAPHIC}"),
            2,
        ),
        (
            "c.bip",
            &format!("-of ENVI {TWO_BANDS} -ot Int16 -co INTERLEAVE=BIP {GEOGRAPHIC}"),
            2,
        ),
        ("d.img", "-of ENVI -a_ullr 30000 20000 30800 20480", 1),
    ]);
}

#[test]
#[ignore = "needs GDAL"]
fn ascii_grids_and_pictures_read_as_gdal_reads_them() {
    assert_written_files_are_same(&[
        (
            "a.asc",
            &format!("-of AAIGrid -a_ullr 0 480 400 0 {EQUIRECTANGULAR}"),
            1,
        ),
        (
            "b.asc",
            &format!("-of AAIGrid -ot Int16 {CODES} {GEOGRAPHIC}"),
            1,
        ),
        (
            "c.png",
            &format!("-of PNG -ot UInt16 {CODES} -a_nodata 0 -co WORLDFILE=YES {ORTHOGRAPHIC}"),
            1,
        ),
        (
            "d.tif",
            &format!("-co PROFILE=BASELINE -co TFW=YES {POLAR_ELLIPSOID}"),
            1,
        ),
    ]);
}

#[test]
#[ignore = "needs GDAL"]
fn raw_files_read_as_gdal_reads_them() {
    let folder = with_source();
    run(
        &folder,
        &format!("gdal_translate -q -of ENVI -ot UInt16 {CODES} -a_nodata 0 lzw.tif a.dat"),
    );
    std::fs::copy(folder.path("a.dat"), folder.path("bare.raw")).unwrap();
    let keys = "width = 40; nodata = 0; range = [-1300, 31467.5]; projection = 'south-polar'";
    folder.write("bare.wld", "20\n0\n0\n-20\n30010\n20470\n");
    let model = open(folder.path("bare.raw"), keys);
    assert_heights(&model, gdal_heights(&folder, "a.dat", 1));
    Corners::from_gdal(&folder, "a.dat", &model).assert_in(&model);
}

/// GDAL has no driver for these two, so the floats that it wrote are put inside them.
#[test]
#[ignore = "needs GDAL"]
fn numpy_and_openexr_files_hold_what_gdal_reads_from_the_same_floats() {
    let folder = with_source();
    run(
        &folder,
        "gdal_translate -q -of ENVI -ot Float32 lzw.tif a.dat",
    );
    let stored = std::fs::read(folder.path("a.dat")).unwrap();
    let floats: Vec<_> = stored
        .as_chunks()
        .0
        .iter()
        .map(|bytes| f32::from_le_bytes(*bytes))
        .collect();
    let expected = gdal_heights(&folder, "a.dat", 1);
    let marker = floats[expected.iter().position(|height| height.is_nan()).unwrap()];
    folder.write("bare.wld", "20\n0\n0\n-20\n30010\n20470\n");
    let files = [
        folder.write(
            "bare.npy",
            npy(
                "'descr': '<f4', 'fortran_order': False, 'shape': (24, 40)",
                stored,
            ),
        ),
        folder.write(
            "bare.exr",
            exr(exr::prelude::Encoding::SMALL_LOSSLESS, &[("Y", floats)]),
        ),
    ];
    let models = files.map(|file| {
        open(
            file,
            &format!("nodata = {marker:?}; projection = 'south-polar'"),
        )
    });
    let corners = Corners::from_gdal(&folder, "a.dat", &models[0]);
    for model in &models {
        assert_heights(model, expected.clone());
        corners.assert_in(model);
    }
}

/// GDAL has no writer for PDS3.
#[test]
#[ignore = "needs GDAL"]
fn pds3_images_read_as_gdal_reads_them() {
    let folder = Folder::new();
    for name in ["p_stale.lbl", "p_stale.img", "p_null16.lbl", "p_null16.img"] {
        std::fs::copy(fixture("cases").join(name), folder.path(name)).unwrap();
    }
    assert_same(&folder, "p_stale.lbl", 1);
    assert_eq!(assert_same(&folder, "p_null16.lbl", 1).info().missing, 100);
    folder.edit(
        "p_null16.lbl",
        "C_AXIS_RADIUS = 1737.4",
        "C_AXIS_RADIUS = 1736.0",
    );
    folder.edit(
        "p_null16.lbl",
        "CENTER_LATITUDE = -90",
        "CENTER_LATITUDE = -85",
    );
    assert_same(&folder, "p_null16.lbl", 1);
}

#[test]
#[ignore = "needs GDAL"]
fn an_aux_file_has_the_precedence_that_gdal_gives_it() {
    let folder = with_source();
    let aux = "<PAMDataset><SRS>IAU_2015:30130</SRS><GeoTransform>100, 2, 0.5, 300, 0.25, -2</GeoTransform>
        <PAMRasterBand band=\"1\"><NoDataValue>200</NoDataValue><Scale>3</Scale></PAMRasterBand></PAMDataset>";
    for (name, format) in [
        ("a.tif", "GTiff"),
        ("b.dat", "ENVI"),
        ("c.cub", "ISIS3"),
        ("d.xml", "PDS4"),
        ("e.png", "PNG"),
    ] {
        run(
            &folder,
            &format!(
                "gdal_translate -q -of {format} -ot UInt16 {CODES} -a_nodata 0 lzw.tif {name}"
            ),
        );
        folder.write(&format!("{name}.aux.xml"), aux);
        assert_same(&folder, name, 1);
    }
}

/// Runs the command that the refusal of a file advises, and returns the file that it writes.
fn follow_advice(folder: &Folder, name: &str, keys: &str) -> ElevationModel {
    let message = assert_refused(folder.path(name), keys, "`gdal");
    let command = message
        .split('`')
        .find(|part| part.starts_with("gdal"))
        .unwrap();
    run(folder, command);
    open(folder.path(command.rsplit(' ').next().unwrap()), keys)
}

#[test]
#[ignore = "needs GDAL"]
fn advice_to_convert_keeps_the_heights_the_place_and_the_hole() {
    let folder = with_source();
    let corners = Corners::from_gdal(&folder, "lzw.tif", &open(folder.path("lzw.tif"), ""));
    for (name, options) in [
        ("lzma.tif", format!("-ot Int16 {CODES} -co COMPRESS=LZMA")),
        (
            "odd.tif",
            format!("-ot UInt32 {CODES} -a_nodata 0 -co NBITS=24"),
        ),
        ("erdas.img", "-of HFA".into()),
        ("esri.bil", "-of EHdr".into()),
    ] {
        run(
            &folder,
            &format!("gdal_translate -q {options} lzw.tif {name}"),
        );
        let model = follow_advice(&folder, name, "");
        assert_heights(&model, holed(f32::NAN));
        corners.assert_in(&model);
    }
}

#[test]
#[ignore = "needs GDAL"]
fn advice_to_reproject_keeps_the_heights_and_leaves_the_corners_missing() {
    let folder = with_source();
    std::fs::copy(fixture("cases/sinu.tif"), folder.path("sinu.tif")).unwrap();
    let info = follow_advice(&folder, "sinu.tif", "").info().clone();
    assert!(
        (info.max + 1260.65).abs() < 0.01 && (info.min + 1500.0).abs() < 0.5,
        "{info:?}"
    );
    assert_eq!(info.missing, 1008);

    // Scaled unsigned codes above another sphere, near a pole, whose marker only a flag names.
    let equal_area = "-a_srs \"+proj=laea +lat_0=-90 +R=1738000\"";
    run(
        &folder,
        &format!(
            "gdal_translate -q -ot UInt16 {CODES} -a_nodata 0 {equal_area} lzw.tif marked.tif"
        ),
    );
    run(
        &folder,
        "gdal_translate -q -a_nodata none marked.tif codes.tif",
    );
    let info = follow_advice(&folder, "codes.tif", "nodata = 0")
        .info()
        .clone();
    assert!(
        (info.min + 611.5).abs() < 1.0 && (info.max + 541.5).abs() < 1.0 && info.missing >= 6,
        "{info:?}"
    );

    let info = follow_advice(&folder, "marked.tif", "range = [-1300, 31467.5]")
        .info()
        .clone();
    assert!(
        (info.min + 1211.5).abs() < 1.0 && (info.max + 1141.5).abs() < 1.0 && info.missing >= 6,
        "{info:?}"
    );
}
