//! The free camera's zoom lens.

use super::free::FreeCamera;
use crate::game::ui::theme::noted;
use bevy_egui::egui::{Slider, Ui};

pub fn lens_slider(ui: &mut Ui, camera: &mut FreeCamera) {
    let mut degrees = camera.field_of_view.to_degrees();
    let [narrowest, widest] = super::limits::FIELDS_OF_VIEW.map(f64::to_degrees);
    let slider = Slider::new(&mut degrees, widest..=narrowest)
        .logarithmic(true)
        .custom_formatter(|degrees, _| format!("{degrees:.1}"))
        .text("lens, °");
    if noted("Lens", ui.add(slider)).changed() {
        camera.field_of_view = degrees.to_radians();
    }
}
