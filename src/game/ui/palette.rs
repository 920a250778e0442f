//! The colours of the panels and of the marks drawn over the picture.

use bevy_egui::egui::Color32;

pub const INK: Color32 = Color32::from_rgb(232, 236, 242);
pub const DIM: Color32 = Color32::from_rgb(158, 168, 182);
pub const GOLD: Color32 = Color32::from_rgb(255, 194, 75);
pub const CYAN: Color32 = Color32::from_rgb(90, 209, 255);
pub const RED: Color32 = Color32::from_rgb(255, 96, 72);
pub const PANEL: Color32 = Color32::from_rgba_premultiplied(9, 11, 16, 251);
pub const WELL: Color32 = Color32::from_rgb(34, 40, 51);
pub const SELECTION: Color32 = Color32::from_rgb(104, 76, 22);
