//! The planetary formats: PDS3, PDS4 and ISIS.

use crate::elevation_support::*;
use std::path::PathBuf;

const HALF_METRES: &str = "SAMPLE_TYPE = LSB_INTEGER\nSAMPLE_BITS = 16\nSCALING_FACTOR = 0.5";

/// Writes a label that names its image in upper case, and returns the image's path.
fn detached(folder: &Folder, image: &str, bytes: impl Iterator<Item = u8>) -> PathBuf {
    folder.write("a.lbl", pds3_label("(\"A.IMG\", 1)", image));
    folder.write("a.img", bytes.collect::<Vec<_>>())
}

/// The pattern in signed half metres, with `marker` stored in the hole.
fn half_metres(marker: i16) -> impl Iterator<Item = u8> {
    holed(0.5 * f32::from(marker)).flat_map(|height| ((2.0 * height) as i16).to_le_bytes())
}

#[test]
fn pds_images_read_the_same_however_they_are_stored() {
    let folder = Folder::new();
    let check = |path: PathBuf| {
        let model = open(path, "");
        assert_heights(&model, samples());
        assert_centre(&model, [30.0, 20.0]);
    };
    check(folder.write(
        "attached.IMG",
        pds3_attached(&pds3_label("2", PDS3_FLOATS), samples()),
    ));
    let radii = samples().flat_map(|height| ((2.0 * height) as i16).to_le_bytes());
    check(detached(
        &folder,
        &format!("{HALF_METRES}\nUNIT = METER\nOFFSET = 1737400."),
        radii,
    ));
    let kilometres = samples().flat_map(|height| (height / 1000.0).to_le_bytes());
    check(detached(
        &folder,
        &format!("{PDS3_FLOATS}\nUNIT = KILOMETER\nOFFSET = 1737.4"),
        kilometres,
    ));
    let feet = samples().flat_map(|height| (height / 0.3048).to_le_bytes());
    check(detached(
        &folder,
        &format!("{PDS3_FLOATS}\nUNIT = FEET"),
        feet,
    ));
    let big_endian = samples().flat_map(f32::to_be_bytes);
    let image = "SAMPLE_TYPE = IEEE_REAL\nSAMPLE_BITS = 32\nDUMMY_DATA = -9999";
    check(detached(&folder, image, big_endian).with_extension("lbl"));
}

#[test]
fn every_special_value_of_a_pds3_label_is_missing() {
    let folder = Folder::new();
    for (keys, marker) in [
        ("", i16::MIN),
        ("MISSING_CONSTANT = 7", 7),
        ("MISSING_CONSTANT = 16#8001#", -32767),
        ("CORE_HIGH_INSTR_SATURATION = -32765", -32765),
        ("LOW_REPR_SATURATION = -32767", -32767),
        ("VALID_MINIMUM = -9989", -9990),
        ("VALID_MAXIMUM = 32766", 32767),
    ] {
        let path = detached(
            &folder,
            &format!("{HALF_METRES}\n{keys}"),
            half_metres(marker),
        );
        assert_heights(&open(path, ""), holed(f32::NAN));
    }
    let unsigned = "SAMPLE_TYPE = MSB_UNSIGNED_INTEGER\nSAMPLE_BITS = 16\nSCALING_FACTOR = 0.5\nOFFSET = -1300";
    let path = detached(
        &folder,
        unsigned,
        holed(-1300.0).flat_map(|height| code(height).to_be_bytes()),
    );
    assert_heights(&open(path, ""), holed(f32::NAN));
}

#[test]
fn a_pds3_sphere_is_the_datum_of_heights_but_not_of_radii() {
    let folder = Folder::new();
    detached(&folder, HALF_METRES, half_metres(i16::MIN));
    let label = folder.edit("a.lbl", "1737.4 <KM>", "1738 <KM>");
    assert_heights(
        &open(&label, ""),
        holed(f32::NAN).map(|height| height + 600.0),
    );
    folder.edit(
        "a.lbl",
        "SCALING_FACTOR",
        "OFFSET = 1737400\nSCALING_FACTOR",
    );
    assert_heights(&open(&label, ""), holed(f32::NAN));
}

#[test]
fn stale_bounds_still_tell_the_sign_of_the_offsets() {
    let folder = Folder::new();
    for name in ["p_stale.lbl", "p_stale.img"] {
        std::fs::copy(fixture("cases").join(name), folder.path(name)).unwrap();
    }
    let label = folder.edit("p_stale.lbl", "-49152.5", "49152.5");
    assert_centre(&open(label, ""), [9.984375, 24.0234375]);
}

