//! The files in `fixtures/elevation/cases`, each of which is easy to misread.

use crate::elevation_support::*;
use crate::{export, moon};
use lowgate_terrain::export::Layer;
use lowgate_terrain::{ElevationModel, Moon, World};
use std::path::PathBuf;

const RAMP_AND_BUMP: [f64; 2] = [-1500.0, -1260.0];
const BUMP: [f64; 2] = [72.0, 16.0];

fn case(name: &str) -> PathBuf {
    fixture("cases").join(name)
}

fn range(model: &ElevationModel) -> [f64; 2] {
    [model.info().min, model.info().max]
}

#[test]
fn a_range_is_refused_for_floats_and_signed_integers() {
    assert_refused(
        case("unit_float.tif"),
        "spacing = 2; range = [-100, 100]",
        "32-bit float",
    );
    assert_refused(case("i16.tif"), "range = [-100, 100]", "16-bit signed");
}

#[test]
fn a_centre_moves_a_map_only_together_with_a_spacing() {
    assert_refused(
        case("iau30135.tif"),
        "center = [10, 20]",
        "--dem-center would have no effect",
    );
    assert_centre(
        &open(case("iau30135.tif"), "center = [10, 20]; spacing = 5"),
        [10.0, 20.0],
    );
}

#[test]
fn samples_with_no_alpha_are_missing() {
    let model = open(case("alpha.tif"), "");
    assert_eq!(model.info().missing, 1008);
    assert_eq!(range(&model), RAMP_AND_BUMP);
}

#[test]
fn a_scale_in_the_aux_file_is_applied() {
    assert_eq!(range(&open(case("scale_in_aux.tif"), "")), RAMP_AND_BUMP);
}

#[test]
fn a_crop_that_kept_its_parents_bounds_is_placed_by_its_offsets() {
    let model = open(case("p_stale.lbl"), "");
    assert!((model.info().spacing - 14.806).abs() < 1e-3);
    assert_centre(&model, [9.984375, 24.0234375]);
}

#[test]
fn the_default_null_of_a_pds3_image_is_missing() {
    let model = open(case("p_null16.lbl"), "");
    assert_eq!(model.info().missing, 100);
    assert_eq!(range(&model), RAMP_AND_BUMP);
}

#[test]
fn heights_above_another_sphere_are_moved_to_ours() {
    assert_eq!(range(&open(case("r1738.tif"), "")), [-900.0, -660.0]);
}

#[test]
fn a_map_on_an_ellipsoid_lies_at_its_true_latitude() {
    let model = open(case("ellips.tif"), "");
    // GDAL gives the centre as 82°38'35.01"S, 63°29'56.68"E.
    assert!(
        (model.info().center_lat + 82.643058).abs() < 2e-6,
        "{:?}",
        model.info()
    );
    assert!(
        (model.info().center_lon - 63.499078).abs() < 2e-6,
        "{:?}",
        model.info()
    );
    let moon = moon_with(&[&case("ellips.tif")], false);
    assert!((moon.height(model.direction(BUMP[0], BUMP[1]), 1.0) + 1260.0).abs() < 0.01);
}

#[test]
fn an_image_in_degrees_is_refused() {
    assert_refused(case("p_slope.lbl"), "", "DEGREE");
}

#[test]
fn exports_of_other_layers_are_refused() {
    let folder = Folder::new();
    let ground = moon("preset = 'regolith'");
    let mut export = export(8, 2.0);
    for layer in [Layer::Slope, Layer::Hillshade, Layer::Normal] {
        export.layer = layer;
        for name in ["a.tif", "a.png", "a.npy"] {
            export.write(&ground, folder.path(name), &|_| ()).unwrap();
            assert_refused(folder.path(name), "", "not heights");
        }
        std::fs::remove_file(folder.path("a.png.json")).unwrap();
        assert_refused(folder.path("a.png"), "", "not heights");
    }
}

#[test]
fn bounds_at_the_centres_of_samples_overrule_offsets_of_the_other_sign() {
    let model = open(case("p_kaguya_pos.lbl"), "");
    assert!((model.info().spacing - 14.806).abs() < 1e-3);
    assert_place(&model, BUMP, [9.9921875, 24.03515625]);
}

