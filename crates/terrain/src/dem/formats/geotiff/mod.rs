//! GeoTIFF and BigTIFF, with GDAL's tags for missing data, scale and unit, and its masks.

mod chunks;
mod codec;
mod geokeys;
mod lerc;
mod predictor;
mod tags;

use crate::dem::advice;
use crate::dem::bands::{Band, check_size};
use crate::dem::description::{AuxOverrides, Colours, Description, Meaning, Scaling};
use crate::dem::text::{number, parse_xml};
use crate::world::ElevationFile;
use crate::{Result, refuse};
use chunks::Layout;
use geokeys::GeoKeys;
use std::path::Path;
use tags::Tags;
use tiff::tags::Tag;

/// The item of GDAL's metadata in which an export names its layer.
pub const LAYER_ITEM: &str = "LOWGATE_LAYER";

const GDAL_METADATA: Tag = Tag::Unknown(42112);

// Photometric interpretations.
const BLACK_IS_ZERO: usize = 1;
const RGB: usize = 2;
const PALETTE: usize = 3;
const Y_CB_CR: usize = 6;
const COLOUR_MODELS: [usize; 3] = [RGB, PALETTE, Y_CB_CR];
/// The kinds of extra sample that are alpha, associated or not.
const ALPHA_KINDS: [u64; 2] = [1, 2];
/// The subfile type of a mask at full resolution.
const MASK_SUBFILE: usize = 4;
/// A mask is looked for among this many images, which is more than any file's overviews.
const MAX_IMAGES: usize = 64;

pub fn describe(source: &ElevationFile, band: usize) -> Result<Description> {
    let mut tags = Tags::open(&source.file)?;
    let size = tags.size()?;
    check_size(size)?;
    let interpretation = tags.first(Tag::PhotometricInterpretation, BLACK_IS_ZERO)?;
    if interpretation == Y_CB_CR && source.band.is_some() {
        refuse!(
            "this colour picture is stored as YCbCr, whose bands cannot be read; {}",
            advice::translate(&source.file, "")
        );
    }
    let layout = Layout::read(&mut tags)?;
    let is_colour = COLOUR_MODELS.contains(&interpretation);
    if is_colour && layout.sample.bits <= 8 && source.band.is_none() {
        refuse!(
            "this is a colour picture, not heights; if one band does hold heights, name it with --dem-band"
        );
    }
    let keys = GeoKeys::read(&mut tags)?;
    let metadata = Metadata::read(&mut tags)?;
    let meaning = meaning(&mut tags, &metadata, &keys, band)?;
    if keys.are_lowgates()
        && meaning.unit.is_none()
        && meaning.layer.is_none()
        && source.unit.is_none()
    {
        refuse!(
            "this export holds slope or another layer, not heights; export with --layer height"
        );
    }

    // GDAL leaves out chunks that hold nothing but nodata, or nothing but zeros if there is no nodata.
    let samples = layout.band(band, meaning.nodata.map_or(0.0, |_| f64::NAN))?;
    let format = format!(
        "GeoTIFF, {}, band {} of {}, {layout}",
        layout.sample,
        band + 1,
        layout.bands
    );
    let mut description = Description::new(format, &source.file, size, layout.sample, samples);
    description.meaning = meaning;
    description.colours = match interpretation {
        BLACK_IS_ZERO => Colours::Grey,
        RGB => Colours::Rgb,
        PALETTE => Colours::Palette,
        _ => Colours::Other,
    };
    description.georeference = keys.georeference();
    description.aux_overrides = AuxOverrides {
        nodata: true,
        scaling: false,
        georeference: true,
    };
    if let Some(alpha) =
        alpha_band(&mut tags, &metadata, layout.bands)?.filter(|&alpha| alpha != band)
    {
        description.masks.push(layout.band(alpha, 0.0)?);
    }
    description
        .masks
        .extend(internal_mask(&mut tags, size, band)?);
    Ok(description)
}

/// One band of a TIFF that holds the samples for another file, whose size is `size`.
pub fn open_band(path: &Path, size: [usize; 2], band: usize) -> Result<Box<dyn Band>> {
    layout_of_size(path, size)?.band(band, f64::NAN)
}

