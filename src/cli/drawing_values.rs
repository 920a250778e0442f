//! Reads the flags that choose how the Moon is drawn.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use lowgate::moon::{DebugView, Quality};

const QUALITIES: &[(&str, Quality)] = &[
    ("low", Quality::Low),
    ("medium", Quality::Medium),
    ("high", Quality::High),
];

const VIEWS: &[(&str, DebugView)] = &[
    ("shaded", DebugView::Shaded),
    ("normals", DebugView::Normals),
    ("wireframe", DebugView::Wireframe),
    ("shaded-wireframe", DebugView::ShadedWireframe),
    ("lod", DebugView::Lod),
    ("slope", DebugView::Slope),
    ("contours", DebugView::Contours),
    ("hazard", DebugView::Hazard),
];

pub fn quality() -> impl TypedValueParser<Value = Quality> {
    one_of(QUALITIES)
}

pub fn view() -> impl TypedValueParser<Value = DebugView> {
    one_of(VIEWS)
}

fn one_of<T>(choices: &'static [(&'static str, T)]) -> impl TypedValueParser<Value = T>
where
    T: Copy + Send + Sync,
{
    let names = choices.iter().map(|&(name, _)| name);
    PossibleValuesParser::new(names).try_map(|given| {
        let is_given = |(name, _): &&(&str, T)| name.eq_ignore_ascii_case(&given);
        let choice = choices.iter().find(is_given);
        choice.map(|&(_, value)| value).ok_or("no such choice")
    })
}