#[test]
fn a_map_under_one_sample_short_of_the_whole_moon_is_global() {
    assert!(open(case("nearly_global.tif"), "").info().global);
}

#[test]
fn a_plain_polar_grid_lies_where_its_geotiff_does() {
    let keys = "spacing = 5; center = [-89.409081268, -124.541459164]; projection = 'south-polar'";
    let mut world = World::default();
    world.dem = vec![described(case("omni.npy"), keys)];
    world.detail = false;
    let bump = open(case("iau30135.tif"), "").direction(BUMP[0], BUMP[1]);
    assert!((Moon::new(world).unwrap().height(bump, 1.0) + 1260.0).abs() < 0.01);
}

#[test]
fn an_exported_png_is_read_without_its_sidecar() {
    let folder = Folder::new();
    export(8, 3.0)
        .write(&moon("preset = 'regolith'"), folder.path("o.png"), &|_| ())
        .unwrap();
    let with_sidecar = heights(&open(folder.path("o.png"), ""));
    std::fs::remove_file(folder.path("o.png.json")).unwrap();
    let model = open(folder.path("o.png"), "");
    assert_eq!(model.info().spacing, 3.0);
    assert_eq!(heights(&model), with_sidecar);
}

#[test]
fn an_oblong_export_of_any_format_loads_back_in_its_place() {
    let folder = Folder::new();
    let ground = moon("preset = 'regolith'");
    let mut export = export(9, 3.0);
    export.rows = Some(5);
    export.offset = [100.0, -50.0];
    let corner = export.site.direction(100.0 - 4.0 * 3.0, -50.0 + 2.0 * 3.0);
    let corner = lowgate_terrain::Site::beneath(corner).into();
    for name in ["a.npy", "a.tif", "a.exr", "a.png", "a.r16", "a.raw"] {
        export.write(&ground, folder.path(name), &|_| ()).unwrap();
        if name == "a.png" {
            std::fs::remove_file(folder.path("a.png.json")).unwrap();
        }
        let model = open(folder.path(name), "");
        assert_heights(&model, export.values(&ground).unwrap());
        assert_place(&model, [0.0, 0.0], corner);
    }
}

#[test]
fn a_plain_map_of_the_whole_moon_is_global() {
    for placing in ["spacing = 75808; center = [0, 0]", "projection = 'global'"] {
        let model = open(
            case("plain_global.tif"),
            &format!("{placing}; range = [-10000, 22767.5]"),
        );
        assert!(model.info().global);
        assert_eq!(range(&model), [-1500.0, -1241.5]);
        assert_place(&model, [0.0, 0.0], [88.75, -178.75]);
    }
}

#[test]
fn zstd_lerc_isis_and_pds4_hold_the_same_heights_as_a_plain_geotiff() {
    let plain = open(case("iau30135.tif"), "");
    for name in ["zstd.tif", "lerc.tif"] {
        assert_eq!(heights(&open(case(name), "")), heights(&plain), "{name}");
    }
    for name in ["small.cub", "o_PDS4.xml", "o_PDS4.img"] {
        let model = open(case(name), "");
        assert_eq!(heights(&model), heights(&plain), "{name}");
        assert_centre(&model, [plain.info().center_lat, plain.info().center_lon]);
    }
}

#[test]
fn fortran_order_half_floats_and_raw_files_are_read() {
    assert_eq!(
        range(&open(case("fortran.npy"), "spacing = 5")),
        RAMP_AND_BUMP
    );
    assert_eq!(range(&open(case("half.npy"), "spacing = 5")), RAMP_AND_BUMP);
    assert_refused(case("unity.raw"), "spacing = 5", "--dem-range");
    let bytes = std::fs::read(case("unity.raw")).unwrap();
    let metres = bytes
        .as_chunks()
        .0
        .iter()
        .map(|code| f32::from(u16::from_le_bytes(*code)) / 1000.0);
    assert_heights(
        &open(case("unity.raw"), "spacing = 5; range = [0, 65.535]"),
        metres,
    );
}
