//! The small map: hillshade tinted by hazard, turned so that the nose points up.
//!
//! Each survey is painted into a texture once. In each frame that texture is drawn on a quad whose
//! corners are placed like any other point on the map, which turns and slides it.

use super::prediction;
use super::session::Session;
use crate::craft::{Cockpit, Pose, Shown};
use crate::game::ui::Panels;
use crate::game::ui::theme::{CYAN, GOLD, INK, WELL, caption, panel};
use crate::main_camera::OfMainCamera;
use bevy::math::DVec3;
use bevy::prelude::*;
use bevy_egui::EguiContexts;
use bevy_egui::egui::{
    self, Align2, Color32, ColorImage, Context, Painter, Pos2, Sense, Stroke, TextureHandle,
    TextureId, vec2,
};
use lowgate::moon::{HazardMap, Survey};
use std::sync::Arc;

const METRES_ACROSS: f64 = 130.0;

/// Sizes in points.
const SIDE: f32 = 170.0;
const RING_RADIUS: f32 = 6.5;
const RING_WIDTH: f32 = 1.8;
const RING_OUTLINE_WIDTH: f32 = 3.5;
const ARROW_OUTLINE_WIDTH: f32 = 1.0;
const ARROW_CORNERS: [egui::Vec2; 3] = [vec2(0.0, -7.0), vec2(5.0, 5.0), vec2(-5.0, 5.0)];
/// What lies off the map is drawn this many points inside its edge.
const RING_MARGIN: f32 = 4.0;
const ARROW_MARGIN: f32 = 7.0;

/// The hazard above which ground is marginal, and unsafe.
const MARGINAL: f32 = 0.75;
const UNSAFE: f32 = 1.0;
/// Factors on red, green and blue.
const SAFE_TINT: [f32; 3] = [0.75, 0.95, 1.05];
const MARGINAL_TINT: [f32; 3] = [1.1, 0.95, 0.55];
const UNSAFE_TINT: [f32; 3] = [1.25, 0.45, 0.35];
/// These stretch the hillshade's contrast, in levels of an 8-bit colour.
const SHADE_GAIN: f32 = 330.0;
const SHADE_OFFSET: f32 = 55.0;

/// A survey, and the texture that was painted from it.
pub struct Painted {
    survey: Arc<Survey>,
    texture: TextureHandle,
}

pub fn show(
    mut contexts: EguiContexts,
    map: OfMainCamera<&HazardMap>,
    session: Res<Session>,
    shown: Res<Shown>,
    panels: Res<Panels>,
    cockpit: Res<Cockpit>,
    mut painted: Local<Option<Painted>>,
) -> Result {
    let ctx = contexts.ctx_mut()?;
    // The debug panel and the cockpit's instruments take the same corner.
    let is_corner_taken = panels.debug || cockpit.0.is_some();
    if panels.map_hidden || is_corner_taken || session.has_verdict() {
        return Ok(());
    }
    let Some(survey) = map.survey() else {
        return Ok(());
    };
    let Some(middle) = map.wanted.map(|area| area.centre) else {
        return Ok(());
    };
    let Some(pose) = &shown.0 else {
        return Ok(());
    };
    let texture = texture_of(ctx, survey, &mut painted);
    let ahead = pose
        .heading()
        .reject_from(middle)
        .normalize_or(survey.site.north());
    let right = ahead.cross(middle.normalize());
    panel(ctx, "map", Align2::RIGHT_TOP, [0.0; 2], SIDE, |ui| {
        let (area, _) = ui.allocate_exact_size(vec2(SIDE, SIDE), Sense::hover());
        let canvas = Canvas {
            painter: ui.painter_at(area),
            area,
            middle,
            ahead,
            right,
        };
        canvas.ground(survey, texture);
        draw_marks(&canvas, &session, pose);
        caption(ui, &format!("{METRES_ACROSS} m  ·  red is unsafe"));
    });
    Ok(())
}

