//! Draws marks over the picture, at places on the Moon.

use super::theme::INK;
use crate::moon::stage::{Stage, Viewpoint};
use bevy::math::DVec3;
use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Color32, Context, FontId, Pos2, Shape, Stroke, vec2};
use lowgate_terrain::{RADIUS, cube};

const OUTLINE: Color32 = Color32::from_black_alpha(225);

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

    pub fn place(&self, point: DVec3) -> Option<Pos2> {
        self.viewpoint
            .project(point)
            .filter(|at| at.length() < 20.0)
            .map(|at| self.screen.center() + 0.5 * self.screen.size() * vec2(at.x, -at.y))
    }

    /// Outlined, so that it shows on sunlit ground and in shadow alike.
    pub fn stroke(&self, points: Vec<Pos2>, colour: Color32) {
        self.painter.line(points.clone(), Stroke::new(3.2, OUTLINE));
        self.painter.line(points, Stroke::new(1.5, colour));
    }

    fn label(&self, at: Pos2, text: &str, colour: Color32) {
        let galley = self
            .painter
            .layout_no_wrap(text.into(), FontId::proportional(13.0), colour);
        let area = Align2::CENTER_BOTTOM.anchor_size(at, galley.size());
        self.painter.rect_filled(area.expand(3.0), 3, OUTLINE);
        self.painter.galley(area.min, galley, colour);
    }

    /// A dashed ring that lies on the ground, never too small to see.
    pub fn ring(&self, stage: &mut Stage, centre: DVec3, radius: f64, colour: Color32) {
        let ([u, v], radius) = (
            cube::tangents(centre.normalize()),
            radius.max(0.012 * centre.distance(self.viewpoint.position)),
        );
        let mut point = |step: u32| {
            let (sin, cos) = (f64::from(step) * std::f64::consts::TAU / 48.0).sin_cos();
            let spot = centre + (u * cos + v * sin) * radius;
            self.place(spot.normalize() * (RADIUS + stage.ground.height(spot, 0.3 * radius)))
        };
        for dash in 0..8 {
            (0..=4)
                .map(|step| point(6 * dash + step))
                .collect::<Option<Vec<_>>>()
                .into_iter()
                .for_each(|points| self.stroke(points, colour));
        }
    }

    /// A pin over the place, or an arrow towards it from inside the edge of the picture.
    pub fn pointer(&self, point: DVec3, text: &str, colour: Color32) {
        match self
            .place(point)
            .filter(|&at| self.screen.shrink(30.0).contains(at))
        {
            Some(at) => {
                self.stroke(vec![at - vec2(0.0, 8.0), at - vec2(0.0, 34.0)], colour);
                self.label(at - vec2(0.0, 38.0), text, colour);
            }
            None => {
                let local = self.viewpoint.rotation.inverse() * (point - self.viewpoint.position);
                let toward = vec2(local.x as f32, -local.y as f32).normalized();
                let tip = self.screen.center() + toward * self.screen.size() * vec2(0.27, 0.36);
                self.stroke(
                    vec![
                        tip - 10.0 * toward + 8.0 * toward.rot90(),
                        tip,
                        tip - 10.0 * toward - 8.0 * toward.rot90(),
                    ],
                    colour,
                );
                self.label(tip - 34.0 * toward + vec2(0.0, 8.0), text, colour);
            }
        }
    }

    /// The commander's window, with the designator's scale of degrees below the nose.
    pub fn cockpit(&self, eye: DVec3, body: bevy::math::DQuat) {
        let at = |x: f32, y: f32| self.screen.lerp_inside(vec2(x, y));
        for corners in [
            [at(0.0, 0.12), at(0.36, 1.0), at(0.0, 1.0)],
            [at(1.0, 0.0), at(1.0, 1.0), at(0.8, 1.0)],
        ] {
            self.painter.add(Shape::convex_polygon(
                corners.into(),
                Color32::from_rgb(17, 19, 22),
                Stroke::new(7.0, Color32::from_rgb(52, 56, 61)),
            ));
        }
        for degrees in (0..=60).step_by(5) {
            let (sin, cos) = f64::from(degrees).to_radians().sin_cos();
            let Some(tick) = self.place(eye + body * DVec3::new(cos, 0.0, -sin) * 100.0) else {
                continue;
            };
            self.stroke(vec![tick - vec2(5.0, 0.0), tick + vec2(5.0, 0.0)], INK);
            if degrees % 10 == 0 {
                self.label(tick + vec2(22.0, 8.0), &degrees.to_string(), INK);
            }
        }
    }
}
