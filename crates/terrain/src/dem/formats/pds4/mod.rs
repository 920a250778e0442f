//! PDS4: an XML label that describes an array in another file. The first array of two or three axes is read.

mod cartography;

use super::label::bit_pattern;
use crate::dem::bands::{Kind, SampleType, SharedFile, Strided, Strides, check_band, check_size};
use crate::dem::beside::{Folder, leading_text};
use crate::dem::description::{Description, Meaning, Scaling};
use crate::dem::text::{
    element, element_number, element_text, excerpt, number, parse_xml, simplified, whole,
};
use crate::{Result, refuse};
use roxmltree::Node;
use std::path::Path;

pub fn is_label(text: &str) -> bool {
    text.contains("://pds.nasa.gov/pds4/pds/")
}

pub fn describe(label_path: &Path, folder: &Folder, band: usize) -> Result<Description> {
    let text = leading_text(label_path)?;
    let document = parse_xml("the label", &text)?;
    let root = document.root_element();
    let is_raster = |node: &Node| {
        ["Array_2D", "Array_3D"]
            .iter()
            .any(|kind| node.tag_name().name().starts_with(kind))
    };
    let Some(array) = root.descendants().find(is_raster) else {
        refuse!("the label has no Array_2D or Array_3D; it does not describe an image")
    };
    let name = array
        .parent()
        .and_then(|file_area| element_text(file_area, "file_name"))
        .unwrap_or_default();
    let Some(data) = folder.find(name) else {
        refuse!("the label's image `{name}` is not beside it; download it into the same folder")
    };
    let sample = sample_type(array)?;
    let Shape {
        size,
        bands,
        strides,
    } = Shape::read(array, sample)?;
    check_size(size)?;
    check_band(band, bands)?;
    let start = count(array, "offset")? as u64;
    let runs = |key: &str, direction: &str| {
        element_text(root, key).is_some_and(|text| simplified(text) == direction)
    };
    let reversed = [
        runs("horizontal_display_direction", "righttoleft"),
        runs("vertical_display_direction", "bottomtotop"),
    ];
    let samples = Strided::new(SharedFile::open(&data)?, sample, size, start, strides, band)?
        .reversed(reversed);

    let format = format!("PDS4, {sample}, band {} of {bands}", band + 1);
    let mut description = Description::new(format, label_path, size, sample, Box::new(samples));
    description.meaning = meaning(array, sample)?;
    description.georeference = cartography::georeference(root, size);
    Ok(description)
}

fn count(parent: Node, name: &str) -> Result<usize> {
    match element_number(parent, name)? {
        Some(count) => whole(name, count),
        None => refuse!(
            "the label's {} has no {name}; add it",
            parent.tag_name().name()
        ),
    }
}

/// Reads a name such as `SignedMSB2`, `UnsignedByte` or `IEEE754LSBSingle`.
fn sample_type(array: Node) -> Result<SampleType> {
    let name = element_text(array, "data_type").unwrap_or_default();
    let kinds = [
        ("IEEE754", Kind::Float),
        ("Signed", Kind::Signed),
        ("Unsigned", Kind::Unsigned),
    ];
    let sizes = [
        ("Byte", 8),
        ("2", 16),
        ("4", 32),
        ("8", 64),
        ("Single", 32),
        ("Double", 64),
    ];
    let kind = kinds
        .into_iter()
        .find_map(|(prefix, kind)| name.starts_with(prefix).then_some(kind));
    let bits = sizes
        .into_iter()
        .find_map(|(suffix, bits)| name.ends_with(suffix).then_some(bits));
    match kind
        .zip(bits)
        .and_then(|(kind, bits)| SampleType::new(kind, bits, name.contains("MSB")))
    {
        Some(sample) => Ok(sample),
        None => refuse!(
            "data_type is `{}`; heights must be integers or IEEE 754 reals",
            excerpt(name)
        ),
    }
}

struct Shape {
    size: [usize; 2],
    bands: usize,
    strides: Strides,
}

impl Shape {
    fn read(array: Node, sample: SampleType) -> Result<Self> {
        let mut axes = Vec::new();
        for axis in array
            .children()
            .filter(|node| node.tag_name().name() == "Axis_Array")
        {
            axes.push((count(axis, "sequence_number")?, axis));
        }
        if !matches!(axes.len(), 2 | 3) {
            refuse!(
                "the array has {} Axis_Array elements; an image has two or three",
                axes.len()
            );
        }
        // The last axis varies fastest.
        axes.sort_by_key(|&(sequence_number, _)| std::cmp::Reverse(sequence_number));
        let mut shape = Self {
            size: [0; 2],
            bands: 1,
            strides: Strides {
                column: 0,
                row: 0,
                band: 0,
            },
        };
        let mut stride = sample.bytes() as u64;
        for ((_, axis), usual_name) in axes.into_iter().zip(["sample", "line", "band"]) {
            let length = count(axis, "elements")?;
            let name = simplified(element_text(axis, "axis_name").unwrap_or_default());
            let role = if matches!(name.as_str(), "sample" | "line" | "band") {
                &name
            } else {
                usual_name
            };
            let (its_length, its_stride) = match role {
                "sample" => (&mut shape.size[0], &mut shape.strides.column),
                "line" => (&mut shape.size[1], &mut shape.strides.row),
                _ => (&mut shape.bands, &mut shape.strides.band),
            };
            *its_length = length;
            *its_stride = stride;
            stride = stride.saturating_mul(length as u64);
        }
        Ok(shape)
    }
}

fn meaning(array: Node, sample: SampleType) -> Result<Meaning> {
    let scaling = Scaling::stated(
        element_number(array, "scaling_factor")?,
        element_number(array, "value_offset")?,
    );
    let mut meaning = Meaning {
        // GDAL takes a PDS4 array's scale from its label alone.
        scaling: scaling.or(Some(Scaling::IDENTITY)),
        unit: element(array, "Element_Array")
            .and_then(|samples| element_text(samples, "unit"))
            .map(String::from),
        ..Meaning::default()
    };
    let constants = element(array, "Special_Constants")
        .into_iter()
        .flat_map(|constants| constants.children());
    for constant in constants.filter(Node::is_element) {
        let name = constant.tag_name().name();
        let text = constant.text().unwrap_or_default().trim();
        let value = match bit_pattern(text) {
            Some(pattern) => sample.value_of_pattern(pattern),
            None => number(name, text)?,
        };
        match name {
            "missing_constant" => meaning.nodata = Some(value),
            "valid_minimum" => meaning.valid_minimum = Some(value),
            "valid_maximum" => meaning.valid_maximum = Some(value),
            _ => meaning.special.push(value),
        }
    }
    Ok(meaning)
}
