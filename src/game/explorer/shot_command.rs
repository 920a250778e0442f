//! Writes the view on show as a command that takes the same picture.

use crate::game::camera::FreeCamera;
use crate::game::launch::Launch;
use crate::game::store::{Folder, fresh_path};
use crate::moon::shading::{Look, View};
use crate::moon::stage::{Stage, Viewpoint};
use bevy::prelude::*;
use lowgate_terrain::Site;

/// The `lowgate shot` command for this view. A world that has been edited is saved first, in the
/// data folder.
pub fn command_line(
    launch: &Launch,
    stage: &mut Stage,
    viewpoint: &Viewpoint,
    look: &Look,
) -> anyhow::Result<String> {
    let mut words = vec![
        "lowgate".to_string(),
        "shot".into(),
        "-o".into(),
        "view.png".into(),
    ];
    if stage.moon().world() == launch.moon.world() {
        words.extend(launch.flags.clone());
    } else {
        let path = fresh_path(Folder::Data, "world", "toml")?;
        stage.moon().world().save(&path)?;
        words.extend(["--world".into(), path.display().to_string()]);
    }
    let (site, (heading, pitch)) = (
        Site::beneath(viewpoint.position),
        FreeCamera::from_viewpoint(viewpoint).bearing(),
    );
    let ((azimuth, elevation), altitude) = (
        site.bearing(stage.sun),
        stage.ground.gap(viewpoint.position, 0.0),
    );
    let flags = format!(
        "--site {:.8},{:.8} --altitude {altitude:.2} --heading {heading:.2} --pitch {pitch:.2} --sun-azimuth {azimuth:.2} --sun-elevation {elevation:.2}",
        site.latitude(),
        site.longitude()
    );
    let view = if look.view == View::Shaded {
        String::new()
    } else {
        format!(" --view {:?}", look.view).to_lowercase()
    };
    Ok(format!(
        "{} {flags}{view}",
        shlex::try_join(words.iter().map(String::as_str))?
    ))
}
