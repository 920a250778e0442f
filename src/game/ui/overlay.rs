//! Draws marks over the picture, at places on the Moon.
//!
//! Each place is projected through the viewpoint and painted on egui's background layer, under the
//! panels. Sizes are in points unless they say otherwise.

use super::theme::INK;
use bevy::math::{DQuat, DVec3};
use bevy_egui::egui::{self, Align2, Color32, Context, FontId, Pos2, Shape, Stroke, Vec2, vec2};
use lowgate::moon::{Ground, Viewpoint};
use lowgate_terrain::{RADIUS, cube};
use std::f64::consts::TAU;
use std::sync::Arc;

/// A place further than this many half-pictures from the middle is not drawn to.
const FARTHEST_PLACE: f32 = 20.0;

const OUTLINE: Color32 = Color32::from_black_alpha(225);
const OUTLINE_WIDTH: f32 = 3.2;
const LINE_WIDTH: f32 = 1.5;
const LABEL_SIZE: f32 = 13.0;
const LABEL_PADDING: f32 = 3.0;
const LABEL_CORNER_RADIUS: u8 = 3;
/// A name is lighter than a label, as there are many and the ground should show through.
const NAME_BACKING: Color32 = Color32::from_black_alpha(150);

/// As a share of the ring's distance.
const LEAST_RING_RADIUS: f64 = 0.012;
/// The spacing of the ground's samples, as a share of the ring's radius.
const RING_SAMPLE_SPACING: f64 = 0.3;
const DASHES: u32 = 8;
const STEPS_IN_DASH: u32 = 4;
const STEPS_IN_GAP: u32 = 2;
const STEPS_IN_RING: u32 = DASHES * (STEPS_IN_DASH + STEPS_IN_GAP);

/// A place nearer than this to the picture's edge gets an arrow, not a pin.
const PIN_MARGIN: f32 = 30.0;
/// Upward from the place.
const PIN_FOOT: Vec2 = vec2(0.0, 8.0);
const PIN_HEAD: Vec2 = vec2(0.0, 34.0);
const PIN_LABEL: Vec2 = vec2(0.0, 38.0);
/// The half-axes of the ellipse that arrows lie on, as shares of the picture.
const ARROW_ELLIPSE: Vec2 = vec2(0.27, 0.36);
const ARROW_LENGTH: f32 = 10.0;
const ARROW_HALF_WIDTH: f32 = 8.0;
const ARROW_LABEL_DISTANCE: f32 = 34.0;
/// A label stands on its place. This lowers it to be centred there.
const LABEL_CENTRING: Vec2 = vec2(0.0, 8.0);

/// The cabin's walls on either side of the window, in shares of the picture.
const CABIN_WALLS: [[Vec2; 3]; 2] = [
    [vec2(0.0, 0.12), vec2(0.36, 1.0), vec2(0.0, 1.0)],
    [vec2(1.0, 0.0), vec2(1.0, 1.0), vec2(0.8, 1.0)],
];
const WALL_COLOUR: Color32 = Color32::from_rgb(17, 19, 22);
const FRAME_COLOUR: Color32 = Color32::from_rgb(52, 56, 61);
const FRAME_WIDTH: f32 = 7.0;
const SCALE_DEGREES: u32 = 60;
const DEGREES_PER_TICK: usize = 5;
const DEGREES_PER_LABEL: u32 = 10;
/// Metres from the eye to the points that stand for the scale's directions.
const SCALE_DISTANCE: f64 = 100.0;
const HALF_TICK: Vec2 = vec2(5.0, 0.0);
const TICK_LABEL: Vec2 = vec2(22.0, 8.0);

/// A place's name, laid out and not yet written.
pub struct Name {
    pub area: egui::Rect,
    text: Arc<egui::Galley>,
}

pub struct Overlay<'a> {
    painter: egui::Painter,
    screen: egui::Rect,
    viewpoint: &'a Viewpoint,
}

impl<'a> Overlay<'a> {
    pub fn new(ctx: &Context, viewpoint: &'a Viewpoint) -> Self {
        Self {
            painter: ctx.layer_painter(egui::LayerId::background()),
            screen: ctx.viewport_rect(),
            viewpoint,
        }
    }

    /// Where a point of the Moon falls on the screen.
    pub fn place(&self, point: DVec3) -> Option<Pos2> {
        let projected = self.viewpoint.project(point)?;
        let is_near_picture = projected.length() < FARTHEST_PLACE;
        let from_centre = 0.5 * self.screen.size() * vec2(projected.x, -projected.y);
        is_near_picture.then_some(self.screen.center() + from_centre)
    }

    /// Outlined, so that it shows on sunlit ground and in shadow alike.
    pub fn stroke(&self, points: Vec<Pos2>, colour: Color32) {
        let outline = Stroke::new(OUTLINE_WIDTH, OUTLINE);
        self.painter.line(points.clone(), outline);
        self.painter.line(points, Stroke::new(LINE_WIDTH, colour));
    }

