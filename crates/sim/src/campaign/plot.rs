//! Small SVG charts for the report.

const SIDE: f64 = 340.0;

pub(super) fn escape(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
        .replace('\'', "&#39;")
}

/// A square chart over a range of x and one of y.
pub(super) struct Plot {
    ranges: [[f64; 2]; 2],
    marks: String,
}

impl Plot {
    pub fn new(x: [f64; 2], y: [f64; 2]) -> Self {
        Self {
            ranges: [x, y],
            marks: String::new(),
        }
    }

    fn place(&self, point: [f64; 2]) -> [f64; 2] {
        let [x, y] = [0, 1].map(|axis| {
            ((point[axis] - self.ranges[axis][0]) / (self.ranges[axis][1] - self.ranges[axis][0]))
                .clamp(0.0, 1.0)
        });
        [x * SIDE, (1.0 - y) * SIDE]
    }

    pub fn backdrop(&mut self, png_base64: &str) {
        self.marks += &format!(
            r#"<image width="{SIDE}" height="{SIDE}" href="data:image/png;base64,{png_base64}"/>"#
        );
    }

    pub fn dot(&mut self, point: [f64; 2], good: bool, label: &str) {
        let ([x, y], class) = (self.place(point), if good { "good" } else { "bad" });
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

    pub fn finish(self, title: &str, x_label: &str, y_label: &str) -> String {
        let mut ticks = String::new();
        for quarter in 0..=4 {
            let share = f64::from(quarter) / 4.0;
            let [x, y] = self.ranges.map(|[low, high]| {
                format!(
                    "{:.*}",
                    if high - low < 20.0 { 1 } else { 0 },
                    low + share * (high - low)
                )
            });
            ticks += &format!(
                r#"<text x="{}" y="356" text-anchor="middle">{x}</text><text x="-6" y="{}" text-anchor="end">{y}</text>"#,
                share * SIDE,
                (1.0 - share) * SIDE + 4.0
            );
        }
        format!(
            r#"<figure><figcaption>{title}</figcaption><svg viewBox="-58 -10 420 395" role="img" aria-label="{title}">{}<rect class="frame" width="{SIDE}" height="{SIDE}"/>{ticks}<text x="170" y="377" text-anchor="middle">{x_label}</text><text transform="translate(-46 170) rotate(-90)" text-anchor="middle">{y_label}</text></svg></figure>"#,
            self.marks
        )
    }
}
