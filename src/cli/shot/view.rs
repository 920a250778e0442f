//! The flags that place the camera and the sun, and the defaults for those that are left out.
//!
//! The defaults slide with altitude, from a view of the landscape to a view of the whole globe.

use crate::cli::values::within;
use bevy::math::DVec3;
use clap::Args;
use lowgate::moon::Viewpoint;
use lowgate_terrain::math::{lerp, smoothstep};
use lowgate_terrain::sky::{Date, Sky};
use lowgate_terrain::{Moon, RADIUS, Site};

/// In metres.
const USUAL_ALTITUDE: f64 = 150.0;
/// Between these altitudes in metres, the defaults go from the landscape's to the globe's.
const GLOBE_ALTITUDES: [f64; 2] = [3e5, 1.5e6];
const LANDSCAPE_PITCH_DEGREES: f64 = -20.0;
const GLOBE_PITCH_DEGREES: f64 = -90.0;
/// The horizon sinks as the camera rises, and the camera follows it by this share.
const HORIZON_FOLLOWING: f64 = 0.9;
const SUN_AZIMUTH_DEGREES: f64 = 100.0;
const LANDSCAPE_SUN_ELEVATION_DEGREES: f64 = 14.0;
const GLOBE_SUN_ELEVATION_DEGREES: f64 = 40.0;
/// The ground under the camera is sampled this many metres apart.
const GROUND_SPACING: f64 = 0.05;

#[derive(Args)]
#[command(next_help_heading = "Camera and sun")]
pub struct ViewArgs {
    /// Metres above the ground [default for a picture: 150]
    #[arg(long, value_name = "M", value_parser = within(0.2, 1e8), allow_negative_numbers = true)]
    pub altitude: Option<f64>,
    /// Clockwise from north [default: 0]
    #[arg(long, value_name = "DEG", value_parser = within(-360.0, 360.0), allow_negative_numbers = true)]
    pub heading: Option<f64>,
    /// -90 looks straight down [default: -20, steeper from orbit]
    #[arg(long, value_name = "DEG", value_parser = within(-90.0, 90.0), allow_negative_numbers = true)]
    pub pitch: Option<f64>,
    /// Clockwise from north [default: 100]
    #[arg(long, value_name = "DEG", value_parser = within(-360.0, 360.0), allow_negative_numbers = true, conflicts_with = "date")]
    sun_azimuth: Option<f64>,
    /// Above the site's level [default: 14, higher from orbit]
    #[arg(long, value_name = "DEG", value_parser = within(-90.0, 90.0), allow_negative_numbers = true, conflicts_with = "date")]
    sun_elevation: Option<f64>,
}

impl ViewArgs {
    pub fn is_given(&self) -> bool {
        [
            self.altitude,
            self.heading,
            self.pitch,
            self.sun_azimuth,
            self.sun_elevation,
        ]
        .iter()
        .any(Option::is_some)
    }

    /// The direction of the sun. The usual angles stand in for flags that are not given.
    pub fn sun(&self, site: &Site, usual_azimuth: f64, usual_elevation: f64) -> DVec3 {
        let azimuth = self.sun_azimuth.unwrap_or(usual_azimuth);
        let elevation = self.sun_elevation.unwrap_or(usual_elevation);
        site.toward(azimuth, elevation)
    }

    /// The viewpoint and the direction of the sun.
    pub fn over(&self, moon: &Moon, site: &Site, date: Option<Date>) -> (Viewpoint, DVec3) {
        let ground = moon.height(site.up(), GROUND_SPACING);
        let altitude = self.altitude.unwrap_or(USUAL_ALTITUDE);
        let position = site.up() * (RADIUS + ground + altitude);
        let heading = self.heading.unwrap_or(0.0);
        let pitch = self.pitch.unwrap_or(usual_pitch(altitude));
        let mut viewpoint = Viewpoint::default();
        viewpoint.aim(position, site, heading, pitch);
        let sun = match date {
            Some(date) => Sky::at(date).sun,
            None => self.sun(site, SUN_AZIMUTH_DEGREES, usual_sun_elevation(altitude)),
        };
        (viewpoint, sun)
    }
}

fn usual_pitch(altitude: f64) -> f64 {
    let horizon_dip = (RADIUS / (RADIUS + altitude)).acos().to_degrees();
    let landscape_pitch = LANDSCAPE_PITCH_DEGREES - horizon_dip * HORIZON_FOLLOWING;
    lerp(landscape_pitch, GLOBE_PITCH_DEGREES, globe_share(altitude))
}

fn usual_sun_elevation(altitude: f64) -> f64 {
    lerp(
        LANDSCAPE_SUN_ELEVATION_DEGREES,
        GLOBE_SUN_ELEVATION_DEGREES,
        globe_share(altitude),
    )
}

fn globe_share(altitude: f64) -> f64 {
    smoothstep(GLOBE_ALTITUDES[0], GLOBE_ALTITUDES[1], altitude)
}
