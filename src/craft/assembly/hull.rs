//! The pieces of a hull, and the struts that join other parts to them.

use crate::craft::solids::{Builder, Finish};
use bevy::math::DVec3;
use bevy::prelude::*;
use lowgate_sim::parts::{self, Design, HullPiece, Shape};

/// In metres.
const BRACKET_RADIUS: f32 = 0.025;
/// A part that is within this many metres of the hull needs no bracket.
const SHORTEST_BRACKET: f32 = 0.02;
/// Solar cells are about this many metres across.
const CELL_SIZE: f32 = 0.24;
/// The bars between them are this many metres wide.
const BAR_WIDTH: f32 = 0.012;
/// Those stand this many metres proud of the surface.
const BAR_RELIEF: f32 = 0.006;

pub fn build(model: &mut Builder, piece: &HullPiece) {
    let centre = piece.centre.as_vec3();
    let size = piece.size.as_vec3();
    let finish = finish_of(piece);
    if piece.shape == Shape::Cylinder {
        let half_height = Vec3::Z * 0.5 * size.z;
        model.tube(
            centre - half_height,
            centre + half_height,
            0.5 * size.x,
            finish,
        );
    } else {
        model.block(centre, size, finish);
        if piece.finish == parts::Finish::Solar {
            cell_bars(model, centre, size);
        }
    }
}

fn finish_of(piece: &HullPiece) -> Finish {
    match piece.finish {
        parts::Finish::Silver => Finish::SilverFoil,
        parts::Finish::Black => Finish::BlackFoil,
        parts::Finish::White => Finish::White,
        parts::Finish::Solar => Finish::Glass,
        _ => Finish::GoldFoil,
    }
}

/// Thin slices through a box, which show on its faces as the lines between cells.
fn cell_bars(model: &mut Builder, centre: Vec3, size: Vec3) {
    for (index, axis) in Vec3::AXES.into_iter().enumerate() {
        let cells = (size[index] / CELL_SIZE).round() as u32;
        if cells == 0 {
            continue;
        }
        let mut slice = size + BAR_RELIEF;
        slice[index] = BAR_WIDTH;
        for bar in 0..=cells {
            let share = bar as f32 / cells as f32 - 0.5;
            model.block(centre + axis * size * share, slice, Finish::Aluminium);
        }
    }
}

/// The point of the hull that is nearest to `place`.
pub fn nearest_point(design: &Design, place: DVec3) -> Vec3 {
    let on_piece = |piece: &HullPiece| {
        let half = 0.5 * piece.size;
        let offset = place - piece.centre;
        let level = if piece.shape == Shape::Cylinder {
            offset.truncate().clamp_length_max(half.x)
        } else {
            offset.truncate().clamp(-half.truncate(), half.truncate())
        };
        piece.centre + level.extend(offset.z.clamp(-half.z, half.z))
    };
    let points = design.hull.iter().map(on_piece);
    let nearest = points.min_by(|a, b| a.distance(place).total_cmp(&b.distance(place)));
    nearest.unwrap_or(place).as_vec3()
}

/// Joins a part at `place` to the hull.
pub fn bracket(model: &mut Builder, design: &Design, place: DVec3) {
    let root = nearest_point(design, place);
    if root.distance(place.as_vec3()) > SHORTEST_BRACKET {
        model.tube(root, place.as_vec3(), BRACKET_RADIUS, Finish::Aluminium);
    }
}
