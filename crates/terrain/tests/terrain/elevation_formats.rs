//! One raster in every format and layout, and the companion files that add to it.

use crate::elevation_support::*;
use exr::prelude::Encoding;
use png::ColorType;

/// The centre of the files in `fixtures/elevation/formats`, as `gdaltransform` gives it.
const CENTRE: [f64; 2] = [-88.795643541, 56.344741570];

/// A world file for the same place.
const WORLD_FILE: &str = "20\n0\n0\n-20\n30010\n20470\n";

#[test]
fn what_gdal_wrote_has_the_same_heights_place_and_hole() {
    for name in [
        "lzw.tif",
        "zstd.tif",
        "packbits.tif",
        "lerc.tif",
        "lerc_deflate.tif",
        "lerc_zstd.tif",
        "twelve_bit.tif",
        "inner_mask.tif",
        "outer_mask.tif",
        "baseline.tif",
        "cube.lbl",
        "cube.cub",
        "array.xml",
        "array.img",
        "envi.hdr",
        "envi.dat",
        "grid.asc",
        "picture.png",
    ] {
        let model = open(fixture("formats").join(name), "");
        assert_heights(&model, holed(f32::NAN));
        assert_centre(&model, CENTRE);
    }
}

#[test]
fn compressions_for_pictures_are_read() {
    let lossless = heights(&open(fixture("formats/webp.tif"), "band = 2"));
    let lossy = heights(&open(fixture("formats/jpeg.tif"), ""));
    let two_shades = heights(&open(fixture("formats/fax.tif"), ""));
    for (index, height) in holed(f32::NAN)
        .enumerate()
        .filter(|(_, height)| !height.is_nan())
    {
        let shade = 1.0 + (height + 1220.0) * 254.0 / 90.0;
        assert!((lossless[index] - shade).abs() < 0.51);
        assert!((lossy[index] - shade).abs() < 2.6);
        assert_eq!(two_shades[index], f32::from(height > -1171.0));
    }
    assert_refused(fixture("formats/webp.tif"), "", "colour picture");
}

#[test]
fn a_damaged_deflate_strip_is_refused() {
    let folder = Folder::with_formats("outer_mask");
    let mut bytes = std::fs::read(folder.path("outer_mask.tif")).unwrap();
    // The file ends with the strip's checksum.
    *bytes.last_mut().unwrap() ^= 1;
    assert_refused(folder.write("outer_mask.tif", bytes), "", "damaged");
}

#[test]
fn any_numpy_layout_is_read() {
    let folder = Folder::new();
    let read = |descr: &str, order: &str, shape: &str, data: Vec<u8>, keys: &str| {
        let entries = format!("'descr': '{descr}', 'fortran_order': {order}, 'shape': ({shape})");
        open(
            folder.write("a.npy", npy(&entries, data)),
            &format!("spacing = 2; {keys}"),
        )
    };
    let floats = |values: &mut dyn Iterator<Item = f32>| {
        values.flat_map(f32::to_le_bytes).collect::<Vec<_>>()
    };
    let by_columns =
        || (0..SIZE[0]).flat_map(|column| (0..SIZE[1]).map(move |row| pattern(column, row)));
    let doubles = samples()
        .flat_map(|height| f64::from(height).to_be_bytes())
        .collect();
    let halves = samples()
        .flat_map(|height| half::f16::from_f32(height + 1200.0).to_be_bytes())
        .collect();
    let longs = samples()
        .flat_map(|height| ((2.0 * height) as i64).to_le_bytes())
        .collect();
    let bytes = samples()
        .map(|height| (2.0 * (height + 1200.0)) as i8 as u8)
        .collect();
    let long_header = format!("24, {:1000} 40", "");

    for model in [
        read("<f4", "True", "24, 40", floats(&mut by_columns()), ""),
        read(">f8", "False", "24, 40", doubles, ""),
        read("<i8", "False", "24L, 40L", longs, "unit = 0.5"),
        read("<f4", "False", &long_header, floats(&mut samples()), ""),
        read(
            "<f4",
            "False",
            "1, 1, 24, 40, 1",
            floats(&mut samples()),
            "",
        ),
        read(
            "<f4",
            "False",
            "24, 40, 2",
            floats(&mut samples().flat_map(|height| [0.0, height])),
            "band = 2",
        ),
        read(
            "<f4",
            "False",
            "2, 24, 40",
            floats(&mut samples().map(|_| 0.0).chain(samples())),
            "band = 2",
        ),
        read(
            "<f4",
            "True",
            "2, 24, 40",
            floats(&mut by_columns().flat_map(|height| [0.0, height])),
            "band = 2",
        ),
    ] {
        assert_heights(&model, samples());
    }
    for model in [
        read(">f2", "False", "24, 40", halves, ""),
        read("|i1", "False", "24, 40", bytes, "unit = 0.5"),
    ] {
        assert_heights(&model, samples().map(|height| height + 1200.0));
    }
    for (entries, cause) in [
        ("'descr': '<f4', 'shape': (4, 4, 3)", "--dem-band"),
        ("'descr': '<f4', 'shape': (16,)", "2-D"),
        ("'descr': '<c8', 'shape': (4, 4)", "c8"),
    ] {
        assert_refused(
            folder.write("a.npy", npy(entries, [0; 192])),
            "spacing = 2",
            cause,
        );
    }
}