#[test]
fn what_cannot_be_trusted_is_refused_with_its_cause() {
    let folder = Folder::new();
    let label = pds3_label("2", PDS3_FLOATS);
    let edited = |from: &str, to: &str| pds3_attached(&label.replace(from, to), samples());
    let with_gaps = samples().map(|height| if height > -1150.0 { -9999.0 } else { height });
    for (name, bytes, cause) in [
        (
            "cut.img",
            pds3_attached(&label, samples().take(500)),
            "truncated",
        ),
        ("earth.img", edited("1737.4", "6378.1"), "Earth"),
        ("mars.img", edited("\"MOON\"", "MARS"), "MARS"),
        (
            "huge.img",
            edited("LINES = 24", "LINES = 99999999999"),
            "each side",
        ),
        (
            "sinus.img",
            edited("= EQUIRECTANGULAR", "= SINUSOIDAL"),
            "gdalwarp",
        ),
        (
            "heat.img",
            edited("LINES", "UNIT = KELVIN\nLINES"),
            "not heights",
        ),
        (
            "speed.img",
            edited("LINES", "UNIT = \"M/S\"\nLINES"),
            "not heights",
        ),
        ("gaps.img", pds3_attached(&label, with_gaps), "--dem-nodata"),
        (
            "km.img",
            pds3_attached(&label, samples().map(|height| 1737.4 + height / 1000.0)),
            "--dem-unit",
        ),
        ("bare.r16", vec![0; 512], "--dem-range"),
        ("alone.img", vec![7; 512], ".lbl"),
        ("empty.tif", Vec::new(), "empty"),
    ] {
        assert_refused(folder.write(name, bytes), "", cause);
    }
}

#[test]
fn the_special_values_of_an_isis_cube_are_missing() {
    let folder = Folder::new();
    let cube = |sample_type: &str, data: Vec<u8>| {
        let label = format!(
            "Object = IsisCube\nObject = Core\n# A comment\nStartByte = 1025\nFormat = BandSequential
            Group = Dimensions\nSamples = 40\nLines = 24\nBands = 1\nEnd_Group
            Group = Pixels\nType = {sample_type}\nByteOrder = Msb\nBase = 1736100\nMultiplier = 0.5\nEnd_Group
            End_Object\nGroup = Archive\nSource = /a/long/-\n   path.cub\nEnd_Group\nEnd_Object\nEnd\n"
        );
        folder.write(
            "a.cub",
            [format!("{label:\0<1024}").into_bytes(), data].concat(),
        )
    };
    let signed = [0x8000, 0x8001, 0x8002, 0x8003, 0x8004].map(|marker| ("SignedWord", marker));
    let unsigned = [0, 1, 2, 65534, 65535].map(|marker| ("UnsignedWord", marker));
    for (sample_type, marker) in signed.into_iter().chain(unsigned) {
        let codes = holed(f32::NAN).map(|height| {
            if height.is_nan() {
                marker
            } else {
                code(height)
            }
        });
        let path = cube(sample_type, codes.flat_map(u16::to_be_bytes).collect());
        assert_heights(&open(path, "spacing = 2"), holed(f32::NAN));
    }
}

#[test]
fn a_pds4_label_gives_the_unit_the_special_values_and_the_direction() {
    let folder = Folder::with_formats("array");
    let constants = "<high_instrument_saturation>0xC4960000</high_instrument_saturation>
        <valid_maximum>-1150</valid_maximum></Special_Constants>";
    let label = folder.edit("array.xml", "</Special_Constants>", constants);
    let measured = || {
        holed(f32::NAN).map(|height| {
            if height == -1200.0 || height > -1150.0 {
                f32::NAN
            } else {
                height
            }
        })
    };
    assert_heights(&open(&label, ""), measured());

    folder.edit("array.xml", "</data_type>", "</data_type><unit>cm</unit>");
    folder.edit("array.xml", "Top to Bottom", "Bottom to Top");
    let metres: Vec<_> = measured().map(|height| height / 100.0).collect();
    assert_heights(
        &open(&label, ""),
        metres.rchunks(SIZE[0]).flatten().copied(),
    );

    folder.edit("array.xml", "<unit>cm", "<unit>deg");
    assert_refused(&label, "", "not heights");
}
