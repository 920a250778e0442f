//! The report's charts: where the episodes ended, how they touched down, and histograms.
//!
//! Results are given worst first, and are drawn in reverse, so that failures lie on top.

use super::plot::Plot;
use crate::parts::Envelope;
use crate::{EpisodeResult, Error, Result, Setup, Touchdown};
use base64::Engine;
use lowgate_terrain::export::{Export, Layer};
use lowgate_terrain::files::encode_png;
use lowgate_terrain::math::extremes;
use std::path::Path;

/// The map reaches no further than about this many metres from the site.
const FURTHEST_PLACE: f64 = 5e5;
/// The map's half-width is this share of the spread of the places, plus a border.
const MAP_SHARE: f64 = 0.55;
/// In metres.
const MAP_BORDER: f64 = 20.0;
/// The hillshade that is drawn as black.
const BLACK_SHADE: f32 = 0.12;
/// Grey levels for each unit of hillshade above that.
const SHADE_CONTRAST: f32 = 300.0;

/// An axis of speed runs to at least this many times the envelope's limit.
const ROOM_BEYOND_LIMIT: f64 = 1.3;
/// It also runs to this many times the fastest touchdown.
const ROOM_BEYOND_FASTEST: f64 = 1.05;

const BINS: usize = 24;

/// Where each episode ended, on a shaded map. An error in making the image names `page`.
pub(super) fn places(setup: &Setup, results: &[&EpisodeResult], page: &Path) -> Result<String> {
    let [west, east] = spread(results, 0);
    let [south, north] = spread(results, 1);
    let middle = [0.5 * (west + east), 0.5 * (south + north)];
    let half_width = MAP_SHARE * (east - west).max(north - south) + MAP_BORDER;
    let [x_range, y_range] = middle.map(|middle| [middle - half_width, middle + half_width]);

    let mut plot = Plot::new(x_range, y_range);
    let png = shaded_map(setup, middle, half_width, page)?;
    plot.backdrop(&base64::prelude::BASE64_STANDARD.encode(png));
    for result in results.iter().rev() {
        mark(&mut plot, result.place, result);
    }
    Ok(plot.finish("Where it ended", "m east of the site", "m north"))
}

/// The least and the greatest coordinate of the places along one axis.
fn spread(results: &[&EpisodeResult], axis: usize) -> [f64; 2] {
    if results.is_empty() {
        return [0.0, 0.0];
    }
    let coordinates = results
        .iter()
        .map(|result| result.place[axis].clamp(-FURTHEST_PLACE, FURTHEST_PLACE));
    extremes(coordinates).into()
}

/// A PNG of the ground around `middle`, which is in metres east and north of the site.
fn shaded_map(setup: &Setup, middle: [f64; 2], half_width: f64, page: &Path) -> Result<Vec<u8>> {
    let mut map = Export::default();
    map.site = setup.site();
    map.offset = middle;
    map.spacing = 2.0 * half_width / map.size as f64;
    map.layer = Layer::Hillshade;
    map.rocks = true;
    let grey = |shade: f32| ((shade - BLACK_SHADE) * SHADE_CONTRAST) as u8;
    let shades = map.values(setup.moon())?;
    let pixels: Vec<u8> = shades.iter().flat_map(|&shade| [grey(shade); 3]).collect();
    encode_png(&pixels, map.size).map_err(Error::file(page))
}

/// Each touchdown's drift and sink, over the area that the envelope allows.
pub(super) fn touchdowns(results: &[&EpisodeResult], envelope: &Envelope) -> String {
    let axis = |limit: f64, speed: fn(Touchdown) -> f64| {
        let end = results
            .iter()
            .filter_map(|result| result.touchdown)
            .map(|touchdown| ROOM_BEYOND_FASTEST * speed(touchdown))
            .fold(ROOM_BEYOND_LIMIT * limit, f64::max);
        [0.0, end]
    };
    let drifts = axis(envelope.lateral, |touchdown| touchdown.lateral_speed);
    let sinks = axis(envelope.sink, |touchdown| touchdown.sink_speed);
    let mut plot = Plot::new(drifts, sinks);
    plot.area(&[
        [0.0, 0.0],
        [envelope.lateral, 0.0],
        [envelope.lateral, envelope.sink_at_full_lateral],
        [0.0, envelope.sink],
    ]);
    for result in results.iter().rev() {
        if let Some(touchdown) = result.touchdown {
            let speeds = [touchdown.lateral_speed, touchdown.sink_speed];
            mark(&mut plot, speeds, result);
        }
    }
    plot.finish("Touchdown against the envelope", "drift, m/s", "sink, m/s")
}

pub(super) fn histogram(title: &str, unit: &str, values: &[f64]) -> String {
    let (low, high) = if values.is_empty() {
        (0.0, 1.0)
    } else {
        extremes(values.iter().copied())
    };
    let bin_width = (high - low).max(1.0) / BINS as f64;
    let edge = |bin: usize| low + bin as f64 * bin_width;
    let mut counts = [0.0; BINS];
    for value in values {
        let bin = ((value - low) / bin_width) as usize;
        counts[bin.min(BINS - 1)] += 1.0;
    }
    // The top is rounded up so that every tick is a whole number of episodes.
    let (_, tallest) = extremes(counts);
    let divisions = f64::from(Plot::DIVISIONS);
    let top = divisions * (tallest / divisions).ceil().max(1.0);

    let mut plot = Plot::new([low, edge(BINS)], [0.0, top]);
    for (bin, count) in counts.into_iter().enumerate() {
        let left = edge(bin);
        let right = edge(bin + 1);
        plot.area(&[[left, 0.0], [left, count], [right, count], [right, 0.0]]);
    }
    plot.finish(title, unit, "episodes")
}

fn mark(plot: &mut Plot, point: [f64; 2], result: &EpisodeResult) {
    let label = format!("seed {}: {}", result.seed, result.reason);
    plot.dot(point, result.outcome.is_success(), &label);
}