/// The mask for `band` in a `.msk` file.
pub fn open_mask_file(path: &Path, size: [usize; 2], band: usize) -> Result<Box<dyn Band>> {
    mask_for(&layout_of_size(path, size)?, band)
}

fn layout_of_size(path: &Path, size: [usize; 2]) -> Result<Layout> {
    let mut tags = Tags::open(path)?;
    let [width, height] = tags.size()?;
    if [width, height] != size {
        refuse!(
            "it has {width} × {height} samples, not the raster's {} × {}; replace or remove it",
            size[0],
            size[1]
        );
    }
    Layout::read(&mut tags)
}

/// A mask has one band for the whole raster, or one for each of its bands.
fn mask_for(layout: &Layout, band: usize) -> Result<Box<dyn Band>> {
    layout.band(if layout.bands == 1 { 0 } else { band }, 0.0)
}

fn internal_mask(tags: &mut Tags, size: [usize; 2], band: usize) -> Result<Option<Box<dyn Band>>> {
    for _ in 0..MAX_IMAGES {
        if !tags.next_image()? {
            break;
        }
        if tags.first(Tag::NewSubfileType, 0)? == MASK_SUBFILE && tags.size()? == size {
            return mask_for(&Layout::read(tags)?, band).map(Some);
        }
    }
    Ok(None)
}

fn alpha_band(tags: &mut Tags, metadata: &Metadata, bands: usize) -> Result<Option<usize>> {
    let extra = tags.whole(Tag::ExtraSamples)?;
    let first_extra = bands.saturating_sub(extra.len());
    let by_tag = extra
        .iter()
        .position(|kind| ALPHA_KINDS.contains(kind))
        .map(|index| first_extra + index);
    let is_alpha = |band: &usize| metadata.of_band(*band, "colorinterp") == Some("Alpha");
    Ok(by_tag.or_else(|| (0..bands).find(is_alpha)))
}

fn meaning(tags: &mut Tags, metadata: &Metadata, keys: &GeoKeys, band: usize) -> Result<Meaning> {
    let term = |role: &str| {
        metadata
            .of_band(band, role)
            .map(|text| number(&format!("GDAL's {role}"), text))
            .transpose()
    };
    let nodata = Some(tags.text(Tag::GdalNodata)?).filter(|text| !text.is_empty());
    Ok(Meaning {
        nodata: nodata
            .map(|text| number("GDAL's nodata", &text))
            .transpose()?,
        scaling: Scaling::stated(term("scale")?, term("offset")?).or(keys.vertical_scaling()),
        unit: metadata
            .of_band(band, "unittype")
            .or(keys.vertical_unit())
            .map(String::from),
        layer: metadata.named(LAYER_ITEM).map(String::from),
        ..Meaning::default()
    })
}

/// The `<Item>` elements of GDAL's metadata tag.
struct Metadata(Vec<Item>);

struct Item {
    name: String,
    role: String,
    band: Option<usize>,
    text: String,
}

impl Metadata {
    fn read(tags: &mut Tags) -> Result<Self> {
        let text = tags.text(GDAL_METADATA)?;
        // Other items are not needed, and some writers leave them malformed.
        if !text.contains("role=") && !text.contains(LAYER_ITEM) {
            return Ok(Self(Vec::new()));
        }
        let document = parse_xml("GDAL's metadata tag", &text)?;
        let items = document
            .descendants()
            .filter(|node| node.has_tag_name("Item"))
            .map(|item| Item {
                name: item.attribute("name").unwrap_or_default().into(),
                role: item.attribute("role").unwrap_or_default().into(),
                band: item.attribute("sample").and_then(|band| band.parse().ok()),
                text: item.text().unwrap_or_default().into(),
            });
        Ok(Self(items.collect()))
    }

    fn of_band(&self, band: usize, role: &str) -> Option<&str> {
        self.0
            .iter()
            .find(|item| item.band == Some(band) && item.role == role)
            .map(|item| item.text.as_str())
    }

    fn named(&self, name: &str) -> Option<&str> {
        self.0
            .iter()
            .find(|item| item.name == name)
            .map(|item| item.text.as_str())
    }
}
