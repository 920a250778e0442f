//! GeoTIFF's georeferencing tags and keys.

use super::geotiff::Tags;
use super::projection::{Placement, Projection, lunar_radius};
use crate::{Result, Site, refuse};
use glam::{DAffine2, DVec2};
use std::collections::HashMap;

const PIXEL_SCALE: u16 = 33550;
const TIE_POINT: u16 = 33922;
const TRANSFORMATION: u16 = 34264;
const KEY_DIRECTORY: u16 = 34735;
const KEY_DOUBLES: u16 = 34736;

const MODEL_TYPE: u64 = 1024;
const RASTER_TYPE: u64 = 1025;
const GEOGRAPHIC_CODE: u64 = 2048;
const ANGULAR_UNITS: u64 = 2054;
const SEMI_MAJOR_AXIS: u64 = 2057;
const PROJECTED_CODE: u64 = 3072;
const METHOD: u64 = 3075;
const LINEAR_UNITS: u64 = 3076;
const LINEAR_UNIT_SIZE: u64 = 3077;
const STANDARD_PARALLEL: u64 = 3078;
const FALSE_ORIGIN: [u64; 2] = [3082, 3083];
/// Writers differ in which of these they use.
const ORIGIN_LONGITUDE: [u64; 3] = [3095, 3088, 3080];
const ORIGIN_LATITUDE: [u64; 2] = [3089, 3081];
const SCALE_AT_ORIGIN: u64 = 3092;

fn keys(tags: &mut Tags) -> Result<HashMap<u64, f64>> {
    let (directory, doubles) = (tags.whole(KEY_DIRECTORY)?, tags.real(KEY_DOUBLES)?);
    let entries =
        directory.as_chunks::<4>().0.iter().skip(1).filter_map(|&[key, location, _, value]| match location as u16 {
            0 => Some((key, value as f64)),
            KEY_DOUBLES => Some((key, *doubles.get(value as usize)?)),
            _ => None,
        });
    Ok(entries.collect())
}

pub(super) fn placement(tags: &mut Tags) -> Result<Placement> {
    let keys = keys(tags)?;
    let code = |key: u64| keys.get(&key).map(|&value| value as u32);
    let any = |names: &[u64]| names.iter().find_map(|name| keys.get(name).copied()).unwrap_or(0.0);
    let to_model = match (&tags.real(TRANSFORMATION)?[..], &tags.real(TIE_POINT)?[..], &tags.real(PIXEL_SCALE)?[..]) {
        (&[a, b, _, x, c, d, _, y, ..], ..) => DAffine2::from_cols_array(&[a, c, b, d, x, y]),
        (_, &[i, j, _, x, y, _], &[dx, dy, ..]) => {
            DAffine2::from_cols_array(&[dx, 0.0, 0.0, -dy, x - i * dx, y + j * dy])
        }
        _ => refuse!("this TIFF does not say where it lies; give --dem-spacing, and --dem-center to place it"),
    };
    let to_model =
        to_model * DAffine2::from_translation(DVec2::splat(if code(RASTER_TYPE) == Some(2) { 0.0 } else { 0.5 }));

    let epsg = [PROJECTED_CODE, GEOGRAPHIC_CODE].into_iter().filter_map(code).find(|code| (1..32767).contains(code));
    let radius = match (keys.get(&SEMI_MAJOR_AXIS), epsg) {
        (Some(&radius), _) => lunar_radius(radius)?,
        (None, Some(epsg)) => {
            refuse!("EPSG:{epsg} makes this a model of the Earth; to use its shape anyway, give --dem-spacing")
        }
        (None, None) => refuse!(
            "it does not name the body it maps; set a lunar one with `gdal_translate -a_srs`, or give --dem-spacing"
        ),
    };
    if !matches!(code(ANGULAR_UNITS), None | Some(9102 | 9122 | 32767)) {
        refuse!("angles are not in degrees; reproject it with gdalwarp");
    }
    let scaled = |factor: f64, map: DAffine2| DAffine2::from_scale(DVec2::splat(factor)) * map;
    if code(MODEL_TYPE) == Some(2) {
        return Ok(Placement::new(Projection::Cylindrical, scaled(1_f64.to_radians(), to_model)));
    }
    let metres = match (code(LINEAR_UNITS), keys.get(&LINEAR_UNIT_SIZE)) {
        (None | Some(9001), _) => 1.0,
        (Some(9036), _) => 1000.0,
        (_, Some(&size)) => size,
        (Some(other), None) => refuse!("map unit {other} is not metres or kilometres; reproject it with gdalwarp"),
    };
    let to_map = scaled(
        metres / radius,
        DAffine2::from_translation(-DVec2::from(FALSE_ORIGIN.map(|key| any(&[key])))) * to_model,
    );
    let (latitude, longitude) = (any(&ORIGIN_LATITUDE), any(&ORIGIN_LONGITUDE));
    let scale = keys.get(&SCALE_AT_ORIGIN).copied().unwrap_or(1.0);
    Ok(match code(METHOD) {
        Some(17) => Placement::equirectangular(to_map, DVec2::new(longitude, latitude), any(&[STANDARD_PARALLEL])),
        Some(21) => Placement::new(Projection::Orthographic(Site::new(latitude, longitude)?), to_map),
        Some(14 | 16) => {
            Placement::new(Projection::Stereographic(Site::new(latitude, longitude)?), scaled(1.0 / scale, to_map))
        }
        // Here the latitude is that of true scale, and its sign picks the pole.
        Some(15) => {
            let scale = scale * 0.5 * (1.0 + libm::sin(latitude.abs().to_radians()));
            Placement::new(
                Projection::Stereographic(Site::new(90_f64.copysign(latitude), longitude)?),
                scaled(1.0 / scale, to_map),
            )
        }
        _ => refuse!(
            "its projection is not equirectangular, stereographic or orthographic; reproject it with `gdalwarp -t_srs '+proj=eqc +R=1737400'`"
        ),
    })
}
