//! The explorer's panels.

use super::lab::Lab;
use super::probe::{Explorer, Reading, Tool};
use super::shot_command::command_line;
use super::travel::go_to;
use crate::game::actions::Action;
use crate::game::camera::FreeCamera;
use crate::game::launch::Launch;
use crate::game::missions::Start;
use crate::game::notices::Notices;
use crate::game::screen::Screen;
use crate::game::store::{Settings, Stored};
use crate::game::ui::Panels;
use crate::game::ui::theme::{
    GOLD, button, caption, chart, choice, dim, main_button, metres, noted, panel,
};
use crate::moon::picking::focus;
use crate::moon::shading::Look;
use crate::moon::stage::{Stage, Viewpoint};
use bevy::prelude::*;
use bevy_egui::EguiContexts;
use bevy_egui::egui::{self, Align2, RichText, Ui};
use lowgate_terrain::{RADIUS, Site};

const WIDTH: f32 = 244.0;

fn place_name(site: &Site) -> String {
    let part = |degrees: f64, [positive, negative]: [char; 2]| {
        format!(
            "{:.4}°{}",
            degrees.abs(),
            if degrees < 0.0 { negative } else { positive }
        )
    };
    format!(
        "{}  {}",
        part(site.latitude(), ['N', 'S']),
        part(site.longitude(), ['E', 'W'])
    )
}

pub fn show(
    mut contexts: EguiContexts,
    (mut explorer, mut lab, mut panels, mut notices): (
        ResMut<Explorer>,
        ResMut<Lab>,
        ResMut<Panels>,
        ResMut<Notices>,
    ),
    (mut stage, mut camera, viewpoint, look): (
        ResMut<Stage>,
        ResMut<FreeCamera>,
        Res<Viewpoint>,
        Res<Look>,
    ),
    (launch, settings): (Res<Launch>, Res<Stored<Settings>>),
    mut orders: MessageWriter<Start>,
    mut screen: ResMut<NextState<Screen>>,
    mut destination: Local<String>,
) -> Result {
    let (ctx, here) = (contexts.ctx_mut()?, Site::beneath(viewpoint.position));
    panel(ctx, "explorer", Align2::LEFT_TOP, [0.0; 2], WIDTH, |ui| {
        ui.label(RichText::new("Explorer").size(19.0).color(GOLD));
        ui.label(format!(
            "{}\n{} up",
            place_name(&here),
            metres(stage.ground.clearance(viewpoint.position))
        ));
        ui.horizontal(|ui| {
            let field = noted(
                "Destination",
                ui.add(
                    egui::TextEdit::singleline(&mut *destination)
                        .hint_text("lat,lon or apollo15")
                        .desired_width(180.0),
                )
                .on_hover_text("Degrees north and east, or a site's name"),
            );
            if button(ui, "Go")
                || (field.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter)))
            {
                match destination.parse() {
                    Ok(site) => go_to(&site, &mut camera, &mut stage),
                    Err(error) => notices.problem(error.to_string()),
                }
            }
        });
        caption(ui, "A click will");
        ui.horizontal(|ui| {
            for (tool, text) in [
                (Tool::FlyDown, "Fly down"),
                (Tool::Profile, "Profile"),
                (Tool::Crater, "Dig"),
            ] {
                choice(ui, &mut explorer.tool, tool, text);
            }
        });
        caption(ui, "Sun");
        let mut bearing = here.bearing(stage.sun);
        ui.spacing_mut().slider_width = 108.0;
        let slider = |value, range, text: &str| {
            egui::Slider::new(value, range)
                .clamping(egui::SliderClamping::Edits)
                .custom_formatter(|degrees, _| format!("{degrees:.1}"))
                .text(text)
        };
        if ui
            .add(slider(&mut bearing.0, 0.0..=360.0, "bearing"))
            .changed()
            | ui.add(slider(&mut bearing.1, -10.0..=89.0, "height"))
                .changed()
        {
            stage.sun = here.toward(bearing.0, bearing.1);
        }
        ui.horizontal_wrapped(|ui| {
            if main_button(ui, "Land here") {
                orders.write(Start::LandAt(Site::beneath(focus(&mut stage, &viewpoint))));
            }
            if button(ui, "Drive here") {
                orders.write(Start::DriveAt(
                    Site::beneath(focus(&mut stage, &viewpoint)),
                    camera.bearing().0,
                ));
            }
            if button(ui, "To orbit") {
                camera.travel(&mut stage, &here, 3e6);
            }
            panels.screenshot_wanted |= button(ui, "Screenshot");
            if button(ui, "Copy command") {
                notices.report(
                    command_line(&launch, &mut stage, &viewpoint, &look)
                        .inspect(|line| ui.ctx().copy_text(line.clone()))
                        .map(|line| format!("Copied: {line}")),
                );
            }
            lab.open ^= button(ui, "Terrain lab");
            panels.debug ^= button(ui, "Debug views");
            if button(ui, "Menu") {
                screen.set(Screen::Menu);
            }
        });
        let keys = |actions: &[Action]| {
            actions
                .iter()
                .map(|&action| settings.value.label(action))
                .collect::<Vec<_>>()
                .join(" ")
        };
        ui.label(
            dim(format!(
                "Drag to spin or look, scroll to zoom.\n{} moves; {} climbs and dives.",
                keys(&[Action::Forward, Action::Left, Action::Back, Action::Right]),
                keys(&[Action::Up, Action::Down])
            ))
            .size(12.5),
        );
    });
    if let Some(reading) = &explorer.reading {
        panel(ctx, "reading", Align2::LEFT_BOTTOM, [0.0; 2], WIDTH, |ui| {
            describe(ui, reading)
        });
    }
    if let ([from, to], false, Tool::Profile) = (
        &explorer.ends[..],
        explorer.profile.is_empty(),
        explorer.tool,
    ) {
        let (heights, title) = (
            explorer
                .profile
                .iter()
                .map(|point| point.length() - RADIUS)
                .collect::<Vec<_>>(),
            format!("A to B, {}", metres(from.angle_between(*to) * RADIUS)),
        );
        panel(
            ctx,
            "profile",
            Align2::CENTER_BOTTOM,
            [0.0; 2],
            480.0,
            |ui| {
                chart(
                    ui,
                    &title,
                    &heights,
                    |height| format!("{height:.1} m"),
                    [480.0, 120.0],
                    None,
                )
            },
        );
    }
    Ok(())
}

fn describe(ui: &mut Ui, reading: &Reading) {
    caption(ui, "Under the cursor");
    ui.label(format!(
        "{}\nHeight {:.1} m\nSlope {:.1}° over {}",
        place_name(&reading.site),
        reading.height,
        reading.slope,
        metres(reading.baseline)
    ));
    ui.label(reading.crater.map_or(dim("No crater\n"), |crater| {
        let age = if crater.age < 1.0 {
            format!("{:.0} million", crater.age * 1000.0)
        } else {
            format!("{:.2} billion", crater.age)
        };
        RichText::new(format!(
            "Crater {} wide, {} deep,\n{age} years old",
            metres(crater.diameter),
            metres(crater.depth())
        ))
    }));
}
