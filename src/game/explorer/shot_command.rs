//! Writes the view on show as a command that takes the same picture.

use crate::game::camera::FreeCamera;
use crate::game::launch::Launch;
use crate::game::store::{Folder, fresh_path};
use lowgate::moon::{DebugView, Ground, Sun, Viewpoint};
use lowgate_terrain::Site;
use lowgate_terrain::sky::Date;

/// The `lowgate shot` command for this view.
pub fn command_line(
    launch: &Launch,
    ground: &Ground,
    viewpoint: &Viewpoint,
    sun: &Sun,
    date: Option<Date>,
    view: DebugView,
) -> anyhow::Result<String> {
    let world_words = world_flags(launch, ground)?;
    let world_words = world_words.iter().map(String::as_str);
    let words = ["lowgate", "shot", "-o", "view.png"].into_iter();
    let command = shlex::try_join(words.chain(world_words))?;
    let camera = camera_flags(ground, viewpoint);
    let sun = match date {
        Some(date) => format!("--date {date}"),
        None => sun_flags(sun, viewpoint),
    };
    let mut line = format!("{command} {camera} {sun}");
    if viewpoint.field_of_view != Viewpoint::NORMAL_LENS {
        line += &format!(" --fov {:.2}", viewpoint.field_of_view.to_degrees());
    }
    match view {
        DebugView::Shaded => {}
        DebugView::ShadedWireframe => line += " --view shaded-wireframe",
        _ => line += &format!(" --view {view:?}").to_lowercase(),
    }
    Ok(line)
}

/// No flags describe a world that has been edited, so it is saved in the data folder and named.
fn world_flags(launch: &Launch, ground: &Ground) -> anyhow::Result<Vec<String>> {
    let world = ground.moon().world();
    if world == launch.moon.world() {
        return Ok(launch.flags.clone());
    }
    let path = fresh_path(Folder::Data, "world", "toml")?;
    world.save(&path)?;
    Ok(vec!["--world".into(), path.display().to_string()])
}

fn camera_flags(ground: &Ground, viewpoint: &Viewpoint) -> String {
    let site = Site::beneath(viewpoint.position);
    let place = format!("{:.8},{:.8}", site.latitude(), site.longitude());
    let altitude = ground.gap(viewpoint.position, 0.0);
    let (heading, pitch) = FreeCamera::from_viewpoint(viewpoint).bearing();
    format!("--site {place} --altitude {altitude:.2} --heading {heading:.2} --pitch {pitch:.2}")
}

fn sun_flags(sun: &Sun, viewpoint: &Viewpoint) -> String {
    let (azimuth, elevation) = Site::beneath(viewpoint.position).bearing(sun.0);
    format!("--sun-azimuth {azimuth:.2} --sun-elevation {elevation:.2}")
}
