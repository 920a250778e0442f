//! Coordinate systems in well-known text: version 1, ESRI's dialect of it, and version 2.
//!
//! The text is parsed into a tree of `KEYWORD[values, children]`. The dialects differ mostly in
//! their names, so each fact is looked up under all of its names.

use super::crs::{Crs, Method, polar_radius};
use crate::dem::text::{number, simplified};
use crate::{Error, Result};

const MAX_DEPTH: usize = 16;

const PROJECTED: &[&str] = &["PROJCS", "PROJCRS", "PROJECTEDCRS"];
const GEOGRAPHIC: &[&str] = &[
    "GEOGCS",
    "GEOGCRS",
    "GEODCRS",
    "BASEGEOGCRS",
    "BASEGEODCRS",
    "GEOGRAPHICCRS",
    "GEODETICCRS",
];
const UNIT: &[&str] = &["UNIT", "LENGTHUNIT", "ANGLEUNIT"];

// The names of parameters, simplified.
const LATITUDE: &[&str] = &[
    "latitudeoforigin",
    "latitudeofnaturalorigin",
    "latitudeofcenter",
];
const LONGITUDE: &[&str] = &[
    "centralmeridian",
    "longitudeofnaturalorigin",
    "longitudeoforigin",
    "longitudeofcenter",
];
const PARALLEL: &[&str] = &[
    "standardparallel1",
    "latitudeof1ststandardparallel",
    "latitudeofstandardparallel",
];
const SCALE: &[&str] = &["scalefactor", "scalefactoratnaturalorigin"];

pub fn parse(text: &str) -> Result<Crs> {
    let mut rest = text;
    let root = Node::parse(&mut rest, 0).ok_or_else(|| damaged("it is not well-known text"))?;
    let geographic = root
        .find(GEOGRAPHIC)
        .ok_or_else(|| damaged("it names no body"))?;
    let ellipsoid = geographic
        .find(&["SPHEROID", "ELLIPSOID"])
        .ok_or_else(|| damaged("it has no SPHEROID"))?;
    let equatorial_radius = ellipsoid.number(1)? * ellipsoid.unit()?.unwrap_or(1.0);
    let polar_radius = polar_radius(equatorial_radius, ellipsoid.number(2)?);
    let mut crs = Crs::new(Method::Geographic, equatorial_radius, polar_radius);
    let degrees_per_unit = geographic.unit()?.map_or(1.0, degrees_in);
    match root.find(PROJECTED) {
        Some(projected) => read_projection(projected, degrees_per_unit, &mut crs)?,
        None => crs.unit = degrees_per_unit,
    }
    if let Some(meridian) = geographic.find(&["PRIMEM"]) {
        crs.longitude += meridian.number(1)? * meridian.unit()?.map_or(1.0, degrees_in);
    }
    Ok(crs)
}

