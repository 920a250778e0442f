//! Reads the mountains, plains and rilles, each of which follows a chain of points. Lengths are in
//! metres.

use super::tables::KILOMETRE;
use crate::cube::Cap;
use crate::{RADIUS, Site};
use glam::DVec3;
use serde::Deserialize;

/// The heart of a mountain is the ground within this share of its half-width of the crest, and no
/// wider than this.
const HEART_SHARE: f64 = 0.7;
const WIDEST_HEART: f64 = 14e3;
/// The greatest radius of a narrow plain.
const WIDEST_NARROW_PLAIN: f64 = 14e3;

/// The straight piece between two points of a chain.
pub(crate) struct Piece {
    pub ends: [DVec3; 2],
    /// The height of each end, if the chain is a crest.
    pub heights: [f64; 2],
    /// The least cap that holds the piece.
    pub cap: Cap,
}

pub(crate) struct Mountain {
    pub pieces: Vec<Piece>,
    /// The height of the ground at its foot.
    pub foot: f64,
    /// The gradient of its flanks.
    pub slope: f64,
    /// The gradient of the lumps on them.
    pub lumpiness: f64,
    /// The distance to either side over which its crest is rounded.
    pub rounding: f64,
}

pub(crate) struct Plain {
    pub pieces: Vec<Piece>,
    pub level: f64,
    /// It is level for this far to either side, and meets the ground over this much more.
    pub radius: f64,
    pub margin: f64,
    pub is_lava: bool,
}

pub(crate) struct Rille {
    pub course: Vec<DVec3>,
    pub half_width: f64,
    pub depth: f64,
}

#[derive(Deserialize)]
struct File {
    mountain: Vec<MountainEntry>,
    plain: Vec<PlainEntry>,
    rille: Vec<RilleEntry>,
}

#[derive(Deserialize)]
struct MountainEntry {
    crest: Vec<[f64; 3]>,
    foot: f64,
    slope: f64,
    lumpiness: f64,
    rounding: f64,
}

#[derive(Deserialize)]
struct PlainEntry {
    middle: Vec<[f64; 2]>,
    level: f64,
    radius: f64,
    margin: f64,
    lava: bool,
}

#[derive(Deserialize)]
struct RilleEntry {
    course: Vec<[f64; 2]>,
    width: f64,
    depth: f64,
}

pub(super) fn read() -> (Vec<Mountain>, Vec<Plain>, Vec<Rille>) {
    let text = include_str!("../../assets/luna/relief.toml");
    let file: File = toml::from_str(text).expect("the built-in relief is well formed");
    let mountain = |entry: MountainEntry| Mountain {
        pieces: pieces(&entry.crest),
        foot: entry.foot,
        slope: entry.slope,
        lumpiness: entry.lumpiness,
        rounding: entry.rounding * KILOMETRE,
    };
    let plain = |entry: PlainEntry| {
        let with_level = |&[latitude, longitude]: &[f64; 2]| [latitude, longitude, entry.level];
        let points: Vec<[f64; 3]> = entry.middle.iter().map(with_level).collect();
        Plain {
            pieces: pieces(&points),
            level: entry.level,
            radius: entry.radius * KILOMETRE,
            margin: entry.margin * KILOMETRE,
            is_lava: entry.lava,
        }
    };
    let rille = |entry: RilleEntry| Rille {
        course: entry.course.into_iter().map(direction).collect(),
        half_width: 0.5 * entry.width * KILOMETRE,
        depth: entry.depth,
    };
    (
        file.mountain.into_iter().map(mountain).collect(),
        file.plain.into_iter().map(plain).collect(),
        file.rille.into_iter().map(rille).collect(),
    )
}

fn direction([latitude, longitude]: [f64; 2]) -> DVec3 {
    Site::unchecked(latitude, longitude).up()
}

/// Joins points of latitude, longitude and height. A lone point makes a piece of no length.
fn pieces(points: &[[f64; 3]]) -> Vec<Piece> {
    let piece = |pair: [[f64; 3]; 2]| {
        let ends = pair.map(|[latitude, longitude, _]| direction([latitude, longitude]));
        let centre = (ends[0] + ends[1]).normalize();
        Piece {
            ends,
            heights: pair.map(|[_, _, height]| height),
            cap: Cap {
                centre,
                radius: centre.distance(ends[0]) * RADIUS,
            },
        }
    };
    match points {
        [only] => vec![piece([*only; 2])],
        _ => points.array_windows().copied().map(piece).collect(),
    }
}

impl Mountain {
    /// The greatest distance from one piece of the crest to the foot.
    pub fn half_width(&self, piece: &Piece) -> f64 {
        let [start, end] = piece.heights;
        (start.max(end) - self.foot).max(0.0) / self.slope
    }

    /// The ground that makes this mountain what it is.
    pub fn heart(&self) -> impl Iterator<Item = Cap> {
        let around = |piece: &Piece| {
            let width = HEART_SHARE * self.half_width(piece);
            piece.cap.grown(width.min(WIDEST_HEART))
        };
        self.pieces.iter().map(around)
    }
}

impl Plain {
    /// A narrow plain is a valley or a landing site, and nothing large may spoil it. A wide one is
    /// only the ground on which craters and mountains stand.
    pub fn is_narrow(&self) -> bool {
        self.radius <= WIDEST_NARROW_PLAIN
    }

    /// The ground that makes this plain what it is. A wide plain has none.
    pub fn heart(&self) -> impl Iterator<Item = Cap> {
        let pieces = self.pieces.iter().filter(|_| self.is_narrow());
        pieces.map(|piece| piece.cap.grown(self.radius))
    }
}
