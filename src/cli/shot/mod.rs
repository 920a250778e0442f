//! `lowgate shot`: draws one picture with the game's renderer and no window, and writes it as a PNG.

mod args;
mod subject;
mod view;

pub use args::{ShotArgs, pixels};
pub use view::ViewArgs;

use super::inputs::Inputs;
use super::output::print;
use crate::moon::quality::Quality;
use crate::moon::shading::{HazardMap, Look, View};
use crate::moon::stage::Viewpoint;
use crate::moon::streaming::{Drawn, Streaming};
use crate::offscreen::Offscreen;
use anyhow::Result;
use lowgate_terrain::files;
use serde_json::json;
use subject::Subject;

pub fn run(args: ShotArgs) -> Result<()> {
    args.check()?;
    let mut subject = match &args.scenario {
        Some(scenario) => Subject::vehicle(scenario, &args)?,
        None => Subject::ground(&args)?,
    };
    Inputs::default()
        .with_models_of(subject.stage.moon().world())
        .check_spared_by("--output", &args.output)?;
    subject.viewpoint.field_of_view = args.fov.to_radians();
    subject.viewpoint.aspect = f64::from(args.size.x) / f64::from(args.size.y);
    let viewpoint = subject.viewpoint;
    let quality = Quality::choose(args.quality)?;

    let mut studio = set_up_studio(subject, quality, &args);
    let png = files::encode_png(&studio.picture()?, args.size.x as usize)?;
    files::write_bytes(&args.output, png)?;

    let file = args.output.display().to_string();
    if !args.json {
        return print(file);
    }
    let counters = studio.get::<Drawn>().counters(&viewpoint);
    print(json!({
        "file": file,
        "width": args.size.x,
        "height": args.size.y,
        "quality": quality,
        "tiles": counters.in_view,
        "triangles": counters.triangles,
    }))
}

fn set_up_studio(subject: Subject, quality: Quality, args: &ShotArgs) -> Offscreen {
    let Subject {
        mut stage,
        viewpoint,
        poses,
    } = subject;
    let shows_hazards = args.view == View::Hazard;
    let hazard_area = shows_hazards.then(|| HazardMap::for_view(&mut stage, &viewpoint));
    let mut studio = Offscreen::new(stage, quality, Streaming::for_stills(), Some(args.size));
    *studio.get::<Viewpoint>() = viewpoint;
    studio.get::<HazardMap>().wanted = hazard_area;
    studio.get::<Look>().view = args.view;
    studio.get::<Look>().fixed_exposure = args.exposure;
    studio.act_out(poses);
    studio
}
