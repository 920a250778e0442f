//! The cube-sphere, on which tiles are laid out and objects scattered.

use crate::RADIUS;
use crate::random::Random;
use glam::DVec3;

/// Nominal length of a face's side in metres.
pub const FACE_SIZE: f64 = RADIUS * std::f64::consts::FRAC_PI_2;

/// The u, v and outward axes of each face; u × v points outward.
pub const FACES: [[DVec3; 3]; 6] = [
    [DVec3::Y, DVec3::Z, DVec3::X],
    [DVec3::NEG_Y, DVec3::Z, DVec3::NEG_X],
    [DVec3::NEG_X, DVec3::Z, DVec3::Y],
    [DVec3::X, DVec3::Z, DVec3::NEG_Y],
    [DVec3::Y, DVec3::NEG_X, DVec3::Z],
    [DVec3::Y, DVec3::X, DVec3::NEG_Z],
];

/// Evens out cell sizes. Unlike the usual tangent it is exactly ±1 at ±1, so faces share edges bit
/// for bit.
#[inline(always)]
fn warp(a: f64) -> f64 {
    a * (0.75 + 0.25 * a * a)
}

/// The inverse of [`warp`]. Its divisions are slow and wait on each other, so it takes several at once.
#[inline(always)]
pub(crate) fn unwarp<const N: usize>(warped: [f64; N]) -> [f64; N] {
    let mut plain = warped;
    for a in &mut plain {
        *a /= 0.75 + 0.25 * a.abs();
    }
    for _ in 0..4 {
        for (a, u) in plain.iter_mut().zip(&warped) {
            *a -= (warp(*a) - u) / (0.75 + 0.75 * *a * *a);
        }
    }
    plain
}

#[inline(always)]
fn on_cube(face: usize, u: f64, v: f64) -> DVec3 {
    let [along, across, out] = FACES[face];
    along * u + across * v + out
}

/// The direction of face coordinates `a` and `b`, which span ±1.
#[inline(always)]
pub fn direction(face: usize, a: f64, b: f64) -> DVec3 {
    on_cube(face, warp(a), warp(b)).normalize()
}

/// The face and face coordinates of a position.
#[inline]
pub fn locate(position: DVec3) -> (usize, f64, f64) {
    let size = position.abs();
    let axis = if size.z > size.x.max(size.y) {
        2
    } else {
        usize::from(size.y > size.x)
    };
    let face = 2 * axis + usize::from(position[axis] < 0.0);
    let [u, v] = [position.dot(FACES[face][0]), position.dot(FACES[face][1])];
    let [a, b] = unwarp([u / size[axis], v / size[axis]]);
    (face, a, b)
}

/// A round region of the sphere.
#[derive(Clone, Copy, Debug)]
pub struct Cap {
    /// Unit direction of the middle.
    pub centre: DVec3,
    /// Straight-line distance to the edge, in metres.
    pub radius: f64,
}

impl Cap {
    /// The cap with `margin` more radius.
    #[inline(always)]
    pub fn grown(self, margin: f64) -> Self {
        Self {
            radius: self.radius + margin,
            ..self
        }
    }

    /// Whether a unit `direction` is inside.
    #[inline(always)]
    pub fn contains(&self, direction: DVec3) -> bool {
        let reach = self.radius * (1.0 / RADIUS);
        self.centre.distance_squared(direction) <= reach * reach
    }

    /// Bounds `[u0, u1, v0, v1]` of the cap's shadow on a face's plane, or `None` if unbounded.
    #[inline(always)]
    pub(crate) fn on_plane(&self, face: usize) -> Option<[f64; 4]> {
        let [u, v, out] = FACES[face].map(|axis| axis.dot(self.centre));
        let sine = self.radius * (1.0 / RADIUS);
        if out <= sine {
            return None;
        }
        let squeeze = out * out - sine * sine;
        let (du, dv) = (
            sine * (squeeze + u * u).sqrt(),
            sine * (squeeze + v * v).sqrt(),
        );
        Some([out * u - du, out * u + du, out * v - dv, out * v + dv].map(|x| x / squeeze))
    }
}

