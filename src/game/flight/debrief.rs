//! The marks that a finished attempt was given.

pub struct Line {
    pub what: &'static str,
    pub why: String,
    pub points: u32,
    pub out_of: u32,
}

pub struct Debrief {
    pub score: u32,
    /// `None` if the player did not fly it.
    pub grade: Option<char>,
    pub lines: Vec<Line>,
    pub new_best: bool,
}
