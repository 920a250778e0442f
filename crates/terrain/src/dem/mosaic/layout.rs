//! Finds the files that are tiles of one raster, and where each lies in it.
//!
//! Two files share a lattice if samples from all over one fall on the other's columns and rows, all
//! shifted by the same whole numbers. That asks nothing of how either file describes its projection.
//! Files that share a lattice and lie close together are gathered into a group, neighbour by neighbour.

use crate::dem::model::ElevationModel;
use glam::DVec2;
use std::f64::consts::TAU;

/// How far, in samples, a tile may lie off the lattice. Labels round their scales.
const LATTICE_TOLERANCE: f64 = 0.005;
/// How far from a whole number of columns a turn of the Moon may be, if the map is to close.
const CLOSING_TOLERANCE: f64 = 0.1;
/// Where a file is probed, as shares of its sides. Its very edge may be a pole, which has no column.
const PROBES: [f64; 3] = [0.02, 0.5, 0.98];

/// A file, and the column and row of its first sample in the joined raster.
#[derive(Clone, Copy)]
pub(super) struct Member {
    /// Its index among the files.
    pub file: usize,
    pub first: [i64; 2],
}

/// One raster made of files.
pub(super) struct Layout {
    /// In the order in which the files were given.
    pub members: Vec<Member>,
    pub size: [usize; 2],
    /// Whether the first column follows the last. A member may then run on past the last.
    pub wraps: bool,
}

/// Gathers the files into rasters, in the order of the last file of each.
pub(super) fn group(files: &[ElevationModel]) -> Vec<Layout> {
    let mut ungrouped: Vec<usize> = (0..files.len()).collect();
    let mut layouts = Vec::new();
    while let Some(file) = ungrouped.pop() {
        let mut members = vec![Member {
            file,
            first: [0; 2],
        }];
        let mut visited = 0;
        while let Some(&member) = members.get(visited) {
            visited += 1;
            ungrouped.retain(|&file| {
                let shift = neighbouring_shift(&files[member.file], &files[file]);
                if let Some([columns, rows]) = shift {
                    members.push(Member {
                        file,
                        first: [member.first[0] + columns, member.first[1] + rows],
                    });
                }
                shift.is_none()
            });
        }
        members.sort_by_key(|member| member.file);
        layouts.push(arrange(members, files));
    }
    layouts.reverse();
    layouts
}

/// Columns in a turn of the Moon, if the file's columns are meridians.
pub(super) fn columns_in_turn(file: &ElevationModel) -> Option<f64> {
    file.placement.meridians().map(|[_, step]| TAU / step.abs())
}

/// The same, if it is a whole number, so that the lattice meets itself round the Moon.
fn closing_columns(file: &ElevationModel) -> Option<i64> {
    let turn = columns_in_turn(file)?;
    ((turn - turn.round()).abs() < CLOSING_TOLERANCE).then_some(turn.round() as i64)
}

fn sides(file: &ElevationModel) -> [i64; 2] {
    [file.info.width as i64, file.info.height as i64]
}

/// The column and row of `base` at which `other` starts, if it is close by on the same lattice.
fn neighbouring_shift(base: &ElevationModel, other: &ElevationModel) -> Option<[i64; 2]> {
    let [columns, rows] = lattice_shift(base, other)?;
    let turn = closing_columns(base).unwrap_or(0);
    let mut ways_round = [0, -1, 1, -2, 2]
        .into_iter()
        .map(|turns| [columns + turns * turn, rows]);
    ways_round.find(|&shift| are_close(sides(base), sides(other), shift))
}

/// Whether the gap between two rectangles is no wider than either of them. Such a gap is a hole in
/// one raster, and costs no more than a tile does.
fn are_close(base: [i64; 2], other: [i64; 2], shift: [i64; 2]) -> bool {
    (0..2).all(|axis| {
        let gap_after = shift[axis] - base[axis];
        let gap_before = -shift[axis] - other[axis];
        gap_after.max(gap_before) <= base[axis].min(other[axis])
    })
}

/// The column and row of `base` at which `other` starts, if they are on one lattice.
fn lattice_shift(base: &ElevationModel, other: &ElevationModel) -> Option<[i64; 2]> {
    let last = DVec2::from(sides(other).map(|side| (side - 1) as f64));
    let shift_at = |share: DVec2| {
        let probe = share * last;
        base.placement.locate(other.direction(probe.x, probe.y)) - probe
    };
    let turn = columns_in_turn(base);
    let shift = shift_at(DVec2::splat(0.5));
    let agrees = |share: DVec2| {
        let mut difference = shift_at(share) - shift;
        if let Some(turn) = turn {
            difference.x -= (difference.x / turn).round() * turn;
        }
        difference.length() < LATTICE_TOLERANCE
    };
    if !PROBES
        .iter()
        .all(|&across| PROBES.iter().all(|&down| agrees(DVec2::new(across, down))))
    {
        return None;
    }
    // Unless the map closes, the columns line up only one way round the Moon.
    let mut ways_round = [0.0, -1.0, 1.0]
        .into_iter()
        .map(|turns| shift + DVec2::X * turns * turn.unwrap_or(0.0));
    let whole = ways_round.find(|shift| shift.distance(shift.round()) < LATTICE_TOLERANCE)?;
    Some(whole.round().as_i64vec2().to_array())
}

/// Counts the members' places from the corner of the smallest raster that holds them all.
fn arrange(mut members: Vec<Member>, files: &[ElevationModel]) -> Layout {
    let turn = closing_columns(&files[members[0].file]);
    if let Some(turn) = turn {
        unroll(&mut members, files, turn);
    }
    let mut size = [0; 2];
    for (axis, side) in size.iter_mut().enumerate() {
        let start = members
            .iter()
            .map(|member| member.first[axis])
            .min()
            .unwrap_or(0);
        for member in &mut members {
            member.first[axis] -= start;
            *side = (member.first[axis] + sides(&files[member.file])[axis]).max(*side);
        }
    }
    // Many global maps repeat their first column at the end. Anything longer goes round again.
    if let Some(turn) = turn.filter(|turn| size[0] > turn + 1) {
        size[0] = turn;
    }
    Layout {
        members,
        size: size.map(|side| side as usize),
        wraps: turn == Some(size[0]),
    }
}

/// Chooses where a lattice that closes round the Moon is cut open: at the widest gap between the
/// members, or with no gap at the least longitude that the files state, as in the map they came from.
fn unroll(members: &mut [Member], files: &[ElevationModel], turn: i64) {
    let stated_column = |member: &Member| {
        files[member.file]
            .placement
            .meridians()
            .map_or(0.0, |[at, step]| at / step)
    };
    let reference = stated_column(&members[0]);
    for member in members.iter_mut() {
        member.first[0] = (stated_column(member) - reference).round() as i64;
    }
    let width_from = |start: i64| {
        let end = |member: &Member| {
            (member.first[0] - start).rem_euclid(turn) + sides(&files[member.file])[0]
        };
        members.iter().map(end).max().unwrap_or(0).min(turn)
    };
    let starts = members.iter().map(|member| member.first[0]);
    let start = starts
        .min_by_key(|&start| (width_from(start), start))
        .unwrap_or(0);
    for member in members {
        member.first[0] = (member.first[0] - start).rem_euclid(turn);
    }
}
