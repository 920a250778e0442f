//! A campaign's `results.csv` and its self-contained `report.html`.

use super::plot::{Plot, escape};
use super::summary::Summary;
use crate::lander::Envelope;
use crate::{EpisodeResult, Error, Result, Setup, TICK};
use base64::Engine;
use lowgate_terrain::export::{Export, Layer};
use lowgate_terrain::files::{encode_png, write_atomically, write_bytes};
use lowgate_terrain::math::extremes;
use std::collections::BTreeMap;
use std::path::Path;

/// The files that are written, each with what it starts with, by which it is known again.
pub(super) const FILES: [(&str, &str); 2] = [(TABLE_NAME, COLUMNS), (PAGE_NAME, PAGE_START)];
const TABLE_NAME: &str = "results.csv";
const PAGE_NAME: &str = "report.html";
const COLUMNS: &str = "seed,outcome,ticks,sink_speed,lateral_speed,tilt,rate,miss_distance,aim_error,east,north,fuel_used,delta_v,state_hash,reason\n";
const PAGE_START: &str = "<!doctype html><html lang=en><meta charset=utf-8><meta name=viewport content='width=device-width'><title>";
/// More dots than this only slow the page down. Failures are drawn first.
const MAX_DOTS: usize = 4000;
const STYLE: &str = "body{font:15px/1.5 system-ui,sans-serif;background:#101216;color:#dfe3ea;max-width:1200px;margin:2em auto;padding:0 1em}h1{margin:0}.rate{font-size:2.4em;color:#ffc24b}\
.charts{display:flex;flex-wrap:wrap}figure{flex:1 1 340px;max-width:440px;margin:1em .5em}figcaption{font-weight:600}text{fill:#9aa3b2;font-size:12px}.frame{fill:none;stroke:#444b57}\
.good{fill:#5ad1ff;opacity:.8}.bad{fill:#ff6a3d;stroke:#000;stroke-width:.5}.area{fill:#5ad1ff33;stroke:#5ad1ff}table{border-collapse:collapse}td,th{text-align:left;padding:.35em .8em;border-bottom:1px solid #2a2f38}code{user-select:all;color:#9fe0b0;font-size:12px}";

/// Writes both files into `folder`. In `replay`, `{seed}` stands for an episode's seed.
pub(super) fn write_report(
    folder: &Path,
    setup: &Setup,
    summary: &Summary,
    controller: &str,
    replay: &str,
) -> Result<()> {
    write_csv(&folder.join(TABLE_NAME), &summary.results)?;
    let envelope = setup.vehicle().lander().map(|lander| &lander.envelope);
    let badness = |result: &EpisodeResult| {
        envelope
            .zip(result.touchdown)
            .map_or(result.ticks as f64, |(envelope, touchdown)| {
                envelope.severity(&touchdown)
            })
    };
    let mut worst: Vec<_> = summary.results.iter().collect();
    worst.sort_by(|a, b| {
        b.outcome
            .cmp(&a.outcome)
            .then(badness(b).total_cmp(&badness(a)))
    });
    worst.truncate(MAX_DOTS);

    let mut counts = BTreeMap::new();
    summary
        .results
        .iter()
        .for_each(|result| *counts.entry(result.outcome).or_insert(0) += 1);
    let counts: Vec<_> = counts
        .iter()
        .map(|(outcome, count)| format!("{count} {outcome}"))
        .collect();
    let charts = match envelope {
        Some(envelope) => {
            speeds(&worst, envelope)
                + &histogram(
                    "Propellant used",
                    "kg",
                    summary
                        .results
                        .iter()
                        .map(|result| result.fuel_used)
                        .collect(),
                )
        }
        None => histogram(
            "Time taken",
            "s",
            summary
                .results
                .iter()
                .map(|result| result.ticks as f64 * TICK)
                .collect(),
        ),
    };
    let row = |r: &&EpisodeResult| {
        format!(
            "<tr><td>{}<td>{}<td>{}<td><code>{}</code>",
            r.seed,
            r.outcome,
            escape(&r.reason),
            escape(&replay.replace("{seed}", &r.seed.to_string()))
        )
    };
    let page = format!(
        "{PAGE_START}{title}</title><style>{STYLE}</style>\
        <h1>{title}</h1><p>Controller <code>{}</code>, world seed {}, site {}.{}<p><span class=rate>{:.1}%</span> success: {} of {}, with a 95% interval of {:.1} to {:.1}%.<br>{}\
        <div class=charts>{}{charts}</div><h2>Worst episodes</h2><table><tr><th>Seed<th>Outcome<th>Why<th>To watch it{}</table></html>",
        escape(controller),
        setup.moon().world().seed,
        setup.site(),
        summary
            .error
            .as_ref()
            .map_or(String::new(), |error| format!(
                "<p><b>Stopped early:</b> {}",
                escape(error)
            )),
        100.0 * summary.successes as f64 / summary.episodes.max(1) as f64,
        summary.successes,
        summary.episodes,
        100.0 * summary.interval[0],
        100.0 * summary.interval[1],
        counts.join(", "),
        scatter(setup, &worst)?,
        worst.iter().take(10).map(row).collect::<String>(),
        title = escape(&setup.scenario().title),
    );
    write_bytes(&folder.join(PAGE_NAME), page)
}

