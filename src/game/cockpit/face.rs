//! The flat face of the instrument panel: shapes are gathered on it, and then laid into the cabin.
//!
//! Places on it are in points, right and down from its top left corner.

use crate::craft::Seat;
use crate::game::ui::Overlay;
use bevy::math::DVec3;
use bevy_egui::egui::epaint::{ClippedShape, Primitive};
use bevy_egui::egui::{Align2, Color32, Context, FontId, Pos2, Rect, Shape, Stroke, Vec2, vec2};

pub const SIZE: Vec2 = vec2(396.0, 624.0);
/// The top left corner, in metres ahead of, left of and above the pilot's eye.
const CORNER: DVec3 = DVec3::new(0.447, -0.2115, 0.252);
const METRES_PER_POINT: f64 = 0.36 / SIZE.x as f64;

pub const PLATE: Color32 = Color32::from_rgb(72, 75, 78);
pub const BEZEL: Color32 = Color32::from_rgb(38, 39, 41);
pub const WELL: Color32 = Color32::from_rgb(10, 11, 12);
pub const PAINT: Color32 = Color32::from_rgb(226, 232, 220);
pub const GLOW: Color32 = Color32::from_rgb(110, 255, 170);
pub const NEEDLE: Color32 = Color32::from_rgb(255, 190, 60);
pub const ALARM: Color32 = Color32::from_rgb(255, 84, 56);

const BEZEL_WIDTH: f32 = 4.0;
const NAME_SIZE: f32 = 11.5;
const NAME_GAP: f32 = 7.0;

pub struct Face<'a> {
    ctx: &'a Context,
    shapes: Vec<Shape>,
}

impl<'a> Face<'a> {
    pub fn new(ctx: &'a Context) -> Self {
        let shapes = Vec::new();
        Self { ctx, shapes }
    }

    pub fn add(&mut self, shape: Shape) {
        self.shapes.push(shape);
    }

    pub fn fill(&mut self, area: Rect, colour: Color32) {
        self.add(Shape::rect_filled(area, 2, colour));
    }

    pub fn line(&mut self, from: Pos2, to: Pos2, width: f32, colour: Color32) {
        self.add(Shape::line_segment([from, to], Stroke::new(width, colour)));
    }

    pub fn text(&mut self, at: Pos2, anchor: Align2, text: &str, size: f32, colour: Color32) {
        let font = FontId::monospace(size);
        let ctx = self.ctx;
        self.add(ctx.fonts_mut(|fonts| Shape::text(fonts, at, anchor, text, font, colour)));
    }

    /// The dark opening of an instrument, with its name painted above.
    pub fn window(&mut self, area: Rect, name: &str) {
        self.fill(area.expand(BEZEL_WIDTH), BEZEL);
        self.fill(area, WELL);
        let above = area.center_top() - vec2(0.0, NAME_GAP);
        self.text(above, Align2::CENTER_BOTTOM, name, NAME_SIZE, PAINT);
    }

    /// Paints the face where the pilot sees it. Nothing is painted if part of it is behind the eye.
    pub fn lay_onto(self, overlay: &Overlay, seat: &Seat) {
        let on_screen = |at: Pos2| {
            let across = DVec3::new(0.0, at.x.into(), at.y.into()) * METRES_PER_POINT;
            overlay.place(seat.eye + seat.rotation * (CORNER - across))
        };
        let whole = Rect::from_min_size(Pos2::ZERO, SIZE);
        if [
            whole.left_top(),
            whole.right_top(),
            whole.left_bottom(),
            whole.right_bottom(),
        ]
        .into_iter()
        .any(|corner| on_screen(corner).is_none())
        {
            return;
        }
        let clip_rect = Rect::EVERYTHING;
        let shapes = self.shapes.into_iter();
        let shapes = shapes.map(|shape| ClippedShape { clip_rect, shape });
        for flat in self
            .ctx
            .tessellate(shapes.collect(), self.ctx.pixels_per_point())
        {
            if let Primitive::Mesh(mut mesh) = flat.primitive {
                for vertex in &mut mesh.vertices {
                    vertex.pos = on_screen(vertex.pos).unwrap_or_default();
                }
                overlay.paint(Shape::mesh(mesh));
            }
        }
    }
}
