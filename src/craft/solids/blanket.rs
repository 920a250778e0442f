//! Drapes foil or cloth over a flat face. It is taped down at the edges, and billows between them.

use bevy::prelude::*;
use noise::{NoiseFn, Perlin};
use std::sync::LazyLock;

/// No triangle of a blanket has a longer edge, in metres, unless its face is very large.
const LONGEST_EDGE: f32 = 0.13;
const MOST_EDGES_ACROSS: f32 = 24.0;
/// The blanket is free to billow this many metres in from its edges.
const HEM: f32 = 0.1;
/// The most metres by which it stands off its face.
const BILLOW: f32 = 0.05;
/// Cells of noise in a metre. Folds hang down, so they are longer that way.
const FOLDS: Vec3 = Vec3::new(2.9, 2.9, 1.4);

static NOISE: LazyLock<Perlin> = LazyLock::new(|| Perlin::new(0));

/// The triangles of the blanket over a convex face, whose corners run anticlockwise about `normal`.
pub fn over(corners: &[Vec3], normal: Vec3) -> Vec<[Vec3; 3]> {
    let span = |corner: &Vec3| corner.distance(corners[0]);
    let width = corners.iter().map(span).fold(0.0, f32::max);
    let longest = LONGEST_EDGE.max(width / MOST_EDGES_ACROSS);
    let mut triangles = Vec::new();
    for pair in corners[1..].windows(2) {
        divide([corners[0], pair[0], pair[1]], longest, &mut triangles);
    }
    let lifted = |point: Vec3| point + normal * billow(point, corners);
    let lift = |triangle: [Vec3; 3]| triangle.map(lifted);
    triangles.into_iter().map(lift).collect()
}

/// Halves the longest edge until all are short. Neighbours halve the edge that they share alike.
fn divide(mut triangle: [Vec3; 3], longest: f32, pieces: &mut Vec<[Vec3; 3]>) {
    let length = |edge: usize| triangle[edge].distance(triangle[(edge + 1) % 3]);
    let edge = (0..3).max_by(|&a, &b| length(a).total_cmp(&length(b)));
    let Some(edge) = edge.filter(|&edge| length(edge) > longest) else {
        pieces.push(triangle);
        return;
    };
    triangle.rotate_left(edge);
    let [from, to, opposite] = triangle;
    let middle = from.midpoint(to);
    divide([from, middle, opposite], longest, pieces);
    divide([middle, to, opposite], longest, pieces);
}

fn billow(point: Vec3, corners: &[Vec3]) -> f32 {
    let edges = corners.iter().zip(corners.iter().cycle().skip(1));
    let to_edge = |(&from, &to): (&Vec3, &Vec3)| (point - from).reject_from(to - from).length();
    let inset = edges.map(to_edge).fold(HEM, f32::min);
    let fold = NOISE.get((point * FOLDS).as_dvec3().to_array()).abs() as f32;
    BILLOW * fold * inset / HEM
}