/// One square of a grid over the cube, with a random stream that depends on nothing else.
pub(crate) struct Cell {
    face: usize,
    corner: [f64; 2],
    side: f64,
    pub random: Random,
}

impl Cell {
    /// In square metres.
    #[inline(always)]
    pub fn area(&self) -> f64 {
        let [u, v] = self.corner.map(|low| low + 0.5 * self.side);
        let stretch = 1.0 + u * u + v * v;
        (self.side * RADIUS) * (self.side * RADIUS) / (stretch * stretch.sqrt())
    }

    /// The direction at fractions `s` and `t` across the cell.
    #[inline(always)]
    pub fn at(&self, s: f64, t: f64) -> DVec3 {
        self.on_cube(s, t).normalize()
    }

    #[inline(always)]
    fn on_cube(&self, s: f64, t: f64) -> DVec3 {
        on_cube(
            self.face,
            self.corner[0] + s * self.side,
            self.corner[1] + t * self.side,
        )
    }

    /// A Poisson scatter of `density` points per m², each with a stream of its own.
    #[inline(always)]
    pub fn scatter(self, density: f64, mut visit: impl FnMut(DVec3, Random)) {
        self.scatter_on_cube(density, |point, random| visit(point.normalize(), random));
    }

    #[inline(always)]
    fn scatter_on_cube(mut self, density: f64, mut visit: impl FnMut(DVec3, Random)) {
        for index in 0..self.random.poisson(density * self.area()) {
            let mut own = self.random.fork(index.into());
            visit(self.on_cube(own.unit(), own.unit()), own);
        }
    }
}

/// Visits, always in the same order, every cell about `size` metres wide that `region` may touch.
///
/// Objects are points, and counts follow each cell's true area, so faces leave no seam.
#[inline(always)]
pub(crate) fn cells(random: &Random, size: f64, region: Cap, mut visit: impl FnMut(Cell)) {
    const CORNER_COSINE: f64 = 0.577;
    let count = (1.5 * RADIUS / size).ceil().max(12.0);
    let side = 2.0 / count;
    for (face, axes) in FACES.iter().enumerate() {
        if axes[2].dot(region.centre) + region.radius / RADIUS < CORNER_COSINE {
            continue;
        }
        let bounds = region.on_plane(face).unwrap_or([-1.0, 1.0, -1.0, 1.0]);
        let [u0, u1, v0, v1] = bounds.map(|x| ((x + 1.0) / side).floor() as i64);
        let last = count as i64 - 1;
        for row in v0.max(0)..=v1.min(last) {
            let line = random.fork(row as u64 * 6 + face as u64);
            for column in u0.max(0)..=u1.min(last) {
                let corner = [column, row].map(|index| index as f64 * side - 1.0);
                visit(Cell {
                    face,
                    corner,
                    side,
                    random: line.fork(column as u64),
                });
            }
        }
    }
}

/// The points inside `region` of an even Poisson scatter, from cells about `cell_size` metres wide.
pub(crate) fn scatter(
    random: &Random,
    per_m2: f64,
    cell_size: f64,
    region: Cap,
) -> Vec<(DVec3, Random)> {
    let mut points = Vec::with_capacity(32);
    cells(random, cell_size, region, |cell| {
        cell.scatter_on_cube(per_m2, |point, random| points.push((point, random)));
    });
    // With no branch in this loop, the square roots of many points overlap.
    let mut kept = 0;
    for index in 0..points.len() {
        let direction = points[index].0.normalize();
        points[kept] = (direction, points[index].1);
        kept += usize::from(region.contains(direction));
    }
    points.truncate(kept);
    points
}

/// Two unit vectors level at `up`, without the pole of east and north.
#[inline(always)]
pub fn tangents(up: DVec3) -> [DVec3; 2] {
    let sign = 1.0_f64.copysign(up.z);
    let k = -1.0 / (sign + up.z);
    let first = DVec3::new(
        1.0 + sign * up.x * up.x * k,
        sign * up.x * up.y * k,
        -sign * up.x,
    );
    [first, up.cross(first)]
}
