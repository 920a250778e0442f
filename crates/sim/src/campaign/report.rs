//! A campaign's `results.csv` and its self-contained `report.html`.
//!
//! The page has its styles, charts and map inline, so that it can be sent on as one file.

use super::charts;
use super::plot::escape;
use super::summary::Summary;
use crate::parts::Envelope;
use crate::{EpisodeResult, Result, Setup, TICK};
use lowgate_terrain::files::{write_atomically, write_bytes};
use std::collections::BTreeMap;
use std::path::Path;

/// Each file's name and first bytes. Those bytes tell a campaign's own file from someone else's.
pub(super) const FILES: [(&str, &str); 2] = [(TABLE_NAME, COLUMNS), (PAGE_NAME, PAGE_START)];
const TABLE_NAME: &str = "results.csv";
const PAGE_NAME: &str = "report.html";
const COLUMNS: &str = "seed,outcome,ticks,sink_speed,lateral_speed,tilt,rate,miss_distance,aim_error,east,north,fuel_used,delta_v,state_hash,reason\n";
const PAGE_START: &str = "<!doctype html><html lang=en><meta charset=utf-8><meta name=viewport content='width=device-width'><title>";
/// Only this many of the worst episodes are plotted, since more would slow the page down.
const MAX_DOTS: usize = 4000;
/// This many of the worst episodes are listed.
const LISTED_EPISODES: usize = 10;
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
    let page = page(setup, summary, controller, replay)?;
    write_bytes(&folder.join(PAGE_NAME), page)
}

fn page(setup: &Setup, summary: &Summary, controller: &str, replay: &str) -> Result<String> {
    let envelope = setup.flight().map(|flight| &flight.envelope);
    let worst = worst_first(&summary.results, envelope);

    let title = escape(&setup.scenario().title);
    let conditions = conditions(setup, summary, controller);
    let score = score(summary);
    let outcomes = count_outcomes(&summary.results);
    let map = charts::places(setup, &worst, Path::new(PAGE_NAME))?;
    let charts = vehicle_charts(&summary.results, &worst, envelope);
    let rows: String = worst
        .iter()
        .take(LISTED_EPISODES)
        .map(|result| table_row(result, replay))
        .collect();
    Ok(format!(
        "{PAGE_START}{title}</title><style>{STYLE}</style>\
        <h1>{title}</h1>{conditions}<p>{score}<br>{outcomes}\
        <div class=charts>{map}{charts}</div>\
        <h2>Worst episodes</h2>\
        <table><tr><th>Seed<th>Outcome<th>Why<th>To watch it{rows}</table></html>"
    ))
}

/// Orders by outcome, and then by how hard a lander touched down or how long a rover took.
fn worst_first<'a>(
    results: &'a [EpisodeResult],
    envelope: Option<&Envelope>,
) -> Vec<&'a EpisodeResult> {
    let badness = |result: &EpisodeResult| match envelope.zip(result.touchdown) {
        Some((envelope, touchdown)) => envelope.severity(&touchdown),
        None => result.ticks as f64,
    };
    let mut worst: Vec<_> = results.iter().collect();
    worst.sort_by(|a, b| {
        let by_outcome = b.outcome.cmp(&a.outcome);
        by_outcome.then(badness(b).total_cmp(&badness(a)))
    });
    worst.truncate(MAX_DOTS);
    worst
}

fn conditions(setup: &Setup, summary: &Summary, controller: &str) -> String {
    let controller = escape(controller);
    let seed = setup.moon().world().seed;
    let site = setup.site();
    let mut text =
        format!("<p>Controller <code>{controller}</code>, world seed {seed}, site {site}.");
    if let Some(error) = &summary.error {
        text += &format!("<p><b>Stopped early:</b> {}", escape(error));
    }
    text
}

fn score(summary: &Summary) -> String {
    let successes = summary.successes;
    let episodes = summary.episodes;
    let percent = 100.0 * successes as f64 / episodes.max(1) as f64;
    let [low, high] = summary.interval.map(|share| 100.0 * share);
    format!(
        "<span class=rate>{percent:.1}%</span> success: {successes} of {episodes}, \
        with a 95% interval of {low:.1} to {high:.1}%."
    )
}

fn count_outcomes(results: &[EpisodeResult]) -> String {
    let mut counts = BTreeMap::new();
    for result in results {
        *counts.entry(result.outcome).or_insert(0) += 1;
    }
    let phrases: Vec<_> = counts
        .iter()
        .map(|(outcome, count)| format!("{count} {outcome}"))
        .collect();
    phrases.join(", ")
}

/// A lander's touchdowns and propellant, or a rover's times. Only a lander has an `envelope`.
fn vehicle_charts(
    results: &[EpisodeResult],
    worst: &[&EpisodeResult],
    envelope: Option<&Envelope>,
) -> String {
    match envelope {
        Some(envelope) => {
            let used: Vec<_> = results.iter().map(|result| result.fuel_used).collect();
            charts::touchdowns(worst, envelope) + &charts::histogram("Propellant used", "kg", &used)
        }
        None => {
            let seconds = |result: &EpisodeResult| result.ticks as f64 * TICK;
            let times: Vec<_> = results.iter().map(seconds).collect();
            charts::histogram("Time taken", "s", &times)
        }
    }
}

fn table_row(result: &EpisodeResult, replay: &str) -> String {
    let seed = result.seed;
    let outcome = result.outcome;
    let reason = escape(&result.reason);
    let command = escape(&replay.replace("{seed}", &seed.to_string()));
    format!("<tr><td>{seed}<td>{outcome}<td>{reason}<td><code>{command}</code>")
}

fn write_csv(path: &Path, results: &[EpisodeResult]) -> Result<()> {
    write_atomically(path, |out| {
        let mut table = csv::Writer::from_writer(out);
        table.write_record(COLUMNS.trim_end().split(','))?;
        for result in results {
            table.serialize((
                result.seed,
                result.outcome,
                result.ticks,
                touchdown_cells(result),
                result.miss_distance,
                result.aim_error,
                result.place,
                result.fuel_used,
                result.delta_v,
                &result.state_hash,
                text_cell(&result.reason),
            ))?;
        }
        table.flush()
    })
}

/// The four figures of a touchdown. A rover's are empty.
fn touchdown_cells(result: &EpisodeResult) -> [Option<f64>; 4] {
    let Some(touchdown) = result.touchdown else {
        return [None; 4];
    };
    [
        touchdown.sink_speed,
        touchdown.lateral_speed,
        touchdown.tilt,
        touchdown.rate,
    ]
    .map(Some)
}

/// A leading quote keeps a spreadsheet from reading text as a formula.
fn text_cell(text: &str) -> String {
    if text.starts_with(['=', '+', '-', '@']) {
        format!("'{text}")
    } else {
        text.to_owned()
    }
}
