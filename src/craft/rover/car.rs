//! An open two-seater like Apollo's, laid out on the first box of the rover's hull.

use crate::craft::builder::*;
use crate::craft::wheels::resting_hub;
use bevy::prelude::*;
use lowgate_sim::parts::{Design, Wheel};

struct Deck {
    centre: Vec3,
    size: Vec3,
}

impl Deck {
    /// `ahead` and `left` are shares of the deck's size, and `up` is in metres.
    fn at(&self, ahead: f32, left: f32, up: f32) -> Vec3 {
        self.centre + Vec3::new(ahead * self.size.x, left * self.size.y, up)
    }
}

pub fn build(model: &mut Builder, design: &Design) {
    let deck = Deck {
        centre: design.hull[0].centre.as_vec3(),
        size: design.hull[0].size.as_vec3(),
    };
    model.block(deck.centre, deck.size.with_z(0.09), ALUMINIUM);
    batteries(model, &deck);
    cargo(model, &deck);
    console(model, &deck);
    antenna(model, &deck);
    camera(model, &deck);
    for side in [-0.25, 0.25] {
        seat(model, &deck, side);
    }
    for wheel in &design.wheels {
        fender(model, wheel, resting_hub(design, wheel));
    }
}

fn batteries(model: &mut Builder, deck: &Deck) {
    let case = deck.at(0.36, 0.0, 0.19);
    let lid = deck.at(0.36, 0.0, 0.34);
    model.block(case, Vec3::new(0.6, 0.85, 0.28), GOLD_FOIL);
    model.block(lid, Vec3::new(0.5, 0.7, 0.02), WHITE);
}

fn cargo(model: &mut Builder, deck: &Deck) {
    let pallet = deck.at(-0.38, 0.0, 0.3);
    let bag = deck.at(-0.47, 0.15, 0.5);
    model.block(pallet, Vec3::new(0.42, 0.95, 0.5), SILVER_FOIL);
    model.block(bag, Vec3::new(0.14, 0.4, 0.5), WHITE);
}

fn console(model: &mut Builder, deck: &Deck) {
    let foot = deck.at(0.16, 0.0, 0.0);
    let head = deck.at(0.14, 0.0, 0.55);
    model.tube(foot, head, 0.03, ALUMINIUM);
    model.block(deck.at(0.14, 0.0, 0.62), Vec3::new(0.12, 0.36, 0.3), BLACK);
}

fn antenna(model: &mut Builder, deck: &Deck) {
    let foot = deck.at(0.47, 0.25, 0.0);
    let head = deck.at(0.47, 0.25, 1.35);
    model.tube(foot, head, 0.02, ALUMINIUM);
    model.dish(head, Vec3::new(-0.25, 0.1, 1.0), 0.46, GOLD_FOIL);
}

fn camera(model: &mut Builder, deck: &Deck) {
    let foot = deck.at(0.48, -0.22, 0.0);
    let head = deck.at(0.48, -0.22, 0.65);
    let housing = deck.at(0.48, -0.22, 0.72);
    model.tube(foot, head, 0.025, ALUMINIUM);
    model.block(housing, Vec3::new(0.3, 0.14, 0.14), GOLD_FOIL);
}

fn seat(model: &mut Builder, deck: &Deck, side: f32) {
    let pan = deck.at(-0.05, side, 0.26);
    model.block(pan, Vec3::new(0.48, 0.5, 0.04), PANEL);
    for strap in 0..4 {
        let centre = deck.at(-0.14, side, 0.36 + 0.12 * strap as f32);
        model.block(centre, Vec3::new(0.015, 0.5, 0.08), WHITE);
    }
    for edge in [-0.2, 0.2] {
        let foot = deck.at(-0.13, side + edge, 0.0);
        let head = deck.at(-0.145, side + edge, 0.8);
        model.tube(foot, head, 0.016, ALUMINIUM);
    }
}

fn fender(model: &mut Builder, wheel: &Wheel, hub: Vec3) {
    let radius = wheel.radius as f32 + 0.14;
    let half = 0.62 * wheel.width as f32;
    let outline = [(0.0, -half), (0.0, half), (0.02, half), (0.02, -half)];
    let section = |step: i32| {
        let turn = Quat::from_rotation_y(0.27 * step as f32);
        outline
            .map(|(out, y)| hub + turn * Vec3::new(0.0, y, radius + out))
            .to_vec()
    };
    let sections: Vec<_> = (-5..=4).map(section).collect();
    model.loft(&sections, &[ORANGE]);
}
