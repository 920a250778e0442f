//! The flag that places the Sun and the Earth, and `lowgate sky`, which says where they are.

use super::output::print;
use anyhow::Result;
use clap::Args;
use lowgate_terrain::Site;
use lowgate_terrain::sky::{Date, Sky, next_sunrise, night_warning};
use serde_json::{Value, json};

#[derive(Args)]
pub struct DateArgs {
    /// Put the Sun and the Earth where they are at this time, such as 1969-07-20T20:17:40Z
    #[arg(long, value_name = "UTC", help_heading = "Date")]
    pub date: Option<Date>,
}

#[derive(Args)]
pub struct SkyArgs {
    /// Degrees north and east (also as 26.1N,3.6E), or a name such as apollo15 [default: apollo11]
    #[arg(long, value_name = "LAT,LON", allow_hyphen_values = true)]
    site: Option<Site>,
    /// Such as 1969-07-20T20:17:40Z [default: now]
    #[arg(long, value_name = "UTC")]
    date: Option<Date>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

/// Whoever gives a date may not know that it leaves the site in the dark.
pub fn warn_of_night(site: &Site, date: Option<Date>) {
    if let Some(warning) = date.and_then(|date| night_warning(site, date)) {
        eprintln!("warning: {warning}");
    }
}

/// The angles of the Sun and the Earth, with the site and the date that they are for.
pub fn sky_json(site: &Site, date: Date) -> Value {
    let mut report = json!(Sky::at(date).seen_from(site));
    report["site"] = json!(site);
    report["date"] = json!(date);
    report["next_sunrise"] = json!(next_sunrise(site, date));
    report
}

pub fn sky(args: SkyArgs) -> Result<()> {
    let site = args.site.unwrap_or_default();
    let date = args.date.unwrap_or_else(Date::now);
    if args.json {
        return print(sky_json(&site, date));
    }
    let angles = Sky::at(date).seen_from(&site);
    let sun = bearing(angles.sun_azimuth, angles.sun_elevation);
    let earth = bearing(angles.earth_azimuth, angles.earth_elevation);
    let percent_lit = 100.0 * angles.earth_lit;
    print(format!("Site          {site}"))?;
    print(format!("Date          {date}"))?;
    print(format!("Sun           {sun}"))?;
    print(format!("Earth         {earth}, {percent_lit:.0}% lit"))?;
    match next_sunrise(&site, date) {
        Some(sunrise) => print(format!("Next sunrise  {sunrise}")),
        None => Ok(()),
    }
}

fn bearing(azimuth: f64, elevation: f64) -> String {
    format!("azimuth {azimuth:.2}°, elevation {elevation:.2}°")
}
