//! Draws marks over the picture, at places on the Moon.
//!
//! Each place is projected through the viewpoint and painted on egui's background layer, under the
//! panels. Sizes are in points unless they say otherwise.

use super::theme::INK;
use crate::craft::Silhouette;
use bevy::math::DVec3;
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

/// A line on the ground is checked against the vehicle in steps of about this length.
const HIDING_STEP: f32 = 5.0;
const MOST_HIDING_STEPS: f32 = 16.0;
/// An arrowhead's length, as a share of its arrow's, and its half-width as a share of that.
const HEAD_SHARE: f32 = 0.28;
const HEAD_SPREAD: f32 = 0.45;
const ETCHED_WIDTH: f32 = 1.1;
const ETCHED_SHADOW: Color32 = Color32::from_black_alpha(110);

/// A place's name, laid out and not yet written.
pub struct Name {
    pub area: egui::Rect,
    text: Arc<egui::Galley>,
}

pub struct Overlay<'a> {
    painter: egui::Painter,
    screen: egui::Rect,
    viewpoint: &'a Viewpoint,
    /// Whether the vehicle stands between the eye and a point.
    is_hidden: Box<dyn Fn(DVec3) -> bool + 'a>,
}

impl<'a> Overlay<'a> {
    pub fn new(ctx: &Context, viewpoint: &'a Viewpoint) -> Self {
        Self {
            painter: ctx.layer_painter(egui::LayerId::background()),
            screen: ctx.viewport_rect(),
            viewpoint,
            is_hidden: Box::new(|_| false),
        }
    }

    /// Makes the marks on the ground pass behind the vehicle.
    pub fn behind(self, silhouette: &'a Silhouette) -> Self {
        let eye = self.viewpoint.position;
        let is_hidden = Box::new(move |point| silhouette.hides(eye, point));
        Self { is_hidden, ..self }
    }

    fn place_in_sight(&self, point: DVec3) -> Option<Pos2> {
        self.place(point).filter(|_| !(self.is_hidden)(point))
    }

    /// Whether the vehicle covers a place on the screen, for a mark that is as far off as `point`.
    fn is_covered(&self, at: Pos2, point: DVec3) -> bool {
        let from_centre = 2.0 * (at - self.screen.center()) / self.screen.size();
        let ray = self.viewpoint.ray([from_centre.x, -from_centre.y].into());
        let eye = self.viewpoint.position;
        (self.is_hidden)(eye + ray * eye.distance(point))
    }

    /// A line through points of the Moon, with gaps where it is hidden.
    fn stroke_in_sight(&self, points: &[DVec3], colour: Color32) {
        let mut places = Vec::new();
        for ends in points.windows(2) {
            let on_screen = self.place(ends[0]).zip(self.place(ends[1]));
            let length = on_screen.map_or(0.0, |(from, to)| from.distance(to));
            let steps = (length / HIDING_STEP).clamp(1.0, MOST_HIDING_STEPS) as u32;
            let along = |step| ends[0].lerp(ends[1], f64::from(step) / f64::from(steps));
            places.extend((0..steps).map(|step| self.place_in_sight(along(step))));
        }
        places.extend(points.last().map(|&last| self.place_in_sight(last)));
        for run in places.split(Option::is_none) {
            self.stroke(run.iter().flatten().copied().collect(), colour);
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

    /// Text that stands on a place of the screen, and the area that it takes.
    fn lay_out(&self, at: Pos2, text: &str, colour: Color32) -> (egui::Rect, Arc<egui::Galley>) {
        let font = FontId::proportional(LABEL_SIZE);
        let galley = self.painter.layout_no_wrap(text.into(), font, colour);
        (Align2::CENTER_BOTTOM.anchor_size(at, galley.size()), galley)
    }

    fn label(&self, area: egui::Rect, galley: Arc<egui::Galley>) {
        let backing = area.expand(LABEL_PADDING);
        self.painter
            .rect_filled(backing, LABEL_CORNER_RADIUS, OUTLINE);
        self.painter.galley(area.min, galley, INK);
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
            let points: Vec<_> = (first..=first + STEPS_IN_DASH)
                .map(|step| point_of_ring(ground, centre, radius, step))
                .collect();
            self.stroke_in_sight(&points, colour);
        }
    }

    /// A pin over the place, or an arrow towards it from inside the edge of the picture.
    pub fn pointer(&self, point: DVec3, text: &str, colour: Color32) {
        let well_in_view = self.screen.shrink(PIN_MARGIN);
        match self.place(point) {
            Some(at) if well_in_view.contains(at) => self.pin(at, point, text, colour),
            _ => self.arrow(point, text, colour),
        }
    }

    fn pin(&self, at: Pos2, point: DVec3, text: &str, colour: Color32) {
        let is_clear = |offset: Vec2| !self.is_covered(at - offset, point);
        if [PIN_FOOT, 0.5 * (PIN_FOOT + PIN_HEAD), PIN_HEAD]
            .into_iter()
            .all(is_clear)
        {
            self.stroke(vec![at - PIN_FOOT, at - PIN_HEAD], colour);
        }
        let (area, galley) = self.lay_out(at - PIN_LABEL, text, colour);
        let middle_line = [area.left_center(), area.center(), area.right_center()];
        if !middle_line.iter().any(|&it| self.is_covered(it, point)) {
            self.label(area, galley);
        }
    }

    fn arrow(&self, point: DVec3, text: &str, colour: Color32) {
        let from_camera = self.viewpoint.rotation.inverse() * (point - self.viewpoint.position);
        let toward = vec2(from_camera.x as f32, -from_camera.y as f32).normalized();
        let tip = self.screen.center() + toward * self.screen.size() * ARROW_ELLIPSE;
        let base = tip - ARROW_LENGTH * toward;
        let barb = ARROW_HALF_WIDTH * toward.rot90();
        self.stroke(vec![base + barb, tip, base - barb], colour);
        let behind = tip - ARROW_LABEL_DISTANCE * toward;
        let (area, galley) = self.lay_out(behind + LABEL_CENTRING, text, colour);
        self.label(area, galley);
    }

    /// An arrow from one point of the Moon to another.
    pub fn arrow_between(&self, tail: DVec3, tip: DVec3, colour: Color32) {
        let (Some(from), Some(to)) = (self.place_in_sight(tail), self.place_in_sight(tip)) else {
            return;
        };
        let back = HEAD_SHARE * (from - to);
        let barb = HEAD_SPREAD * back.rot90();
        self.stroke(vec![from, to], colour);
        self.stroke(vec![to + back + barb, to, to + back - barb], colour);
    }

    /// A thin line, as if it were cut in glass.
    pub fn etch(&self, from: DVec3, to: DVec3, colour: Color32) {
        if let (Some(from), Some(to)) = (self.place(from), self.place(to)) {
            let shadow = Stroke::new(2.0 * ETCHED_WIDTH, ETCHED_SHADOW);
            self.painter.line_segment([from, to], shadow);
            self.painter
                .line_segment([from, to], Stroke::new(ETCHED_WIDTH, colour));
        }
    }

    pub fn etch_text(&self, point: DVec3, text: &str, colour: Color32) {
        let Some(at) = self.place(point) else { return };
        for (shift, colour) in [(ETCHED_WIDTH, OUTLINE), (0.0, colour)] {
            let font = FontId::monospace(LABEL_SIZE);
            self.painter.text(
                at + Vec2::splat(shift),
                Align2::CENTER_CENTER,
                text,
                font,
                colour,
            );
        }
    }

    pub fn paint(&self, shape: Shape) {
        self.painter.add(shape);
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