fn write_csv(path: &Path, results: &[EpisodeResult]) -> Result<()> {
    write_atomically(path, |out| {
        let mut table = csv::Writer::from_writer(out);
        table.write_record(COLUMNS.trim_end().split(','))?;
        for r in results {
            let touchdown = r.touchdown.map_or([None; 4], |t| {
                [t.sink_speed, t.lateral_speed, t.tilt, t.rate].map(Some)
            });
            // A leading quote keeps a spreadsheet from reading text as a formula.
            let reason = format!(
                "{}{}",
                if r.reason.starts_with(['=', '+', '-', '@']) {
                    "'"
                } else {
                    ""
                },
                r.reason
            );
            table.serialize((
                r.seed,
                r.outcome,
                r.ticks,
                touchdown,
                r.miss_distance,
                r.aim_error,
                r.place,
                r.fuel_used,
                r.delta_v,
                &r.state_hash,
                reason,
            ))?;
        }
        table.flush()
    })
}

fn label(result: &EpisodeResult) -> String {
    format!("seed {}: {}", result.seed, result.reason)
}

fn scatter(setup: &Setup, results: &[&EpisodeResult]) -> Result<String> {
    let [x, y] = [0, 1].map(|axis| {
        extremes(
            results
                .iter()
                .map(|result| result.place[axis].clamp(-5e5, 5e5))
                .chain(results.is_empty().then_some(0.0)),
        )
    });
    let (middle, half) = (
        [0.5 * (x.0 + x.1), 0.5 * (y.0 + y.1)],
        0.55 * (x.1 - x.0).max(y.1 - y.0) + 20.0,
    );
    let mut map = Export::default();
    (map.site, map.offset, map.spacing, map.layer, map.rocks) = (
        setup.site(),
        middle,
        2.0 * half / map.size as f64,
        Layer::Hillshade,
        true,
    );
    let pixels: Vec<u8> = map
        .values(setup.moon())?
        .iter()
        .flat_map(|shade| [((shade - 0.12) * 300.0) as u8; 3])
        .collect();
    let png = encode_png(&pixels, map.size).map_err(Error::file(Path::new(PAGE_NAME)))?;
    let mut plot = Plot::new(
        [middle[0] - half, middle[0] + half],
        [middle[1] - half, middle[1] + half],
    );
    plot.backdrop(&base64::prelude::BASE64_STANDARD.encode(png));
    results
        .iter()
        .rev()
        .for_each(|result| plot.dot(result.place, result.outcome.is_success(), &label(result)));
    Ok(plot.finish("Where it ended", "m east of the site", "m north"))
}

fn speeds(results: &[&EpisodeResult], envelope: &Envelope) -> String {
    let touchdowns = || {
        results
            .iter()
            .rev()
            .filter_map(|result| Some((result, result.touchdown?)))
    };
    let span = |limit: f64, speed: fn(crate::Touchdown) -> f64| {
        [
            0.0,
            touchdowns().fold(1.3 * limit, |most, pair| most.max(1.05 * speed(pair.1))),
        ]
    };
    let mut plot = Plot::new(
        span(envelope.lateral, |t| t.lateral_speed),
        span(envelope.sink, |t| t.sink_speed),
    );
    plot.area(&[
        [0.0, 0.0],
        [envelope.lateral, 0.0],
        [envelope.lateral, envelope.sink_at_full_lateral],
        [0.0, envelope.sink],
    ]);
    touchdowns().for_each(|(result, t)| {
        plot.dot(
            [t.lateral_speed, t.sink_speed],
            result.outcome.is_success(),
            &label(result),
        )
    });
    plot.finish("Touchdown against the envelope", "drift, m/s", "sink, m/s")
}

fn histogram(title: &str, unit: &str, values: Vec<f64>) -> String {
    const BINS: usize = 24;
    let (low, high) = if values.is_empty() {
        (0.0, 1.0)
    } else {
        extremes(values.iter().copied())
    };
    let (width, mut counts) = ((high - low).max(1.0) / BINS as f64, [0.0; BINS]);
    values
        .iter()
        .for_each(|value| counts[(((value - low) / width) as usize).min(BINS - 1)] += 1.0);
    let mut plot = Plot::new(
        [low, low + width * BINS as f64],
        [0.0, 4.0 * (extremes(counts).1 / 4.0).ceil().max(1.0)],
    );
    for (bin, count) in counts.into_iter().enumerate() {
        let [left, right] = [bin, bin + 1].map(|edge| low + edge as f64 * width);
        plot.area(&[[left, 0.0], [left, count], [right, count], [right, 0.0]]);
    }
    plot.finish(title, unit, "episodes")
}
