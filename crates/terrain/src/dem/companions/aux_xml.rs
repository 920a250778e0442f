//! GDAL's `.aux.xml` file, which holds what a format has no place for and what was edited later.

use crate::dem::description::{Meaning, Scaling};
use crate::dem::formats::LAYER_ITEM;
use crate::dem::georeference::{Georeference, grid_from_corner, parse_crs};
use crate::dem::text::{element_number, element_text, number, parse_xml};
use crate::{Result, refuse};
use glam::DAffine2;
use roxmltree::Node;

#[derive(Default)]
pub struct Aux {
    pub meaning: Meaning,
    pub georeference: Georeference,
    /// Counted from 0.
    pub alpha_band: Option<usize>,
}

impl Aux {
    /// What `text` says of the raster and of `band`, which counts from 0.
    pub fn parse(text: &str, band: usize) -> Result<Self> {
        let mut aux = Self::default();
        if text.trim().is_empty() {
            return Ok(aux);
        }
        let document = parse_xml("it", text)?;
        for node in document.root_element().children() {
            let content = node.text().unwrap_or_default().trim();
            match node.tag_name().name() {
                "SRS" if !content.is_empty() => aux.georeference.crs = Some(parse_crs(content)),
                "GeoTransform" => aux.georeference.grid = Some(parse_transform(content)?),
                "PAMRasterBand" => aux.read_band(node, band)?,
                _ => {}
            }
        }
        let layer = document
            .descendants()
            .find(|node| node.attribute("key") == Some(LAYER_ITEM));
        aux.meaning.layer = layer.and_then(|item| item.text()).map(String::from);
        Ok(aux)
    }

    fn read_band(&mut self, node: Node, wanted: usize) -> Result<()> {
        let counted_from_one = node
            .attribute("band")
            .and_then(|band| band.parse::<usize>().ok());
        let band = counted_from_one.and_then(|band| band.checked_sub(1));
        if element_text(node, "ColorInterp").is_some_and(|role| role.eq_ignore_ascii_case("alpha"))
        {
            self.alpha_band = band;
        }
        if band == Some(wanted) {
            self.meaning.nodata = element_number(node, "NoDataValue")?;
            self.meaning.scaling = Scaling::stated(
                element_number(node, "Scale")?,
                element_number(node, "Offset")?,
            );
            self.meaning.unit = element_text(node, "UnitType").map(String::from);
        }
        Ok(())
    }
}

fn parse_transform(text: &str) -> Result<DAffine2> {
    let terms = text
        .split(',')
        .map(|term| number("a term of GeoTransform", term))
        .collect::<Result<Vec<_>>>()?;
    let [x, x_per_column, x_per_row, y, y_per_column, y_per_row] = terms[..] else {
        refuse!("GeoTransform has {} terms; it must have six", terms.len())
    };
    Ok(grid_from_corner(DAffine2::from_cols_array(&[
        x_per_column,
        y_per_column,
        x_per_row,
        y_per_row,
        x,
        y,
    ])))
}
