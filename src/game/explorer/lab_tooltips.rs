//! What the terrain lab says of a setting when the pointer rests on it.

use bevy_egui::egui::Ui;
use std::sync::LazyLock;
use toml::{Table, Value};

static TOOLTIPS: LazyLock<Table> = LazyLock::new(|| {
    let text = include_str!("../../../assets/tooltips.toml");
    text.parse().expect("the built-in tooltips are valid")
});

/// `key` is a world file's, such as `craters.wear`.
fn tooltip(key: &str) -> Option<&'static str> {
    let entry = match key.split_once('.') {
        Some((table, name)) => TOOLTIPS.get(table)?.get(name),
        None => TOOLTIPS.get(key),
    };
    entry.and_then(Value::as_str)
}

/// Adds the controls of one setting, which show its tooltip while the pointer is on any of them.
pub fn explained<T>(ui: &mut Ui, key: &str, add_controls: impl FnOnce(&mut Ui) -> T) -> T {
    let controls = ui.scope(add_controls);
    let is_pointed_at = controls.response.contains_pointer();
    let is_in_use = ui.input(|input| input.pointer.any_down());
    if let Some(text) = tooltip(key).filter(|_| is_pointed_at && !is_in_use) {
        controls.response.show_tooltip_text(text);
    }
    controls.inner
}

#[cfg(test)]
mod tests {
    use super::*;
    use lowgate_terrain::World;

    #[test]
    fn every_setting_that_has_a_control_has_a_tooltip() {
        let crater =
            "radius = 9.0, depth = 1.0, rim_height = 1.0, rim_falloff = 3.0, turbulence = 1.0";
        let text = format!("preset = 'luna'\ncrater = [{{ {crater} }}]");
        let mut world = World::parse(&text, "test").unwrap().to_table();
        world["crater"] = world["crater"][0].clone();
        let mut keys = Vec::new();
        for (name, value) in &world {
            match value.as_table() {
                Some(table) => {
                    keys.extend(table.iter().map(|(key, it)| (format!("{name}.{key}"), it)))
                }
                None => keys.push((name.clone(), value)),
            }
        }
        keys.retain(|(key, value)| !value.is_array() && key != "version");
        assert!(keys.len() > 50);
        for (key, _) in keys {
            assert!(tooltip(&key).is_some(), "{key}");
        }
    }
}
