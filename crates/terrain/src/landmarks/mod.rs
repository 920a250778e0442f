//! The real Moon's features.
