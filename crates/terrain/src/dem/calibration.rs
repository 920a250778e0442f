//! Settles what the stored numbers stand for, from the file and from the flags.
//!
//! A flag wins over the file. One that cannot apply to the file's samples is refused.

use super::bands::{Kind, SampleType};
use super::description::{Description, Scaling};
use super::sidecar::{ALBEDO_LAYER, check_layer};
use super::text::excerpt;
use super::units::{is_placeholder, metres_in};
use super::values::{LARGEST_ORDINARY, Values};
use crate::world::ElevationFile;
use crate::{Result, refuse};
use std::ops::RangeInclusive;

pub(super) struct Calibration {
    pub values: Values,
    /// Whether the file or a flag says what unit the heights are in.
    pub unit_known: bool,
}

pub(super) fn calibrate(description: &Description, source: &ElevationFile) -> Result<Calibration> {
    let meaning = &description.meaning;
    if let Some(layer) = &meaning.layer {
        check_layer(layer)?;
    }
    let recorded_layer = description.sidecar.as_ref().map(|sidecar| &sidecar.layer);
    if let Some(layer) = recorded_layer.filter(|layer| *layer == ALBEDO_LAYER) {
        check_layer(layer)?;
    }
    let range = source.range.or_else(|| recorded_range(description));
    let Scaling { scale, offset } = match range {
        Some(range) => stretch(description, range)?,
        None => stated_scaling(description, source)?,
    };
    if !(scale.is_normal() && offset.is_finite()) {
        refuse!(
            "scale {scale} and offset {offset} cannot give heights; correct them in the header"
        );
    }
    // A range is in metres above our sphere, whatever the file's own unit and datum are. Only the
    // user's own `unit` changes that.
    let unit = match source.unit {
        Some(unit) => Some(unit),
        None if range.is_some() => Some(1.0),
        None => stated_unit(description)?,
    };
    let datum_height = match &description.georeference.crs {
        Some(Ok(crs)) if range.is_none() => crs.datum_height(),
        _ => 0.0,
    };
    let values = Values {
        missing: missing_numbers(description, source)?,
        valid: valid_numbers(description),
        scale,
        offset,
        unit: unit.unwrap_or(1.0),
        datum_height,
    };
    Ok(Calibration {
        values,
        unit_known: unit.is_some(),
    })
}

/// The values of a map of brightness, which has only the scaling that its file states.
pub(super) fn shade_values(description: &Description) -> Result<Values> {
    let Scaling { scale, offset } = match recorded_range(description) {
        Some(range) => stretch(description, range)?,
        None => description.meaning.scaling.unwrap_or(Scaling::IDENTITY),
    };
    Ok(Values {
        missing: missing_numbers(description, &ElevationFile::default())?,
        valid: valid_numbers(description),
        scale,
        offset,
        unit: 1.0,
        datum_height: 0.0,
    })
}

fn valid_numbers(description: &Description) -> RangeInclusive<f64> {
    let meaning = &description.meaning;
    let sample = description.sample;
    let lowest = meaning
        .valid_minimum
        .map_or(f64::MIN, |lowest| sample.rounded(lowest));
    let highest = meaning
        .valid_maximum
        .map_or(f64::MAX, |highest| sample.rounded(highest));
    lowest.max(-LARGEST_ORDINARY)..=highest.min(LARGEST_ORDINARY)
}

fn recorded_range(description: &Description) -> Option<[f64; 2]> {
    description
        .sidecar
        .as_ref()?
        .range
        .filter(|_| description.sample.kind == Kind::Unsigned)
}

/// Maps the whole span of unsigned codes onto a range.
fn stretch(description: &Description, [low, high]: [f64; 2]) -> Result<Scaling> {
    let sample = description.sample;
    let Some([0.0, white]) = sample.integer_limits() else {
        refuse!(
            "--dem-range gives the heights at black and at white, which only unsigned integers have, and these samples are {sample}; leave it out, and give --dem-unit if one unit of them is not a metre"
        )
    };
    if low == high || (low > high && description.is_plain) {
        refuse!(
            "the range is {low} to {high}; give --dem-range LOW,HIGH: the metres at black and at white, lower first"
        );
    }
    Ok(Scaling {
        scale: (high - low) / white,
        offset: low,
    })
}

fn stated_scaling(description: &Description, source: &ElevationFile) -> Result<Scaling> {
    if let Some(scaling) = description.meaning.scaling {
        return Ok(scaling);
    }
    let holds_shades = description.is_plain && description.sample.kind == Kind::Unsigned;
    if holds_shades && source.unit.is_none() && description.meaning.unit.is_none() {
        refuse!(
            "the file does not say what heights its values stand for; give --dem-range LOW,HIGH: the metres at black and at white, lower first"
        );
    }
    Ok(Scaling::IDENTITY)
}

fn stated_unit(description: &Description) -> Result<Option<f64>> {
    let Some(unit) = description
        .meaning
        .unit
        .as_deref()
        .filter(|unit| !is_placeholder(unit))
    else {
        return Ok(None);
    };
    match metres_in(unit) {
        Some(metres) => Ok(Some(metres)),
        None => refuse!(
            "its unit is `{}`, which is not a length, so these are not heights; if they are, give --dem-unit in metres",
            excerpt(unit)
        ),
    }
}

fn missing_numbers(description: &Description, source: &ElevationFile) -> Result<Vec<f64>> {
    let sample = description.sample;
    if let Some(nodata) = source.nodata {
        check_storable(nodata, sample)?;
    }
    let meaning = &description.meaning;
    let stated = meaning
        .special
        .iter()
        .copied()
        .chain(meaning.nodata)
        .chain(source.nodata);
    let ordinary = stated.filter(|number| number.abs() <= LARGEST_ORDINARY);
    Ok(ordinary
        .flat_map(|number| sample.forms_of(number))
        .collect())
}

fn check_storable(nodata: f64, sample: SampleType) -> Result<()> {
    if let Some([lowest, highest]) = sample.integer_limits()
        && !((lowest..=highest).contains(&nodata) && nodata.fract() == 0.0)
    {
        refuse!(
            "--dem-nodata is {nodata}, which {sample} samples cannot hold; give the stored value, a whole number from {lowest} to {highest}"
        );
    }
    Ok(())
}
