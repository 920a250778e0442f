//! GeoTIFF's georeferencing tags and keys.

use super::tags::Tags;
use crate::dem::description::Scaling;
use crate::dem::georeference::{
    Crs, Georeference, Method, by_code, grid_from_corner, parse_crs, polar_radius,
};
use crate::dem::units::{FOOT, KILOMETRE, US_SURVEY_FOOT};
use crate::{Result, refuse};
use glam::{DAffine2, DVec2};
use std::collections::HashMap;
use tiff::tags::Tag;

const MODEL_TYPE: u64 = 1024;
const RASTER_TYPE: u64 = 1025;
const GEOGRAPHIC_CODE: u64 = 2048;
const ANGULAR_UNITS: u64 = 2054;
const SEMI_MAJOR_AXIS: u64 = 2057;
const SEMI_MINOR_AXIS: u64 = 2058;
const INVERSE_FLATTENING: u64 = 2059;
const PRIME_MERIDIAN: u64 = 2061;
const PROJECTED_CODE: u64 = 3072;
const METHOD: u64 = 3075;
const LINEAR_UNITS: u64 = 3076;
const LINEAR_UNIT_SIZE: u64 = 3077;
const STANDARD_PARALLEL: u64 = 3078;
const FALSE_EASTING: u64 = 3082;
const FALSE_NORTHING: u64 = 3083;
const SCALE_AT_ORIGIN: u64 = 3092;
const VERTICAL_CODE: u64 = 4096;
const VERTICAL_UNITS: u64 = 4099;
/// Writers differ in which of these they use.
const ORIGIN_LONGITUDE: [u64; 3] = [3095, 3088, 3080];
const ORIGIN_LATITUDE: [u64; 2] = [3089, 3081];

// Values of keys.
const GEOGRAPHIC_MODEL: u32 = 2;
const PIXEL_IS_POINT: u32 = 2;
const USER_DEFINED: u32 = 32767;
const DEGREE_CODES: [u32; 3] = [9102, 9122, USER_DEFINED];
/// EPSG's codes for maps of Japan start here, and overlap the IAU's for the Moon.
const FIRST_AMBIGUOUS_CODE: u32 = 30161;

/// EPSG's codes for units of length, with their names and their sizes in metres.
const LENGTH_UNITS: [(u32, &str, f64); 4] = [
    (9001, "m", 1.0),
    (9002, "ft", FOOT),
    (9003, "US survey foot", US_SURVEY_FOOT),
    (9036, "km", KILOMETRE),
];

/// What comes before the well-known text that ArcGIS and GDAL write for a system that has no keys.
const ESRI_TEXT: &str = "ESRI PE String = ";
/// The whole text of the keys in a Lowgate export.
const LOWGATE_TEXT: &str = "Moon|";

pub struct GeoKeys {
    numbers: HashMap<u64, f64>,
    text: String,
    transformation: Vec<f64>,
    tie_point: Vec<f64>,
    pixel_scale: Vec<f64>,
}

impl GeoKeys {
    pub fn read(tags: &mut Tags) -> Result<Self> {
        let directory = tags.whole(Tag::GeoKeyDirectoryTag)?;
        let doubles = tags.real(Tag::GeoDoubleParamsTag)?;
        let mut numbers = HashMap::new();
        // The first entry is the directory's own header.
        for &[key, location, _, value] in directory.as_chunks().0.iter().skip(1) {
            if location == 0 {
                numbers.insert(key, value as f64);
            } else if location == u64::from(Tag::GeoDoubleParamsTag.to_u16()) {
                numbers.extend(doubles.get(value as usize).map(|&double| (key, double)));
            }
        }
        Ok(Self {
            numbers,
            // The text is mostly names, which may be in any encoding and are not needed.
            text: tags.text(Tag::GeoAsciiParamsTag).unwrap_or_default(),
            transformation: tags.real(Tag::ModelTransformationTag)?,
            tie_point: tags.real(Tag::ModelTiepointTag)?,
            pixel_scale: tags.real(Tag::ModelPixelScaleTag)?,
        })
    }

    fn number(&self, key: u64) -> Option<f64> {
        self.numbers.get(&key).copied()
    }

    fn code(&self, key: u64) -> Option<u32> {
        self.number(key).map(|code| code as u32)
    }

    /// The value of the first of `keys` that is present, or zero.
    fn any(&self, keys: &[u64]) -> f64 {
        keys.iter().find_map(|&key| self.number(key)).unwrap_or(0.0)
    }

    /// Whether these are exactly the keys that a Lowgate export has.
    pub fn are_lowgates(&self) -> bool {
        const COMMON: [u64; 8] = [1024, 1025, 2048, 2050, 2054, 2056, 2057, 2058];
        const PROJECTED: [u64; 6] = [3072, 3074, 3075, 3076, 3088, 3089];
        let mut keys: Vec<_> = self.numbers.keys().copied().collect();
        keys.sort_unstable();
        let further = keys.strip_prefix(&COMMON);
        self.text == LOWGATE_TEXT
            && further.is_some_and(|further| further.is_empty() || further == PROJECTED)
    }

