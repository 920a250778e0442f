//! The large forms of geology 2.
