//! The rocks that lie on the ground. [`rock`] describes one, and [`scatter`] decides where they
//! are.

mod rock;
mod scatter;

pub use rock::Rock;
