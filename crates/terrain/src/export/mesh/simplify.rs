//! Chooses triangles for a grid: a right-triangulated irregular network, whose error bound holds at
//! every sample and not only at the midpoints that the usual method checks.
//!
//! The method halves right triangles over a square of 2ⁿ + 1 samples, so the grid is laid in the
//! corner of such a square. Every sample on the grid's border is made a vertex. No triangle can then
//! cross the border, and those beyond it are dropped.

use super::surface::Heights;
use glam::IVec2;

/// Columns and rows of the two ends of the hypotenuse, and then of the apex.
type Triangle = [IVec2; 3];

struct Simplifier<'a> {
    heights: &'a Heights,
    /// Samples on a side of the square.
    side: usize,
    tolerance: f32,
    /// For each sample of the square, whether the hypotenuse that it is the middle of is split.
    split: Vec<bool>,
}

/// The sample halfway between two others, if there is one.
fn middle(a: IVec2, b: IVec2) -> Option<IVec2> {
    let sum = a + b;
    (sum.x % 2 == 0 && sum.y % 2 == 0).then_some(sum / 2)
}

fn halves([a, b, apex]: Triangle, middle: IVec2) -> [Triangle; 2] {
    [[apex, a, middle], [b, apex, middle]]
}

/// Twice the signed area.
fn area(a: IVec2, b: IVec2, c: IVec2) -> f64 {
    (b - a).perp_dot(c - a).into()
}

/// Triangles that cover the grid, anticlockwise from above when rows run south.
pub(super) fn triangulate(heights: &Heights, tolerance: f64) -> Vec<Triangle> {
    let cells = (heights.size.max_element() as usize - 1).next_power_of_two();
    let side = cells + 1;
    let mut simplifier = Simplifier {
        heights,
        side,
        tolerance: tolerance as f32,
        split: vec![false; side * side],
    };
    simplifier.keep_border();

    let far = IVec2::splat(cells as i32);
    let roots = [
        [IVec2::ZERO, far, far.with_y(0)],
        [far, IVec2::ZERO, far.with_x(0)],
    ];
    // Finest first, so that a split forces its ancestors on both sides of a hypotenuse.
    for depth in (0..2 * cells.ilog2()).rev() {
        for root in roots {
            simplifier.mark(root, depth);
        }
    }
    let mut triangles = Vec::new();
    for root in roots {
        simplifier.collect(root, &mut triangles);
    }
    triangles
}

impl Simplifier<'_> {
    fn index(&self, sample: IVec2) -> usize {
        sample.y as usize * self.side + sample.x as usize
    }

    fn is_split(&self, sample: IVec2) -> bool {
        self.split[self.index(sample)]
    }

    fn split_at(&mut self, sample: IVec2) {
        let index = self.index(sample);
        self.split[index] = true;
    }

    fn is_on_grid(&self, triangle: Triangle) -> bool {
        triangle
            .iter()
            .all(|corner| corner.cmplt(self.heights.size).all())
    }

    fn keep_border(&mut self) {
        let last = self.heights.size - 1;
        for column in 0..=last.x {
            self.split_at(IVec2::new(column, 0));
            self.split_at(IVec2::new(column, last.y));
        }
        for row in 0..=last.y {
            self.split_at(IVec2::new(0, row));
            self.split_at(IVec2::new(last.x, row));
        }
    }

    /// Decides whether to split each triangle that lies `depth` halvings below this one.
    fn mark(&mut self, triangle: Triangle, depth: u32) {
        let [a, b, apex] = triangle;
        let Some(centre) = middle(a, b) else { return };
        if depth > 0 {
            for half in halves(triangle, centre) {
                self.mark(half, depth - 1);
            }
        } else if !self.is_split(centre) {
            let half_splits = [middle(apex, a), middle(b, apex)]
                .into_iter()
                .flatten()
                .any(|leg| self.is_split(leg));
            if half_splits || (self.is_on_grid(triangle) && self.strays(triangle)) {
                self.split_at(centre);
            }
        }
    }

    /// Whether any sample under the triangle is further from it than the tolerance.
    fn strays(&self, triangle: Triangle) -> bool {
        let [a, b, c] = triangle;
        let corner_heights = triangle.map(|corner| f64::from(self.heights.at(corner)));
        let whole = area(a, b, c);
        let strays_at = |sample: IVec2| {
            let weights = [area(sample, b, c), area(a, sample, c), area(a, b, sample)]
                .map(|part| part / whole);
            if weights.iter().any(|&weight| weight < 0.0) {
                return false;
            }
            let plane: f64 = weights
                .iter()
                .zip(corner_heights)
                .map(|(weight, height)| weight * height)
                .sum();
            (plane as f32 - self.heights.at(sample)).abs() > self.tolerance
        };
        let low = a.min(b).min(c);
        let high = a.max(b).max(c);
        (low.y..=high.y)
            .any(|row| (low.x..=high.x).any(|column| strays_at(IVec2::new(column, row))))
    }

    fn collect(&self, triangle: Triangle, triangles: &mut Vec<Triangle>) {
        if let Some(centre) =
            middle(triangle[0], triangle[1]).filter(|&centre| self.is_split(centre))
        {
            for half in halves(triangle, centre) {
                self.collect(half, triangles);
            }
        } else if self.is_on_grid(triangle) {
            triangles.push(triangle);
        }
    }
}