    pub fn vertical_unit(&self) -> Option<&'static str> {
        let code = self.code(VERTICAL_UNITS)?;
        LENGTH_UNITS
            .iter()
            .find(|unit| unit.0 == code)
            .map(|unit| unit.1)
    }

    /// The third axis of the tie point and the pixel scale, which counts only with a vertical system.
    pub fn vertical_scaling(&self) -> Option<Scaling> {
        self.code(VERTICAL_CODE)?;
        let scale = self
            .pixel_scale
            .get(2)
            .copied()
            .filter(|&scale| scale != 0.0)?;
        let [_, _, stored, _, _, height] = self.tie_point[..] else {
            return None;
        };
        Some(Scaling {
            scale,
            offset: height - stored * scale,
        })
        .filter(|&scaling| scaling != Scaling::IDENTITY)
    }

    pub fn georeference(&self) -> Georeference {
        Georeference {
            grid: self.grid(),
            crs: self.crs().transpose(),
        }
    }

    fn grid(&self) -> Option<DAffine2> {
        let terms = match (
            &self.transformation[..],
            &self.tie_point[..],
            &self.pixel_scale[..],
        ) {
            (
                &[
                    x_per_column,
                    x_per_row,
                    _,
                    x,
                    y_per_column,
                    y_per_row,
                    _,
                    y,
                    ..,
                ],
                ..,
            ) => [x_per_column, y_per_column, x_per_row, y_per_row, x, y],
            (_, &[column, row, _, x, y, _], &[width, height, ..]) => [
                width,
                0.0,
                0.0,
                -height,
                x - column * width,
                y + row * height,
            ],
            _ => return None,
        };
        let stated = DAffine2::from_cols_array(&terms);
        Some(if self.code(RASTER_TYPE) == Some(PIXEL_IS_POINT) {
            stated
        } else {
            grid_from_corner(stated)
        })
    }

    fn crs(&self) -> Result<Option<Crs>> {
        let is_geographic = self.code(MODEL_TYPE) == Some(GEOGRAPHIC_MODEL);
        let is_spelt_out = is_geographic || self.code(METHOD).is_some();
        if let Some((_, text)) = self.text.split_once(ESRI_TEXT).filter(|_| !is_spelt_out) {
            return parse_crs(text).map(Some);
        }
        let registered = |key: u64| {
            self.code(key)
                .filter(|code| (1..USER_DEFINED).contains(code))
        };
        let code = registered(PROJECTED_CODE).or(registered(GEOGRAPHIC_CODE));
        let lunar = code
            .filter(|&code| code < FIRST_AMBIGUOUS_CODE)
            .and_then(by_code);
        let stated_radius = self.number(SEMI_MAJOR_AXIS);
        let equatorial_radius = match (stated_radius, lunar, code) {
            (_, Some(crs), _) if !is_spelt_out && crs.method != Method::Geographic => {
                return Ok(Some(crs));
            }
            (Some(radius), ..) => radius,
            (None, Some(crs), _) => crs.equatorial_radius,
            (None, None, Some(code)) => {
                refuse!(
                    "EPSG:{code} makes this a model of the Earth; to use its shape anyway, give --dem-spacing"
                )
            }
            (None, None, None) => return Ok(None),
        };
        let flattened = polar_radius(equatorial_radius, self.any(&[INVERSE_FLATTENING]));
        let mut crs = Crs::new(
            Method::Geographic,
            equatorial_radius,
            self.number(SEMI_MINOR_AXIS).unwrap_or(flattened),
        );
        crs.longitude = self.any(&[PRIME_MERIDIAN]);
        if !is_geographic {
            self.read_projection(&mut crs);
        }
        if self
            .code(ANGULAR_UNITS)
            .is_some_and(|code| !DEGREE_CODES.contains(&code))
        {
            crs.method = Method::Other("one whose angles are not in degrees".into());
        }
        Ok(Some(crs))
    }

    fn read_projection(&self, crs: &mut Crs) {
        crs.method = match self.code(METHOD) {
            Some(14) => Method::Stereographic,
            Some(15) => Method::PolarStereographic,
            Some(16) => Method::DoubleStereographic,
            Some(17) => Method::Equirectangular,
            Some(21) => Method::Orthographic,
            Some(other) => Method::Other(format!("GeoTIFF's method {other}")),
            None => Method::Other("one that its keys do not name".into()),
        };
        crs.latitude = self.any(&ORIGIN_LATITUDE);
        crs.longitude += self.any(&ORIGIN_LONGITUDE);
        crs.standard_parallel = self.any(&[STANDARD_PARALLEL]);
        crs.scale = self.number(SCALE_AT_ORIGIN).unwrap_or(1.0);
        crs.false_origin = DVec2::new(self.any(&[FALSE_EASTING]), self.any(&[FALSE_NORTHING]));
        let Some(code) = self.code(LINEAR_UNITS) else {
            return;
        };
        let known_size = LENGTH_UNITS
            .iter()
            .find(|unit| unit.0 == code)
            .map(|unit| unit.2);
        match known_size.or(self.number(LINEAR_UNIT_SIZE)) {
            Some(metres) => crs.unit = metres,
            None => crs.method = Method::Other(format!("one in the unit with code {code}")),
        }
    }
}