    fn label(&self, at: Pos2, text: &str, colour: Color32) {
        let painter = &self.painter;
        let font = FontId::proportional(LABEL_SIZE);
        let galley = painter.layout_no_wrap(text.into(), font, colour);
        let area = Align2::CENTER_BOTTOM.anchor_size(at, galley.size());
        painter.rect_filled(area.expand(LABEL_PADDING), LABEL_CORNER_RADIUS, OUTLINE);
        painter.galley(area.min, galley, colour);
    }

    /// Lays out a name centred on a point of the Moon, if all of it is in the picture.
    pub fn name_at(&self, point: DVec3, name: &str, colour: Color32) -> Option<Name> {
        let at = self.place(point).filter(|&at| self.screen.contains(at))?;
        let font = FontId::proportional(LABEL_SIZE);
        let text = self.painter.layout_no_wrap(name.into(), font, colour);
        let area = Align2::CENTER_CENTER.anchor_size(at, text.size());
        self.screen
            .contains_rect(area)
            .then_some(Name { area, text })
    }

    pub fn write(&self, Name { area, text }: Name) {
        let backing = area.expand(LABEL_PADDING);
        self.painter
            .rect_filled(backing, LABEL_CORNER_RADIUS, NAME_BACKING);
        self.painter.galley(area.min, text, INK);
    }

    /// A dashed ring that lies on the ground, never too small to see.
    pub fn ring(&self, ground: &Ground, centre: DVec3, radius: f64, colour: Color32) {
        let distance = centre.distance(self.viewpoint.position);
        let radius = radius.max(LEAST_RING_RADIUS * distance);
        for dash in 0..DASHES {
            let first = dash * (STEPS_IN_DASH + STEPS_IN_GAP);
            let points = (first..=first + STEPS_IN_DASH)
                .map(|step| self.place(point_of_ring(ground, centre, radius, step)))
                .collect();
            if let Some(points) = points {
                self.stroke(points, colour);
            }
        }
    }

    /// A pin over the place, or an arrow towards it from inside the edge of the picture.
    pub fn pointer(&self, point: DVec3, text: &str, colour: Color32) {
        let well_in_view = self.screen.shrink(PIN_MARGIN);
        match self.place(point) {
            Some(at) if well_in_view.contains(at) => self.pin(at, text, colour),
            _ => self.arrow(point, text, colour),
        }
    }

    fn pin(&self, at: Pos2, text: &str, colour: Color32) {
        self.stroke(vec![at - PIN_FOOT, at - PIN_HEAD], colour);
        self.label(at - PIN_LABEL, text, colour);
    }

    fn arrow(&self, point: DVec3, text: &str, colour: Color32) {
        let from_camera = self.viewpoint.rotation.inverse() * (point - self.viewpoint.position);
        let toward = vec2(from_camera.x as f32, -from_camera.y as f32).normalized();
        let tip = self.screen.center() + toward * self.screen.size() * ARROW_ELLIPSE;
        let base = tip - ARROW_LENGTH * toward;
        let barb = ARROW_HALF_WIDTH * toward.rot90();
        self.stroke(vec![base + barb, tip, base - barb], colour);
        let behind = tip - ARROW_LABEL_DISTANCE * toward;
        self.label(behind + LABEL_CENTRING, text, colour);
    }

    /// The commander's window, with the designator's scale of degrees below the nose.
    pub fn cockpit(&self, eye: DVec3, body: DQuat) {
        self.cabin_walls();
        self.designator_scale(eye, body);
    }

    fn cabin_walls(&self) {
        let frame = Stroke::new(FRAME_WIDTH, FRAME_COLOUR);
        for wall in CABIN_WALLS {
            let corners = wall.map(|share| self.screen.lerp_inside(share));
            let shape = Shape::convex_polygon(corners.into(), WALL_COLOUR, frame);
            self.painter.add(shape);
        }
    }

    fn designator_scale(&self, eye: DVec3, body: DQuat) {
        for degrees in (0..=SCALE_DEGREES).step_by(DEGREES_PER_TICK) {
            let (sin, cos) = f64::from(degrees).to_radians().sin_cos();
            let direction = body * DVec3::new(cos, 0.0, -sin);
            let Some(tick) = self.place(eye + direction * SCALE_DISTANCE) else {
                continue;
            };
            self.stroke(vec![tick - HALF_TICK, tick + HALF_TICK], INK);
            if degrees.is_multiple_of(DEGREES_PER_LABEL) {
                self.label(tick + TICK_LABEL, &degrees.to_string(), INK);
            }
        }
    }
}

fn point_of_ring(ground: &Ground, centre: DVec3, radius: f64, step: u32) -> DVec3 {
    let [u, v] = cube::tangents(centre.normalize());
    let angle = f64::from(step) * TAU / f64::from(STEPS_IN_RING);
    let (sin, cos) = angle.sin_cos();
    let spot = centre + (u * cos + v * sin) * radius;
    let height = ground.height(spot, RING_SAMPLE_SPACING * radius);
    spot.normalize() * (RADIUS + height)
}
