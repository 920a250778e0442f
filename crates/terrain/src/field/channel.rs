//! The separate sums that a field keeps. They stay apart because they are combined in ways that are
//! not linear.

/// What a layer adds to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Channel {
    /// Height that lava buries.
    Old,
    /// Height of the lava's surface.
    Lava,
    /// Height on top of both.
    Young,
    /// Small relief, which contrast shapes.
    Fine,
    /// Brightness relative to mature soil.
    Tone,
}

pub(super) const CHANNELS: usize = 5;
