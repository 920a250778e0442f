//! The rover's map of what it has seen, and the cheapest way across it (A*).

use crate::HeightMap;
use crate::rover::RoverSpec;
use glam::{DVec2, IVec2};
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

const CELL: f64 = 0.9;
/// The cost of a metre of ground not yet seen, and of ground that cannot be crossed. The second is
/// finite, so that a rover that finds itself on such ground still has a way out.
const UNKNOWN: f32 = 1.6;
const BLOCKED: f32 = 150.0;
/// The search looks no further than this, in cells; the rest is guessed.
const HORIZON: i32 = 45;

#[derive(Default)]
pub(super) struct Route {
    costs: HashMap<IVec2, f32>,
    /// Where the rover has been stuck, whatever the map says.
    traps: Vec<DVec2>,
}

fn cell_of(place: DVec2) -> IVec2 {
    (place / CELL).round().as_ivec2()
}

impl Route {
    pub fn avoid(&mut self, place: DVec2) {
        self.traps.push(place);
    }

    /// Scores the ground in a height map taken at `centre`.
    pub fn learn(&mut self, map: &HeightMap, centre: DVec2, spec: &RoverSpec) {
        let (size, middle) = (map.size as i32, 0.5 * (map.size as f64 - 1.0));
        let at = |p: IVec2| {
            f64::from(
                map.heights[(p.y.clamp(0, size - 1) * size + p.x.clamp(0, size - 1)) as usize],
            )
        };
        let samples = |metres: f64| (metres / map.spacing).round().max(1.0) as i32;
        let (near, half_width) = (samples(0.6), samples(0.5 * spec.track + 0.7));
        let all = || (0..size * size).map(|i| IVec2::new(i % size, i / size));
        // A step is what stands above the line between its neighbours, which a slope does not.
        let steps: Vec<f64> = all()
            .map(|p| {
                [IVec2::X, IVec2::Y].iter().fold(0.0, |most, &axis| {
                    (at(p) - 0.5 * (at(p + axis * near) + at(p - axis * near))).max(most)
                })
            })
            .collect();
        let inside = size - half_width;
        for p in all().filter(|p| {
            p.min_element() >= half_width
                && p.max_element() < inside
                && p.x % 2 == 0
                && p.y % 2 == 0
        }) {
            let around = (-half_width..=half_width)
                .flat_map(|j| (-half_width..=half_width).map(move |i| IVec2::new(i, j)))
                .filter(|d| d.length_squared() <= half_width * half_width);
            let step = around.fold(0.0, |most, d| {
                steps[((p.y + d.y) * size + p.x + d.x) as usize].max(most)
            });
            let rise = DVec2::from(
                [IVec2::X, IVec2::Y]
                    .map(|axis| at(p + axis * half_width) - at(p - axis * half_width)),
            )
            .length();
            let slope = rise
                .atan2(2.0 * f64::from(half_width) * map.spacing)
                .to_degrees();
            let risk = (step / (0.8 * spec.max_step)).max(slope / spec.max_slope) as f32;
            let place =
                centre + DVec2::new(f64::from(p.x) - middle, middle - f64::from(p.y)) * map.spacing;
            self.costs.insert(
                cell_of(place),
                if risk > 1.0 {
                    BLOCKED
                } else {
                    1.0 + 4.0 * risk * risk * risk
                },
            );
        }
    }

    fn cost(&self, cell: IVec2) -> f32 {
        let trapped = self
            .traps
            .iter()
            .any(|trap| trap.distance(cell.as_dvec2() * CELL) < 1.6);
        if trapped {
            BLOCKED
        } else {
            self.costs.get(&cell).copied().unwrap_or(UNKNOWN)
        }
    }

    /// The dearest ground on the straight line between two places.
    pub fn worst_between(&self, from: DVec2, to: DVec2) -> f32 {
        (1..=6)
            .map(|i| self.cost(cell_of(from.lerp(to, f64::from(i) / 6.0))))
            .fold(0.0, f32::max)
    }

    pub fn plan(&self, from: DVec2, to: DVec2) -> Vec<DVec2> {
        let (start, goal) = (cell_of(from), cell_of(to));
        let mut best = HashMap::from([(start, (0.0, start))]);
        // Positive floats order as their bits do.
        let (mut open, mut end) = (BinaryHeap::from([Reverse((0, start.to_array()))]), start);
        while let Some(Reverse((_, cell))) = open.pop() {
            end = IVec2::from(cell);
            if end == goal || end.chebyshev_distance(start) >= HORIZON as u32 {
                break;
            }
            let spent = best[&end].0;
            for step in (0..9)
                .map(|i| IVec2::new(i % 3 - 1, i / 3 - 1))
                .filter(|&step| step != IVec2::ZERO)
            {
                let (next, total) = (
                    end + step,
                    spent + step.as_vec2().length() * self.cost(end + step),
                );
                if best.get(&next).is_none_or(|known| total < known.0) {
                    best.insert(next, (total, end));
                    open.push(Reverse((
                        (total + UNKNOWN * (goal - next).as_vec2().length()).to_bits(),
                        next.to_array(),
                    )));
                }
            }
        }
        let mut path: Vec<_> =
            std::iter::successors(Some(end), |cell| (*cell != start).then(|| best[cell].1))
                .map(|cell| cell.as_dvec2() * CELL)
                .collect();
        path.reverse();
        path
    }
}
