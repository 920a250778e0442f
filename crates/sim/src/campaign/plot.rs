//! Small SVG charts for the report.
//!
//! A plot gathers its marks as SVG text, and is then wrapped in a frame with ticks and labels.

/// The side of the plotted area, in SVG units. The labels' places below are set to suit it.
const SIDE: f64 = 340.0;
/// The ticks of an axis that spans less than this are given a decimal place.
const NARROW_RANGE: f64 = 20.0;

/// Makes text safe to put in HTML, whether between tags or in an attribute.
pub(super) fn escape(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
        .replace('\'', "&#39;")
}

/// A square chart over a range of x and one of y.
pub(super) struct Plot {
    x_range: [f64; 2],
    y_range: [f64; 2],
    marks: String,
}

impl Plot {
    /// The ticks divide each axis into this many parts.
    pub const DIVISIONS: u32 = 4;

    pub fn new(x_range: [f64; 2], y_range: [f64; 2]) -> Self {
        Self {
            x_range,
            y_range,
            marks: String::new(),
        }
    }

    /// A point in SVG units, whose y runs downwards. One outside the ranges goes on the edge.
    fn place(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let across = share_of(self.x_range, x);
        let up = share_of(self.y_range, y);
        [across * SIDE, (1.0 - up) * SIDE]
    }

    pub fn backdrop(&mut self, png_base64: &str) {
        self.marks += &format!(
            r#"<image width="{SIDE}" height="{SIDE}" href="data:image/png;base64,{png_base64}"/>"#
        );
    }

    pub fn dot(&mut self, point: [f64; 2], good: bool, label: &str) {
        let [x, y] = self.place(point);
        let class = if good { "good" } else { "bad" };
        self.marks += &format!(
            r#"<circle cx="{x:.1}" cy="{y:.1}" r="2.6" class="{class}"><title>{}</title></circle>"#,
            escape(label)
        );
    }

    pub fn area(&mut self, corners: &[[f64; 2]]) {
        let points: Vec<_> = corners
            .iter()
            .map(|&corner| self.place(corner))
            .map(|[x, y]| format!("{x:.1},{y:.1}"))
            .collect();
        self.marks += &format!(r#"<polygon class="area" points="{}"/>"#, points.join(" "));
    }

    /// The whole chart, as an HTML figure.
    pub fn finish(self, title: &str, x_label: &str, y_label: &str) -> String {
        let ticks = self.ticks();
        [
            format!("<figure><figcaption>{title}</figcaption>"),
            format!(r#"<svg viewBox="-58 -10 420 395" role="img" aria-label="{title}">"#),
            self.marks,
            format!(r#"<rect class="frame" width="{SIDE}" height="{SIDE}"/>"#),
            ticks,
            format!(r#"<text x="170" y="377" text-anchor="middle">{x_label}</text>"#),
            r#"<text transform="translate(-46 170) rotate(-90)" text-anchor="middle">"#.into(),
            format!("{y_label}</text></svg></figure>"),
        ]
        .concat()
    }

    fn ticks(&self) -> String {
        let mut ticks = String::new();
        for division in 0..=Self::DIVISIONS {
            let share = f64::from(division) / f64::from(Self::DIVISIONS);
            let x = share * SIDE;
            let label = tick_label(self.x_range, share);
            ticks += &format!(r#"<text x="{x}" y="356" text-anchor="middle">{label}</text>"#);
            // The text's baseline is lowered a little, to centre it on its tick.
            let y = (1.0 - share) * SIDE + 4.0;
            let label = tick_label(self.y_range, share);
            ticks += &format!(r#"<text x="-6" y="{y}" text-anchor="end">{label}</text>"#);
        }
        ticks
    }
}

fn share_of([low, high]: [f64; 2], value: f64) -> f64 {
    ((value - low) / (high - low)).clamp(0.0, 1.0)
}

fn tick_label([low, high]: [f64; 2], share: f64) -> String {
    let value = low + share * (high - low);
    let decimals = if high - low < NARROW_RANGE { 1 } else { 0 };
    format!("{value:.decimals$}")
}
