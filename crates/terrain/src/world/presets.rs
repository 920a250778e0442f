//! The built-in worlds.

/// Each built-in world's name, and the text of its file.
pub const PRESETS: &[(&str, &str)] = &[
    ("moon", include_str!("../../assets/worlds/moon.toml")),
    ("mare", include_str!("../../assets/worlds/mare.toml")),
    (
        "highland",
        include_str!("../../assets/worlds/highland.toml"),
    ),
    (
        "regolith",
        include_str!("../../assets/worlds/regolith.toml"),
    ),
    (
        "crater-yard",
        include_str!("../../assets/worlds/crater-yard.toml"),
    ),
    ("luna", include_str!("../../assets/worlds/luna.toml")),
];
