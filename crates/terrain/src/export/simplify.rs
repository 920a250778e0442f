//! A right-triangulated irregular network whose error bound holds at every sample, not only at the
//! midpoints that the usual method checks.

type Point = [i32; 2];

pub(super) struct Simplifier<'a> {
    heights: &'a [f32],
    /// Samples on a side: a power of two, plus one.
    side: usize,
    tolerance: f32,
    split: Vec<bool>,
}

fn middle(a: Point, b: Point) -> Option<Point> {
    ((a[0] + b[0]) % 2 == 0 && (a[1] + b[1]) % 2 == 0).then(|| [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2])
}

/// Triangles as sample indices, anticlockwise from above when rows run south.
pub(super) fn triangulate(heights: &[f32], side: usize, tolerance: f64) -> Vec<[u32; 3]> {
    let mut simplifier = Simplifier { heights, side, tolerance: tolerance as f32, split: vec![false; heights.len()] };
    let last = side as i32 - 1;
    let roots = [[[0, 0], [last, last], [last, 0]], [[last, last], [0, 0], [0, last]]];
    // Finest first, so that a split forces its ancestors on both sides of a hypotenuse.
    for depth in (0..2 * last.ilog2()).rev() {
        roots.into_iter().for_each(|root| simplifier.mark(root, depth));
    }
    let mut triangles = Vec::new();
    roots.into_iter().for_each(|root| simplifier.collect(root, &mut triangles));
    triangles
}

impl Simplifier<'_> {
    fn index(&self, point: Point) -> usize {
        point[1] as usize * self.side + point[0] as usize
    }

    /// A triangle is its hypotenuse's two ends and then its apex.
    fn mark(&mut self, [a, b, c]: [Point; 3], depth: u32) {
        let Some(m) = middle(a, b) else { return };
        if depth > 0 {
            self.mark([c, a, m], depth - 1);
            return self.mark([b, c, m], depth - 1);
        }
        let index = self.index(m);
        let child_splits =
            [middle(c, a), middle(b, c)].into_iter().flatten().any(|point| self.split[self.index(point)]);
        self.split[index] = self.split[index] || child_splits || self.strays([a, b, c]);
    }

    fn strays(&self, corners: [Point; 3]) -> bool {
        let area = |p: Point, q: Point, r: Point| (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0]);
        let span = |axis: usize| {
            corners.iter().map(|p| p[axis]).min().unwrap_or(0)..=corners.iter().map(|p| p[axis]).max().unwrap_or(0)
        };
        let ([a, b, c], heights) = (corners, corners.map(|corner| f64::from(self.heights[self.index(corner)])));
        span(1).any(|y| {
            span(0).any(|x| {
                let weights = [area([x, y], b, c), area(a, [x, y], c), area(a, b, [x, y])]
                    .map(|part| f64::from(part) / f64::from(area(a, b, c)));
                let plane: f64 = weights.iter().zip(heights).map(|(weight, height)| weight * height).sum();
                weights.iter().all(|&weight| weight >= 0.0)
                    && (plane as f32 - self.heights[self.index([x, y])]).abs() > self.tolerance
            })
        })
    }

    fn collect(&self, [a, b, c]: [Point; 3], triangles: &mut Vec<[u32; 3]>) {
        match middle(a, b).filter(|&m| self.split[self.index(m)]) {
            Some(m) => [[c, a, m], [b, c, m]].into_iter().for_each(|half| self.collect(half, triangles)),
            None => triangles.push([a, b, c].map(|corner| self.index(corner) as u32)),
        }
    }
}
