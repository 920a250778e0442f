//! A rover's model, fitted to its file: an open car if its hull has two boxes, a robot if one.

use super::builder::*;
use super::part::Part;
use bevy::prelude::*;
use lowgate_sim::internal::RoverSpec;
use std::f32::consts::TAU;

pub fn parts(spec: &RoverSpec) -> Vec<(Part, Mesh)> {
    let body = Builder::mesh(|b| {
        for wheel in 0..4 {
            let hub = spec.hub(wheel, spec.sag()).as_vec3();
            for shift in [-0.18, 0.18] {
                b.tube(
                    Vec3::new(hub.x + shift, 0.4 * hub.y, hub.z + 0.12),
                    hub,
                    0.022,
                    ALUMINIUM,
                );
            }
        }
        if spec.hull.len() > 1 {
            car(b, spec)
        } else {
            robot(b, spec)
        }
    });
    let wheels = (0..4).map(|index| {
        (
            Part::Wheel(index),
            Builder::mesh(|b| wheel(b, spec.wheel_radius as f32, spec.wheel_width as f32)),
        )
    });
    wheels.chain([(Part::Body, body)]).collect()
}

fn wheel(b: &mut Builder, radius: f32, width: f32) {
    let tyre = [
        (-0.25, 0.62),
        (-0.5, 0.8),
        (-0.42, 0.95),
        (-0.2, 1.0),
        (0.2, 1.0),
        (0.42, 0.95),
        (0.5, 0.8),
        (0.25, 0.62),
    ];
    b.lathe(
        Vec3::ZERO,
        Vec3::Y,
        &tyre.map(|(along, out)| (along * width, out * radius)),
        DARK_METAL,
    );
    b.lathe(
        Vec3::ZERO,
        Vec3::Y,
        &[
            (-0.4, 0.0),
            (-0.38, 0.2),
            (-0.12, 0.3),
            (-0.25, 0.62),
            (0.25, 0.62),
            (0.12, 0.3),
            (0.38, 0.2),
            (0.4, 0.0),
        ]
        .map(|(along, out)| (along * width, out * radius)),
        ALUMINIUM,
    );
    for cleat in 0..22 {
        let at = |ahead: f32, y: f32| {
            Quat::from_rotation_y(TAU * (cleat as f32 + ahead) / 22.0)
                * Vec3::new(0.99 * radius, y * width, 0.0)
        };
        [-0.34, 0.34]
            .into_iter()
            .for_each(|side| b.tube(at(0.0, side), at(0.7, 0.0), 0.012, ALUMINIUM));
    }
}

fn car(b: &mut Builder, spec: &RoverSpec) {
    let (deck, size) = (spec.hull[0].centre.as_vec3(), spec.hull[0].size.as_vec3());
    let at = |x: f32, y: f32, z: f32| deck + Vec3::new(x * size.x, y * size.y, z);
    b.block(deck, size.with_z(0.09), ALUMINIUM);
    b.block(at(0.36, 0.0, 0.19), Vec3::new(0.6, 0.85, 0.28), GOLD_FOIL);
    b.block(at(0.36, 0.0, 0.34), Vec3::new(0.5, 0.7, 0.02), WHITE);
    b.block(at(-0.38, 0.0, 0.3), Vec3::new(0.42, 0.95, 0.5), SILVER_FOIL);
    b.block(at(-0.47, 0.15, 0.5), Vec3::new(0.14, 0.4, 0.5), WHITE);
    b.tube(at(0.16, 0.0, 0.0), at(0.14, 0.0, 0.55), 0.03, ALUMINIUM);
    b.block(at(0.14, 0.0, 0.62), Vec3::new(0.12, 0.36, 0.3), BLACK);
    b.tube(at(0.47, 0.25, 0.0), at(0.47, 0.25, 1.35), 0.02, ALUMINIUM);
    b.dish(
        at(0.47, 0.25, 1.35),
        Vec3::new(-0.25, 0.1, 1.0),
        0.46,
        GOLD_FOIL,
    );
    b.tube(
        at(0.48, -0.22, 0.0),
        at(0.48, -0.22, 0.65),
        0.025,
        ALUMINIUM,
    );
    b.block(at(0.48, -0.22, 0.72), Vec3::new(0.3, 0.14, 0.14), GOLD_FOIL);
    for side in [-0.25, 0.25] {
        b.block(at(-0.05, side, 0.26), Vec3::new(0.48, 0.5, 0.04), PANEL);
        for strap in 0..4 {
            b.block(
                at(-0.14, side, 0.36 + 0.12 * strap as f32),
                Vec3::new(0.015, 0.5, 0.08),
                WHITE,
            );
        }
        [-0.2, 0.2].into_iter().for_each(|edge| {
            b.tube(
                at(-0.13, side + edge, 0.0),
                at(-0.145, side + edge, 0.8),
                0.016,
                ALUMINIUM,
            )
        });
    }
    for hub in (0..4).map(|wheel| spec.hub(wheel, spec.sag()).as_vec3()) {
        let (radius, half) = (
            spec.wheel_radius as f32 + 0.14,
            0.62 * spec.wheel_width as f32,
        );
        let section = |step: i32| {
            [(0.0, -half), (0.0, half), (0.02, half), (0.02, -half)]
                .map(|(thick, y)| {
                    hub + Quat::from_rotation_y(0.27 * step as f32)
                        * Vec3::new(0.0, y, radius + thick)
                })
                .to_vec()
        };
        b.loft(&(-5..=4).map(section).collect::<Vec<_>>(), &[ORANGE]);
    }
}

fn robot(b: &mut Builder, spec: &RoverSpec) {
    let (centre, size) = (spec.hull[0].centre.as_vec3(), spec.hull[0].size.as_vec3());
    b.block(centre, size, GOLD_FOIL);
    b.block(
        centre + Vec3::Z * 0.5 * size.z,
        size.with_z(0.04) * 1.05,
        WHITE,
    );
    for side in [Vec3::Y, Vec3::NEG_Y, Vec3::NEG_X] {
        b.block(
            centre + 0.51 * side * size,
            0.88 * size * (1.0 - side.abs()) + 0.02,
            GLASS,
        );
    }
    let (foot, head) = (
        centre + size * Vec3::new(0.35, 0.0, 0.5),
        centre + size * Vec3::new(0.35, 0.0, 1.2),
    );
    b.tube(foot, head, 0.04 * size.z, WHITE);
    b.block(head, size * Vec3::new(0.14, 0.45, 0.13), WHITE);
    b.dish(
        centre + size * Vec3::new(-0.2, 0.2, 0.62),
        Vec3::new(-0.4, 0.2, 1.0),
        0.22 * size.x,
        ALUMINIUM,
    );
}
