//! How a tile that arrives late, and its rocks, come in without popping.

/// How long a tile takes to grow out of its parent's look, and a rock out of the ground.
pub const FADE_SECONDS: f32 = 0.35;
/// A fade is timed from the millisecond at which it began. This stands for no fade at all.
pub const NO_FADE: u32 = 0;
