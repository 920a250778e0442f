//! The marks that a finished attempt was given.

/// One row of marks.
pub struct Line {
    /// What was judged, such as "Sink".
    pub what: &'static str,
    /// The measurement that earned the points.
    pub why: String,
    pub points: u32,
    pub out_of: u32,
}

pub struct Debrief {
    /// Zero unless the player flew it and won.
    pub score: u32,
    /// `None` if the player did not fly it.
    pub grade: Option<char>,
    pub lines: Vec<Line>,
    pub new_best: bool,
}