#[test]
fn a_window_is_the_same_across_the_chunks_of_an_array_stored_by_columns() {
    let folder = Folder::new();
    let height = |column: usize, row: usize| (7 * column + row) as i16;
    let data =
        (0..300).flat_map(|column| (0..600).flat_map(move |row| height(column, row).to_le_bytes()));
    let path = folder.write(
        "a.npy",
        npy(
            "'descr': '<i2', 'fortran_order': True, 'shape': (600, 300)",
            data,
        ),
    );
    let expected =
        (0..600).flat_map(|row| (0..300).map(move |column| f32::from(height(column, row))));
    assert_heights(&open(path, "spacing = 2"), expected);
}

#[test]
fn a_png_may_be_interlaced_or_have_alpha() {
    let folder = Folder::new();
    assert_heights(
        &open(folder.write("a.png", interlaced_png()), CODE_KEYS),
        samples(),
    );
    let pixels =
        holed(f32::NAN).flat_map(|height| [code(height), if height.is_nan() { 0 } else { 9 }]);
    let path = folder.write("a.png", png(ColorType::GrayscaleAlpha, &[], pixels));
    assert_heights(&open(path, CODE_KEYS), holed(f32::NAN));

    let path = folder.write(
        "a.png",
        png(
            ColorType::Rgb,
            &[],
            samples().flat_map(|height| [0, code(height), 0]),
        ),
    );
    assert_refused(&path, CODE_KEYS, "colour picture");
    assert_heights(&open(&path, &format!("{CODE_KEYS}; band = 2")), samples());
}

#[test]
fn an_eight_bit_png_spans_its_range() {
    let folder = Folder::new();
    let picture =
        lowgate_terrain::files::encode_png(&[0, 51, 102, 255].map(|shade| [shade; 3]).concat(), 2)
            .unwrap();
    let model = open(
        folder.write("a.png", picture),
        "spacing = 2; range = [0, 100]",
    );
    assert_heights(&model, [0.0, 20.0, 40.0, 100.0]);
}

fn sidecar(layer: &str, width: usize) -> String {
    format!(
        r#"{{"format": "lowgate-grid", "version": 1, "layer": "{layer}", "width": {width}, "height": 24,
        "spacing": 7.0, "site": [12.0, 34.0], "range": [-1300.0, 31467.5]}}"#
    )
}

#[test]
fn a_sidecar_within_a_png_wins_over_its_other_text() {
    let folder = Folder::new();
    let with_text = |sidecar: &str| {
        let text = [
            ("lowgate:black", "0"),
            ("lowgate:white", "9"),
            ("lowgate:sidecar", sidecar),
        ];
        folder.write(
            "a.png",
            png(ColorType::Grayscale, &text, samples().map(code)),
        )
    };
    let model = open(with_text(&sidecar("height", 40)), "");
    assert_heights(&model, samples());
    assert_centre(&model, [12.0, 34.0]);
    assert_eq!(model.info().spacing, 7.0);
    assert_refused(with_text(&sidecar("slope", 40)), "", "slope, not heights");
    assert_refused(with_text(&sidecar("height", 80)), "", "--dem-spacing");
}

#[test]
fn raw_and_exr_files_are_placed_by_their_sidecars() {
    let folder = Folder::new();
    folder.write("a.hdr", "ENVI\ndescription = {of another raster}");
    let raw = samples()
        .flat_map(|height| code(height).to_le_bytes())
        .collect();
    for (name, bytes) in [
        ("a.raw", raw),
        (
            "a.exr",
            exr(Encoding::SMALL_LOSSLESS, &[("Y", samples().collect())]),
        ),
    ] {
        folder.write(&format!("{name}.json"), sidecar("height", 40));
        let model = open(folder.write(name, bytes), "");
        assert_heights(&model, samples());
        assert_centre(&model, [12.0, 34.0]);
    }
}

#[test]
fn the_channels_of_an_exr_file_are_grey_or_chosen() {
    let folder = Folder::new();
    let grey: Vec<_> = samples().collect();
    let alpha = holed(f32::NAN)
        .map(|height| f32::from(!height.is_nan()))
        .collect();
    let channels = [
        ("R", grey.clone()),
        ("G", grey.clone()),
        ("B", grey.clone()),
        ("A", alpha),
    ];
    let tiled = Encoding {
        blocks: exr::prelude::Blocks::Tiles((16, 16).into()),
        ..Encoding::FAST_LOSSLESS
    };
    assert_heights(
        &open(folder.write("a.exr", exr(tiled, &channels)), "spacing = 2"),
        holed(f32::NAN),
    );

    let zeros = vec![0.0; grey.len()];
    let path = folder.write(
        "a.exr",
        exr(
            Encoding::UNCOMPRESSED,
            &[("R", grey), ("G", zeros.clone()), ("B", zeros)],
        ),
    );
    assert_refused(&path, "spacing = 2", "--dem-band");
    assert_heights(&open(&path, "spacing = 2; band = 1"), samples());
}

