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
    /// The share of lava, where a layer decides that itself.
    Mare,
    /// Values that are taken out again at once, as a [`Sheet`](super::Sheet).
    Scratch,
}

pub(super) const CHANNELS: usize = 7;