fn read_projection(projected: &Node, degrees_per_unit: f64, crs: &mut Crs) -> Result<()> {
    let conversion = projected.child(&["CONVERSION"]).unwrap_or(projected);
    let method = conversion
        .child(&["PROJECTION", "METHOD"])
        .ok_or_else(|| damaged("it has no PROJECTION"))?;
    let metres_per_unit = projected.unit()?.unwrap_or(1.0);
    let parameter = |names: &[&str]| {
        let is_wanted = |node: &&Node| {
            node.keyword == "PARAMETER" && names.contains(&simplified(node.name()).as_str())
        };
        conversion.children.iter().find(is_wanted)
    };
    let plain = |names: &[&str]| parameter(names).map(|node| node.number(1)).transpose();
    // Version 2 gives each parameter a unit of its own.
    let angle = |names: &[&str]| -> Result<Option<f64>> {
        let Some(node) = parameter(names) else {
            return Ok(None);
        };
        Ok(Some(
            node.number(1)? * node.unit()?.map_or(degrees_per_unit, degrees_in),
        ))
    };
    let length = |name: &str| -> Result<f64> {
        let Some(node) = parameter(&[name]) else {
            return Ok(0.0);
        };
        Ok(node.number(1)? * node.unit()?.map_or(1.0, |metres| metres / metres_per_unit))
    };

    crs.method = Method::named(method.name());
    crs.unit = metres_per_unit;
    crs.latitude = angle(LATITUDE)?.unwrap_or(0.0);
    crs.longitude = angle(LONGITUDE)?.unwrap_or(0.0);
    crs.scale = plain(SCALE)?.unwrap_or(1.0);
    crs.false_origin = [length("falseeasting")?, length("falsenorthing")?].into();
    match angle(PARALLEL)? {
        Some(parallel) if crs.method == Method::PolarStereographic => crs.latitude = parallel,
        Some(parallel) => crs.standard_parallel = parallel,
        None => {}
    }
    // ESRI's "Local" is the orthographic projection, which it may also turn and scale.
    if method.name() == "Local" && plain(&["azimuth"])?.unwrap_or(0.0) == 0.0 && crs.scale == 1.0 {
        crs.method = Method::Orthographic;
    }
    Ok(())
}

/// Degrees in an angular unit. Writers round the degree's own size in radians, so that is made exact.
fn degrees_in(radians: f64) -> f64 {
    let degrees = radians.to_degrees();
    if (degrees - 1.0).abs() < 1e-6 {
        1.0
    } else {
        degrees
    }
}

fn damaged(cause: &str) -> Error {
    Error::Invalid(format!(
        "the coordinate system cannot be read, as {cause}; correct it, or give --dem-spacing"
    ))
}

struct Node<'a> {
    keyword: String,
    values: Vec<&'a str>,
    children: Vec<Node<'a>>,
}

impl<'a> Node<'a> {
    /// Takes one node from the start of `rest`.
    fn parse(rest: &mut &'a str, depth: usize) -> Option<Self> {
        let (keyword, inside) = rest.split_once(['[', '(']).filter(|_| depth < MAX_DEPTH)?;
        let mut node = Self {
            keyword: keyword.trim().to_uppercase(),
            values: Vec::new(),
            children: Vec::new(),
        };
        *rest = inside;
        loop {
            *rest = rest.trim_start_matches(|c: char| c.is_whitespace() || c == ',');
            if let Some(after) = rest.strip_prefix([']', ')']) {
                *rest = after;
                return Some(node);
            }
            if let Some(quoted) = rest.strip_prefix('"') {
                let (value, after) = quoted.split_once('"')?;
                node.values.push(value);
                *rest = after;
                continue;
            }
            let (word, after) = rest.split_at(rest.find([',', '[', '(', ']', ')'])?);
            if after.starts_with(['[', '(']) {
                node.children.push(Self::parse(rest, depth + 1)?);
            } else {
                node.values.push(word);
                *rest = after;
            }
        }
    }

    fn name(&self) -> &str {
        self.values.first().copied().unwrap_or_default()
    }

    fn number(&self, index: usize) -> Result<f64> {
        let field = format!("a value of {} in the coordinate system", self.keyword);
        number(&field, self.values.get(index).copied().unwrap_or_default())
    }

    fn child(&self, keywords: &[&str]) -> Option<&Self> {
        self.children
            .iter()
            .find(|child| keywords.contains(&child.keyword.as_str()))
    }

    /// This node or the first below it that has one of `keywords`.
    fn find(&self, keywords: &[&str]) -> Option<&Self> {
        if keywords.contains(&self.keyword.as_str()) {
            return Some(self);
        }
        self.children.iter().find_map(|child| child.find(keywords))
    }

    /// Metres or radians in this node's unit, which version 2 may put on its axes.
    fn unit(&self) -> Result<Option<f64>> {
        let unit = self
            .child(UNIT)
            .or_else(|| self.child(&["AXIS"])?.child(UNIT));
        unit.map(|unit| unit.number(1)).transpose()
    }
}
