//! `lowgate shot`: draws one picture with the game's renderer and no window, and writes it as a PNG.

mod args;
mod subject;
mod view;

pub use args::{ShotArgs, pixels};
pub use view::ViewArgs;

use super::date::sky_json;
use super::inputs::Inputs;
use super::output::print;
use crate::adapter::choose_quality;
use crate::offscreen::Offscreen;
use anyhow::Result;
use lowgate::moon::{Detail, Earth, Firmament, FixedExposure, Quality, Streaming};
use lowgate_terrain::files;
use lowgate_terrain::sky::Sky;
use serde_json::json;
use subject::Subject;

pub fn run(args: ShotArgs) -> Result<()> {
    args.check()?;
    let mut subject = match &args.scenario {
        Some(scenario) => Subject::vehicle(scenario, &args)?,
        None => Subject::ground(&args)?,
    };
    Inputs::default()
        .with_models_of(subject.ground.moon().world())
        .check_spared_by("--output", &args.output)?;
    subject.viewpoint.field_of_view = args.fov.to_radians();
    subject.viewpoint.aspect = f64::from(args.size.x) / f64::from(args.size.y);
    let quality = choose_quality(args.quality)?;

    let sky = subject.date.map(|date| sky_json(&subject.site, date));
    let mut studio = set_up_studio(subject, quality, &args)?;
    let png = files::encode_png(&studio.picture()?, args.size.x as usize)?;
    files::write_bytes(&args.output, png)?;

    let file = args.output.display().to_string();
    if !args.json {
        return print(file);
    }
    let counters = studio.of_camera::<Detail>().counters();
    let mut report = json!({
        "file": file,
        "width": args.size.x,
        "height": args.size.y,
        "quality": quality,
        "tiles": counters.in_view,
        "triangles": counters.triangles,
    });
    if let Some(sky) = sky {
        report["sky"] = sky;
    }
    print(report)
}

fn set_up_studio(subject: Subject, quality: Quality, args: &ShotArgs) -> Result<Offscreen> {
    let Subject {
        ground,
        sun,
        viewpoint,
        poses,
        date,
        ..
    } = subject;
    let mut studio = Offscreen::new(
        ground,
        sun,
        quality,
        Streaming::for_stills(),
        Some(args.size),
    );
    if let Some(date) = date {
        let sky = Sky::at(date);
        *studio.get::<Earth>() = Earth(sky.earth);
        *studio.get::<Firmament>() = sky.into();
    }
    studio.camera().insert((viewpoint, args.view));
    if let Some(gain) = args.exposure {
        studio.camera().insert(FixedExposure(gain));
    }
    studio.act_out(poses)?;
    Ok(studio)
}
