//! The `Cartography` element of a PDS4 label.

use crate::dem::georeference::{Crs, Georeference, Method, north_up_grid};
use crate::dem::text::{element, element_number, element_text, excerpt, simplified};
use crate::dem::units::metres_in_map_unit;
use crate::{Result, refuse};
use glam::{DAffine2, DVec2};
use roxmltree::Node;

pub fn georeference(root: Node, size: [usize; 2]) -> Georeference {
    let Some(cartography) = element(root, "Cartography") else {
        return Georeference::default();
    };
    read(cartography, size).unwrap_or_else(|error| Georeference {
        grid: None,
        crs: Some(Err(error)),
    })
}

fn read(cartography: Node, size: [usize; 2]) -> Result<Georeference> {
    let Some(crs) = crs(cartography)? else {
        return Ok(Georeference::default());
    };
    let grid = match crs.method {
        Method::Geographic => geographic_grid(cartography, size)?,
        _ => projected_grid(cartography, crs.radius())?,
    };
    Ok(Georeference {
        grid,
        crs: Some(Ok(crs)),
    })
}

fn crs(cartography: Node) -> Result<Option<Crs>> {
    let says = |name: &str, value: &str| {
        element_text(cartography, name).is_some_and(|text| simplified(text) == value)
    };
    if says("longitude_direction", "positivewest") {
        refuse!(
            "longitudes counted west are not supported; place it with --dem-spacing and --dem-center"
        );
    }
    // Early versions of the dictionary name the radii differently.
    let radius = |name: &str, early_name: &str| -> Result<Option<f64>> {
        Ok(metres(cartography, name)?.or(metres(cartography, early_name)?))
    };
    let Some(equatorial_radius) = radius("a_axis_radius", "semi_major_radius")? else {
        return Ok(None);
    };
    let polar_radius = radius("c_axis_radius", "polar_radius")?.unwrap_or(equatorial_radius);
    let method = match element_text(cartography, "map_projection_name") {
        Some(name) => Method::named(name),
        None if element(cartography, "Geographic").is_some() => Method::Geographic,
        None => return Ok(None),
    };
    let mut crs = Crs::new(method, equatorial_radius, polar_radius);
    let angle = |name: &str| degrees(cartography, name);
    let longitude =
        angle("longitude_of_central_meridian")?.or(angle("straight_vertical_longitude_from_pole")?);
    crs.longitude = longitude.unwrap_or(0.0);
    crs.latitude = angle("latitude_of_projection_origin")?.unwrap_or(0.0);
    crs.standard_parallel = angle("standard_parallel_1")?.unwrap_or(0.0);
    crs.scale = element_number(cartography, "scale_factor_at_projection_origin")?.unwrap_or(1.0);
    Ok(Some(crs.with_planetary_sphere(!says(
        "latitude_type",
        "planetocentric",
    ))))
}

fn projected_grid(cartography: Node, radius: f64) -> Result<Option<DAffine2>> {
    let step = |name: &str| match unit_of(cartography, name) {
        Some(unit) if unit.starts_with("deg") => {
            Ok(degrees(cartography, name)?.map(|step| step.to_radians() * radius))
        }
        _ => metres(cartography, name),
    };
    let corner =
        metres(cartography, "upperleft_corner_x")?.zip(metres(cartography, "upperleft_corner_y")?);
    let step = step("pixel_resolution_x")?.zip(step("pixel_resolution_y")?);
    Ok(corner
        .zip(step)
        .map(|(corner, step)| north_up_grid(corner.into(), step.into())))
}

fn geographic_grid(cartography: Node, size: [usize; 2]) -> Result<Option<DAffine2>> {
    let bound = |side: &str| degrees(cartography, &format!("{side}_bounding_coordinate"));
    let Some((west, east)) = bound("west")?.zip(bound("east")?) else {
        return Ok(None);
    };
    let Some((north, south)) = bound("north")?.zip(bound("south")?) else {
        return Ok(None);
    };
    let east = if east > west { east } else { east + 360.0 };
    let step = DVec2::new(
        (east - west) / size[0] as f64,
        (north - south) / size[1] as f64,
    );
    Ok(Some(north_up_grid(DVec2::new(west, north), step)))
}

fn unit_of<'a>(parent: Node<'a, '_>, name: &str) -> Option<&'a str> {
    element(parent, name)?.attribute("unit")
}

fn metres(parent: Node, name: &str) -> Result<Option<f64>> {
    let unit = unit_of(parent, name).unwrap_or("m");
    let Some(metres_per_unit) = metres_in_map_unit(unit) else {
        refuse!(
            "the unit of {name} is `{}`; it must be metres or kilometres",
            excerpt(unit)
        )
    };
    Ok(element_number(parent, name)?.map(|length| length * metres_per_unit))
}

fn degrees(parent: Node, name: &str) -> Result<Option<f64>> {
    let is_radians = unit_of(parent, name) == Some("rad");
    Ok(element_number(parent, name)?.map(|angle| {
        if is_radians {
            angle.to_degrees()
        } else {
            angle
        }
    }))
}
