//! The small map: hillshade tinted by hazard, turned so that the nose points up.

use super::session::Session;
use crate::craft::Shown;
use crate::game::ui::Panels;
use crate::game::ui::theme::{CYAN, GOLD, INK, WELL, caption, panel};
use crate::moon::shading::{HazardMap, Survey};
use bevy::math::DVec3;
use bevy::prelude::*;
use bevy_egui::EguiContexts;
use bevy_egui::egui::{self, Align2, Color32, ColorImage, Sense, Stroke, TextureHandle, vec2};
use std::sync::Arc;

const SIDE: f32 = 170.0;
const METRES_ACROSS: f64 = 130.0;

fn paint(survey: &Survey) -> ColorImage {
    let pixel = |(hazard, shade): (&f32, &f32)| {
        let tint = if *hazard > 1.0 {
            [1.25, 0.45, 0.35]
        } else if *hazard > 0.75 {
            [1.1, 0.95, 0.55]
        } else {
            [0.75, 0.95, 1.05]
        };
        let [r, g, b] = tint.map(|channel| (channel * (330.0 * shade - 55.0)) as u8);
        Color32::from_rgb(r, g, b)
    };
    ColorImage::new(
        [survey.size; 2],
        survey
            .hazard
            .iter()
            .zip(&survey.hillshade)
            .map(pixel)
            .collect(),
    )
}

pub fn show(
    mut contexts: EguiContexts,
    map: Res<HazardMap>,
    session: Res<Session>,
    shown: Res<Shown>,
    panels: Res<Panels>,
    mut painted: Local<Option<(Arc<Survey>, TextureHandle)>>,
) -> Result {
    let (ctx, hidden) = (
        contexts.ctx_mut()?,
        panels.map_hidden || panels.debug || session.simulation.result().is_some(),
    );
    let (Some(survey), Some((middle, _)), Some(pose), false) =
        (&map.survey, map.wanted, &shown.0, hidden)
    else {
        return Ok(());
    };
    let current = painted.take().filter(|(old, _)| Arc::ptr_eq(old, survey));
    let texture = painted
        .insert(current.unwrap_or_else(|| {
            (
                survey.clone(),
                ctx.load_texture("map", paint(survey), egui::TextureOptions::LINEAR),
            )
        }))
        .1
        .id();
    let ahead = pose
        .heading()
        .reject_from(middle)
        .normalize_or(survey.site.north());
    let right = ahead.cross(middle.normalize());
    panel(ctx, "map", Align2::RIGHT_TOP, [0.0; 2], SIDE, |ui| {
        let (area, _) = ui.allocate_exact_size(vec2(SIDE, SIDE), Sense::hover());
        let (painter, scale) = (ui.painter_at(area), f64::from(SIDE) / METRES_ACROSS);
        let place = |point: DVec3| {
            area.center()
                + vec2(
                    ((point - middle).dot(right) * scale) as f32,
                    (-(point - middle).dot(ahead) * scale) as f32,
                )
        };
        let mut quad = egui::Mesh::with_texture(texture);
        for (u, v) in [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)] {
            let corner = survey.centre
                + (survey.site.east() * (u - 0.5) + survey.site.north() * (0.5 - v))
                    * survey.spacing
                    * survey.size as f64;
            quad.vertices.push(egui::epaint::Vertex {
                pos: place(corner),
                uv: egui::pos2(u as f32, v as f32),
                color: Color32::WHITE,
            });
        }
        quad.indices = vec![0, 1, 2, 0, 2, 3];
        painter.rect_filled(area, 0, WELL);
        painter.add(quad);
        let rings = [
            Some((DVec3::ZERO, GOLD)),
            (session.aim() != DVec3::ZERO).then_some((session.aim(), INK)),
            session.predicted_touchdown().map(|spot| (spot, CYAN)),
        ];
        for (spot, colour) in rings.into_iter().flatten() {
            let at = area.shrink(4.0).clamp(place(pose.frame.to_moon(spot)));
            painter.circle_stroke(at, 6.5, Stroke::new(3.5, Color32::BLACK));
            painter.circle_stroke(at, 6.5, Stroke::new(1.8, colour));
        }
        let own = area.shrink(7.0).clamp(place(pose.position()));
        painter.add(egui::Shape::convex_polygon(
            vec![
                own + vec2(0.0, -7.0),
                own + vec2(5.0, 5.0),
                own + vec2(-5.0, 5.0),
            ],
            Color32::WHITE,
            Stroke::new(1.0, Color32::BLACK),
        ));
        caption(ui, "130 m  ·  red is unsafe");
    });
    Ok(())
}