#[test]
fn an_ascii_grid_may_give_centres_and_must_have_all_its_samples() {
    let folder = Folder::with_formats("grid.prj");
    let header = "NCOLS 2\r\nNROWS 2\r\nXLLCENTER 30390\r\nYLLCENTER 20230\r\nCELLSIZE 20\r\n";
    let model = open(
        folder.write("grid.asc", format!("{header}1,5 -2e1\r\nnan\t4")),
        "",
    );
    assert_heights(&model, [1.5, -20.0, f32::NAN, 4.0]);
    assert_centre(&model, CENTRE);
    for (body, cause) in [
        ("1 2 3", "truncated"),
        ("1 2 3 4 5", "more samples"),
        ("1 2 x 4", "row 2, column 1"),
    ] {
        assert_refused(
            folder.write("grid.asc", format!("{header}{body}")),
            "",
            cause,
        );
    }
}

#[test]
fn an_envi_file_may_be_big_endian_after_an_offset_and_have_only_its_own_projection() {
    let folder = Folder::new();
    folder.write(
        "a.raw.hdr",
        "ENVI\nsamples = 40\nlines = 24\nheader offset = 3\ndata type = 4\nbyte order = 1
        map info = {Polar, 21, 13, 30400, 20240,\n 20, 20, units=Meters}
        projection info = {31, 1737400, 1737400, -90, 0, 0, 0, Polar}",
    );
    let data: Vec<_> = [0; 3]
        .into_iter()
        .chain(samples().flat_map(f32::to_be_bytes))
        .collect();
    let model = open(folder.write("a.raw", data), "");
    assert_heights(&model, samples());
    assert_centre(&model, CENTRE);
}

#[test]
fn a_world_file_and_a_prj_file_place_a_picture() {
    let second_version = r#"PROJCRS["South",BASEGEOGCRS["Moon",DATUM["Moon",
        ELLIPSOID["Moon (2015)",1737.4,0,LENGTHUNIT["kilometre",1000]]]],
        CONVERSION["South",METHOD["Polar Stereographic (variant B)"],
        PARAMETER["Latitude of standard parallel",-100,ANGLEUNIT["grad",0.015707963267948966]]],
        CS[Cartesian,2],AXIS["(E)",east,LENGTHUNIT["metre",1]]]"#;
    for (world_file, system) in [
        ("a.pgw", second_version),
        ("a.WLD", "IAU_2015:30135"),
        (
            "a.pngw",
            "+proj=stere +lat_0=-90 +R=1737400 +units=m +no_defs",
        ),
    ] {
        let folder = Folder::new();
        let path = folder.write("a.png", png(ColorType::Grayscale, &[], samples().map(code)));
        folder.write(world_file, WORLD_FILE);
        assert_refused(&path, "range = [0, 100]", ".prj");
        assert_centre(
            &open(&path, "range = [0, 100]; projection = 'south-polar'"),
            CENTRE,
        );
        assert_eq!(
            open(&path, "range = [0, 100]; center = [1, 2]")
                .info()
                .spacing,
            20.0
        );
        folder.write("a.prj", system);
        assert_centre(&open(&path, "range = [0, 100]"), CENTRE);
    }
}

#[test]
fn an_aux_file_gives_the_unit_and_the_layer_and_must_be_whole() {
    let folder = Folder::with_formats("lzw.tif");
    let with_aux = |content: &str| {
        folder.write(
            "lzw.tif.aux.xml",
            format!("<PAMDataset>{content}</PAMDataset>"),
        );
        folder.path("lzw.tif")
    };
    let with_unit = |unit: &str| {
        with_aux(&format!(
            "<PAMRasterBand band='1'><UnitType>{unit}</UnitType></PAMRasterBand>"
        ))
    };
    for (unit, metres) in [
        ("ft", 0.3048),
        ("US survey foot", 0.304_800_6),
        ("metres above sphere", 1.0),
        ("DN", 1.0),
    ] {
        assert_heights(
            &open(with_unit(unit), ""),
            holed(f32::NAN).map(|height| height * metres),
        );
    }
    assert_refused(with_unit("percent"), "", "not heights");
    assert_heights(&open(with_unit("percent"), "unit = 1"), holed(f32::NAN));
    assert_refused(
        with_aux("<Metadata><MDI key='LOWGATE_LAYER'>slope</MDI></Metadata>"),
        "",
        "slope, not heights",
    );
    assert_refused(with_aux("<PAMRasterBand>"), "", "lzw.tif.aux.xml");
    assert_refused(with_aux(&"<a>".repeat(100_000)), "", "deep");
}
