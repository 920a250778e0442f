//! GDAL as the independent reader and writer. It is a test tool only.

use crate::{export, moon, skip};
use lowgate_terrain::{ElevationFile, ElevationModel, RADIUS, Site};
use std::path::Path;
use std::process::Command;

fn gdal(folder: &Path, line: &str) -> String {
    let words: Vec<_> = line.split(' ').map(|word| word.replace('~', " ")).collect();
    let output =
        Command::new(&words[0]).args(&words[1..]).current_dir(folder).env("GDAL_PAM_ENABLED", "NO").output().unwrap();
    assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// A folder holding our own `a.tif`: 60 × 60 at 5 m, 100 m east of 70°S 130°W.
fn prepared() -> Option<tempfile::TempDir> {
    if Command::new("gdalinfo").arg("--version").output().is_err() {
        skip("GDAL is not installed");
        return None;
    }
    let (folder, mut export) = (tempfile::tempdir().unwrap(), export(60, 5.0));
    (export.site, export.offset) = (Site::new(-70.0, -130.0).unwrap(), [100.0, 0.0]);
    export.write(&moon("preset = 'highland'\nrelief.amplitude = 0.3"), folder.path().join("a.tif"), &|_| ()).unwrap();
    Some(folder)
}

/// Holds our reading of `name` to GDAL's: every value, and where its corners are.
fn assert_same(folder: &Path, name: &str, to_height: impl Fn(f64) -> f64, adjust: impl Fn(&mut ElevationFile)) {
    let mut file = ElevationFile::new(folder.join(name));
    adjust(&mut file);
    let model = ElevationModel::open(&file).unwrap();
    let (size, band) = ([model.info().width, model.info().height], file.band.unwrap_or(1));
    gdal(folder, &format!("gdal_translate -q -b {band} -unscale -ot Float64 -of ENVI {name} plain.bin"));
    let nodata = gdal(folder, &format!("gdalinfo {name}"))
        .lines()
        .find_map(|line| line.trim().strip_prefix("NoData Value=")?.parse::<f64>().ok());
    let theirs = std::fs::read(folder.join("plain.bin")).unwrap();
    assert_eq!(theirs.len(), 8 * size[0] * size[1]);
    for (ours, theirs) in model
        .window([0; 2], size)
        .unwrap()
        .into_iter()
        .zip(theirs.as_chunks().0.iter().map(|bytes| f64::from_ne_bytes(*bytes)))
    {
        let missing = theirs.is_nan() || nodata.is_some_and(|nodata| nodata as f32 == theirs as f32);
        assert!(
            if missing { ours.is_nan() } else { (f64::from(ours) - to_height(theirs)).abs() < 1e-3 },
            "{name}: {ours} against {theirs}"
        );
    }
    std::fs::write(
        folder.join("corners"),
        format!("0.5 0.5\n{} 0.5\n0.5 {}\n", size[0] as f64 - 0.5, size[1] as f64 - 0.5),
    )
    .unwrap();
    let places = gdal(folder, &format!("sh -c gdaltransform~-t_srs~'+proj=longlat~+R=1737400'~{name}<corners"));
    assert_eq!(places.lines().count(), 3);
    for (line, [column, row]) in places.lines().zip([[0, 0], [size[0] - 1, 0], [0, size[1] - 1]]) {
        let numbers: Vec<f64> = line.split(' ').map(|word| word.parse().unwrap()).collect();
        let apart =
            Site::new(numbers[1], numbers[0]).unwrap().up().distance(model.direction(column as f64, row as f64))
                * RADIUS;
        assert!(apart < 0.01, "{name}: a corner is {apart} m from GDAL's");
    }
}

#[test]
fn gdal_finds_our_geotiff_in_the_right_place() {
    let Some(folder) = prepared() else { return };
    let report = gdal(folder.path(), "gdalinfo -proj4 a.tif");
    for expected in [
        "+proj=ortho +lat_0=-70 +lon_0=-130",
        "+R=1737400",
        "Origin = (-50.0000",
        "Pixel Size = (5.0000",
        "Type=Float32",
    ] {
        assert!(report.contains(expected), "{expected} is not in {report}");
    }
    assert_same(folder.path(), "a.tif", |height| height, |_| ());
}

#[test]
fn every_layout_reads_as_gdal_reads_it() {
    let Some(folder) = prepared() else { return };
    let containers = [
        "-co BLOCKYSIZE=7",
        "-co BLOCKYSIZE=60",
        "-co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=32",
        "-co BIGTIFF=YES -co ENDIANNESS=BIG",
        "-b 1 -b 1 -b 1 -co INTERLEAVE=PIXEL",
        "-b 1 -b 1 -co INTERLEAVE=BAND -co TILED=YES",
    ];
    let encodings = [
        "-ot Float32",
        "-ot Float32 -co COMPRESS=DEFLATE -co PREDICTOR=3",
        "-ot Float32 -co COMPRESS=LZW -co PREDICTOR=2",
        "-ot Float64 -co COMPRESS=LZW -co PREDICTOR=3",
        "-ot Int16 -a_scale 0.5 -a_offset 1737400 -co COMPRESS=LZW -co PREDICTOR=2",
        "-ot Int32 -co COMPRESS=DEFLATE",
        "-ot Byte -scale -a_scale 0.25 -a_offset -300 -a_nodata 0",
    ];
    for (index, (container, encoding)) in
        containers.iter().flat_map(|container| encodings.map(|encoding| (container, encoding))).enumerate()
    {
        // This GDAL cannot read back its own big-endian files with the floating-point predictor.
        if container.contains("ENDIANNESS") && encoding.contains("PREDICTOR=3") {
            continue;
        }
        gdal(folder.path(), &format!("gdal_translate -q -srcwin 3 5 50 37 {container} {encoding} a.tif {index}.tif"));
        let band = container.contains("-b").then_some(2);
        assert_same(
            folder.path(),
            &format!("{index}.tif"),
            |value| if value > 1e6 { value - RADIUS } else { value },
            |file| file.band = band,
        );
    }
}

#[test]
fn every_projection_lies_where_gdal_puts_it() {
    let Some(folder) = prepared() else { return };
    let projections = [
        "longlat",
        "longlat~+lon_wrap=180",
        "eqc~+lon_0=180~+lat_ts=-70",
        "eqc~+lat_0=-60~+x_0=1000~+units=km",
        "stere~+lat_0=-90~+lon_0=40",
        "stere~+lat_0=-90~+lat_ts=-80",
        "stere~+lat_0=-69~+lon_0=-128",
        "ortho~+lat_0=-65~+lon_0=-120",
    ];
    for (index, projection) in projections.into_iter().enumerate() {
        let extra = ["-dstnodata nan", "-dstnodata -3.40282266e38", "-dstnodata -9999"][index % 3];
        gdal(folder.path(), &format!("gdalwarp -q {extra} -t_srs +proj={projection}~+R=1737400 a.tif {index}.tif"));
        assert_same(folder.path(), &format!("{index}.tif"), |height| height, |_| ());
    }
    gdal(
        folder.path(),
        "gdal_translate -q -mo AREA_OR_POINT=Point -a_srs +proj=stere~+lat_0=90~+lon_0=10~+R=1737400 a.tif north.tif",
    );
    assert_same(folder.path(), "north.tif", |height| height, |_| ());
    for (options, cause) in [
        ("-a_srs EPSG:32633", "Earth"),
        ("-co COMPRESS=PACKBITS", "COMPRESS=DEFLATE"),
        ("-a_srs +proj=sinu~+R=1737400", "gdalwarp"),
    ] {
        gdal(folder.path(), &format!("gdal_translate -q {options} a.tif bad.tif"));
        assert!(
            ElevationModel::open(&ElevationFile::new(folder.path().join("bad.tif")))
                .err()
                .unwrap()
                .to_string()
                .contains(cause),
            "{options}"
        );
    }
}
