//! `lowgate places`, which lists the names that `--site` takes.

use super::output::print;
use anyhow::{Result, bail};
use clap::Args;
use lowgate_terrain::places::{self, Place};
use serde_json::{Value, json};

const KILOMETRE: f64 = 1000.0;

#[derive(Args)]
pub struct PlacesArgs {
    /// List only the names that hold this text
    text: Option<String>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: PlacesArgs) -> Result<()> {
    let found = match &args.text {
        Some(text) => places::search(text),
        None => places::all().iter().collect(),
    };
    if args.json {
        return print(Value::from_iter(found.into_iter().map(as_json)));
    }
    if let (Some(text), []) = (&args.text, &found[..]) {
        bail!("no place has `{text}` in its name; `lowgate places` lists them all");
    }
    print(row(["Name", "Kind", "Latitude", "Longitude", "Size, km"]))?;
    found.into_iter().map(as_row).try_for_each(print)
}

fn kind(place: &Place) -> String {
    format!("{:?}", place.kind).to_lowercase()
}

fn as_json(place: &Place) -> Value {
    json!({ "name": place.name, "kind": kind(place), "site": place.site, "size": place.size })
}

fn as_row(place: &Place) -> String {
    row([
        place.name,
        &kind(place),
        &format!("{:.3}", place.site.latitude()),
        &format!("{:.3}", place.site.longitude()),
        &format!("{:.0}", place.size / KILOMETRE),
    ])
}

fn row([name, kind, latitude, longitude, size]: [&str; 5]) -> String {
    format!("{name:<28}{kind:<10}{latitude:>9}{longitude:>11}{size:>10}")
}
