//! A small ray-traced picture of a simulation, for machines with no graphics adapter.

use crate::Simulation;
use crate::vehicle::Vehicle;
use glam::{DQuat, DVec3};
use lowgate_terrain::photometry::hapke;

/// A box about the centre of mass.
struct Part {
    centre: DVec3,
    rotation: DQuat,
    half: DVec3,
    colour: DVec3,
}

impl Part {
    fn bar(from: DVec3, to: DVec3, thickness: f64, colour: DVec3) -> Self {
        let rotation = DQuat::from_rotation_arc(DVec3::Z, (to - from).normalize_or(DVec3::Z));
        Self {
            centre: from.midpoint(to),
            rotation,
            half: 0.5 * DVec3::new(thickness, thickness, from.distance(to)),
            colour,
        }
    }

    /// Distance and normal.
    fn cast(&self, origin: DVec3, direction: DVec3) -> Option<(f64, DVec3)> {
        let (origin, direction) = (
            self.rotation.inverse() * (origin - self.centre),
            self.rotation.inverse() * direction,
        );
        let (near, far) = (
            (-self.half * direction.signum() - origin) / direction,
            (self.half * direction.signum() - origin) / direction,
        );
        let normal = DVec3::AXES[near.max_position()] * -direction.signum();
        (near.max_element() <= far.min_element() && near.max_element() > 0.0)
            .then(|| (near.max_element(), self.rotation * normal))
    }
}

fn parts(simulation: &Simulation) -> Vec<Part> {
    let (vehicle, state, gold, grey) = (
        simulation.setup().vehicle(),
        simulation.state(),
        DVec3::new(0.9, 0.6, 0.15),
        DVec3::splat(0.7),
    );
    let hull = vehicle.hull().iter().map(|block| Part {
        centre: block.centre,
        rotation: DQuat::IDENTITY,
        half: 0.5 * block.size,
        colour: if block.centre.z < 0.0 { gold } else { grey },
    });
    let gear = (0..4).map(|i| match vehicle {
        Vehicle::Lander(spec) => Part::bar(
            spec.pad(i, 0.0) * DVec3::new(0.4, 0.4, 0.2),
            spec.pad(i, state.stroke[i]),
            0.25,
            gold,
        ),
        Vehicle::Rover(spec) => {
            let (hub, across) = (
                spec.hub(i, state.stroke[i]),
                DVec3::Y * 0.5 * spec.wheel_width,
            );
            Part::bar(
                hub - across,
                hub + across,
                1.8 * spec.wheel_radius,
                DVec3::splat(0.25),
            )
        }
    });
    let base = DVec3::NEG_Z * 0.7 * vehicle.standing_height();
    let flame = (state.throttle > 0.0).then(|| {
        Part::bar(
            base,
            base - DVec3::Z * 5.0 * state.throttle,
            0.5,
            DVec3::new(2.0, 2.5, 4.0),
        )
    });
    hull.chain(gear).chain(flame).collect()
}

/// 8-bit RGB, first row on top, seen from the south-west of the vehicle.
pub fn picture(simulation: &mut Simulation, [width, height]: [usize; 2]) -> Vec<u8> {
    let (parts, state, frame, scenario) = (
        parts(simulation),
        *simulation.state(),
        *simulation.frame(),
        simulation.setup().scenario().clone(),
    );
    let distance = 4.0 + 6.0 * simulation.setup().vehicle().standing_height();
    let (centre, ground) = (frame.to_moon(state.position), simulation.ground());
    let site = lowgate_terrain::Site::beneath(centre);
    let (sun, ahead) = (
        site.toward(scenario.sun.azimuth, scenario.sun.elevation.max(20.0)),
        site.toward(35.0, -35.0),
    );
    let (eye, right) = (
        centre - ahead * distance - site.up() * 0.1 * distance,
        ahead.cross(site.up()).normalize(),
    );
    let to_body = (DQuat::from_mat3(&frame.site.axes()) * state.attitude).inverse();
    let vehicle = |from: DVec3, along: DVec3| {
        parts
            .iter()
            .filter_map(|part| {
                Some((
                    part.cast(to_body * (from - centre), to_body * along)?,
                    part.colour,
                ))
            })
            .min_by(|a, b| a.0.0.total_cmp(&b.0.0))
    };
    let pixels = (0..width * height).flat_map(|i| {
        let [x, y] = [
            (i % width) as f64 - 0.5 * width as f64,
            0.5 * height as f64 - (i / width) as f64,
        ]
        .map(|offset| 0.9 * offset / height as f64);
        let ray = (ahead + right * x + right.cross(ahead) * y).normalize();
        let colour = match vehicle(eye, ray) {
            Some(((_, normal), colour)) => {
                colour * (0.15 + 0.85 * normal.dot(to_body * sun).max(0.0))
            }
            None => ground
                .cast(eye, ray, 1e5, 0.01)
                .map_or(DVec3::ZERO, |range| {
                    let (spot, spacing) = (eye + ray * range, (0.01 * range).max(0.4));
                    let normal = if ground.gap(spot, spacing) > 0.08 + 0.002 * range {
                        (site.up() - ray).normalize()
                    } else {
                        ground.normal(spot, 0.5 * spacing, spacing)
                    };
                    let light = 9.0
                        * hapke(
                            1.0,
                            normal.dot(sun).max(1e-3),
                            normal.dot(-ray).max(0.05),
                            sun.dot(-ray),
                        );
                    let marked =
                        (frame.range(frame.to_local(spot), DVec3::ZERO) - 3.0).abs() < 0.15;
                    (if marked {
                        DVec3::new(0.2, 0.8, 1.0)
                    } else {
                        DVec3::splat(light)
                    }) * if vehicle(spot, sun).is_some() {
                        0.08
                    } else {
                        1.0
                    }
                }),
        };
        colour
            .to_array()
            .map(|channel| (255.0 * channel.powf(1.0 / 2.2)) as u8)
    });
    pixels.collect()
}