fn draw_marks(canvas: &Canvas, session: &Session, pose: &Pose) {
    let frame = &pose.frame;
    let target = DVec3::ZERO;
    canvas.ring(frame.to_moon(target), GOLD);
    if let Some(marker) = session.diverted_aim() {
        canvas.ring(frame.to_moon(marker), INK);
    }
    if let Some(touchdown) = prediction::touchdown(session) {
        canvas.ring(frame.to_moon(touchdown), CYAN);
    }
    canvas.arrow(pose.position());
}

/// The map's square on the screen, and how it lies on the Moon. Points are in the Moon's frame.
struct Canvas {
    painter: Painter,
    area: egui::Rect,
    middle: DVec3,
    ahead: DVec3,
    right: DVec3,
}

impl Canvas {
    fn place(&self, point: DVec3) -> Pos2 {
        let points_per_metre = f64::from(SIDE) / METRES_ACROSS;
        let offset = point - self.middle;
        let across = offset.dot(self.right) * points_per_metre;
        let down = -offset.dot(self.ahead) * points_per_metre;
        self.area.center() + vec2(across as f32, down as f32)
    }

    fn ground(&self, survey: &Survey, texture: TextureId) {
        let mut quad = egui::Mesh::with_texture(texture);
        for (u, v) in [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)] {
            let outward = survey.site.east() * (u - 0.5) + survey.site.north() * (0.5 - v);
            let corner = survey.centre + outward * survey.spacing * survey.size as f64;
            quad.vertices.push(egui::epaint::Vertex {
                pos: self.place(corner),
                uv: egui::pos2(u as f32, v as f32),
                color: Color32::WHITE,
            });
        }
        quad.indices = vec![0, 1, 2, 0, 2, 3];
        self.painter.rect_filled(self.area, 0, WELL);
        self.painter.add(quad);
    }

    fn ring(&self, point: DVec3, colour: Color32) {
        let centre = self.area.shrink(RING_MARGIN).clamp(self.place(point));
        let outline = Stroke::new(RING_OUTLINE_WIDTH, Color32::BLACK);
        let line = Stroke::new(RING_WIDTH, colour);
        self.painter.circle_stroke(centre, RING_RADIUS, outline);
        self.painter.circle_stroke(centre, RING_RADIUS, line);
    }

    fn arrow(&self, point: DVec3) {
        let centre = self.area.shrink(ARROW_MARGIN).clamp(self.place(point));
        let corners = ARROW_CORNERS.map(|corner| centre + corner).to_vec();
        let outline = Stroke::new(ARROW_OUTLINE_WIDTH, Color32::BLACK);
        let arrow = egui::Shape::convex_polygon(corners, Color32::WHITE, outline);
        self.painter.add(arrow);
    }
}

/// Paints the survey, unless it is the one that was painted last.
fn texture_of(ctx: &Context, survey: &Arc<Survey>, painted: &mut Option<Painted>) -> TextureId {
    painted.take_if(|old| !Arc::ptr_eq(&old.survey, survey));
    let current = painted.get_or_insert_with(|| Painted {
        survey: survey.clone(),
        texture: ctx.load_texture("map", paint(survey), egui::TextureOptions::LINEAR),
    });
    current.texture.id()
}

fn paint(survey: &Survey) -> ColorImage {
    let cells = survey.hazard.iter().zip(&survey.hillshade);
    let pixels = cells
        .map(|(&hazard, &shade)| pixel(hazard, shade))
        .collect();
    ColorImage::new([survey.size; 2], pixels)
}

fn pixel(hazard: f32, shade: f32) -> Color32 {
    let tint = if hazard > UNSAFE {
        UNSAFE_TINT
    } else if hazard > MARGINAL {
        MARGINAL_TINT
    } else {
        SAFE_TINT
    };
    let brightness = SHADE_GAIN * shade - SHADE_OFFSET;
    let [red, green, blue] = tint.map(|factor| (factor * brightness) as u8);
    Color32::from_rgb(red, green, blue)
}
