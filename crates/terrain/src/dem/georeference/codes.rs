//! Coordinate systems that are given by a code or by a PROJ string.

use super::crs::{Crs, Method, polar_radius};
use crate::dem::text::{excerpt, number};
use crate::dem::units::metres_in;
use crate::{RADIUS, Result, refuse};
use glam::DVec2;

/// The lunar system with this code. The IAU's codes of 2015 start at 30100, and the others are ESRI's.
pub fn by_code(code: u32) -> Option<Crs> {
    let about = |method, longitude| Crs {
        longitude,
        ..Crs::new(method, RADIUS, RADIUS)
    };
    Some(match code {
        30100 | 104_903 => about(Method::Geographic, 0.0),
        30110 | 103_881 => about(Method::Equirectangular, 0.0),
        30115 => about(Method::Equirectangular, 180.0),
        30120 | 103_882 => about(Method::Other("Sinusoidal".into()), 0.0),
        30125 => about(Method::Other("Sinusoidal".into()), 180.0),
        30130 | 103_877 => Crs::polar(90.0),
        30135 | 103_878 => Crs::polar(-90.0),
        30165 => about(Method::Orthographic, 0.0),
        30170 => about(Method::Orthographic, 180.0),
        30140..=30185 | 103_879 | 103_880 => about(Method::Other(format!("code {code}")), 0.0),
        _ => return None,
    })
}

/// Reads `AUTHORITY:CODE`.
pub fn parse_code(text: &str) -> Result<Crs> {
    let upper = text.to_uppercase();
    if upper.contains("EPSG") {
        refuse!(
            "{} makes this a model of the Earth; to use its shape anyway, give --dem-spacing",
            excerpt(text)
        );
    }
    let is_known_authority =
        upper.contains("IAU_2015") || upper.contains("IAU:") || upper.contains("ESRI");
    let code = text.rsplit(':').next().and_then(|code| code.parse().ok());
    match code.filter(|_| is_known_authority).and_then(by_code) {
        Some(crs) => Ok(crs),
        None => refuse!(
            "`{}` is not a lunar coordinate system in well-known text, a PROJ string or an IAU_2015 code; correct it, or give --dem-spacing",
            excerpt(text)
        ),
    }
}

/// Reads a string such as `+proj=stere +lat_0=-90 +R=1737400`.
pub fn parse_proj_string(text: &str) -> Result<Crs> {
    let word = |key: &str| {
        text.split_whitespace()
            .find_map(|word| word.strip_prefix(key)?.strip_prefix('='))
    };
    let value = |key: &str| word(key).map(|word| number(key, word)).transpose();
    let Some(equatorial_radius) = value("+R")?.or(value("+a")?) else {
        refuse!(
            "its PROJ string gives no radius, so it is not of the Moon; add +R=1737400, or give --dem-spacing"
        )
    };
    let flattened = polar_radius(equatorial_radius, value("+rf")?.unwrap_or(0.0));
    let latitude = value("+lat_0")?.unwrap_or(0.0);
    let method = match word("+proj").unwrap_or_default() {
        "longlat" | "latlong" | "lonlat" | "latlon" => Method::Geographic,
        "eqc" => Method::Equirectangular,
        "stere" if latitude.abs() == 90.0 => Method::PolarStereographic,
        "stere" => Method::Stereographic,
        "sterea" => Method::DoubleStereographic,
        "ortho" => Method::Orthographic,
        other => Method::Other(excerpt(other)),
    };
    let mut crs = Crs::new(method, equatorial_radius, value("+b")?.unwrap_or(flattened));
    if crs.method == Method::Geographic {
        return Ok(crs);
    }
    crs.latitude = latitude;
    crs.longitude = value("+lon_0")?.unwrap_or(0.0);
    crs.scale = value("+k")?.or(value("+k_0")?).unwrap_or(1.0);
    crs.unit = value("+to_meter")?
        .or(word("+units").and_then(metres_in))
        .unwrap_or(1.0);
    let false_origin_in_metres =
        DVec2::new(value("+x_0")?.unwrap_or(0.0), value("+y_0")?.unwrap_or(0.0));
    crs.false_origin = false_origin_in_metres / crs.unit;
    match value("+lat_ts")? {
        Some(true_scale) if crs.method == Method::PolarStereographic => {
            crs.latitude = true_scale.copysign(latitude)
        }
        Some(true_scale) => crs.standard_parallel = true_scale,
        None => {}
    }
    Ok(crs)
}
