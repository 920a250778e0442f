//! One look for every screen: dark panels that stay readable over sunlit ground.

use bevy_egui::egui::{
    self, Align2, Color32, Context, FontId, RichText, Stroke, TextStyle, Ui, vec2,
};

pub const INK: Color32 = Color32::from_rgb(232, 236, 242);
pub const DIM: Color32 = Color32::from_rgb(158, 168, 182);
pub const GOLD: Color32 = Color32::from_rgb(255, 194, 75);
pub const CYAN: Color32 = Color32::from_rgb(90, 209, 255);
pub const RED: Color32 = Color32::from_rgb(255, 96, 72);
pub const PANEL: Color32 = Color32::from_rgba_premultiplied(9, 11, 16, 251);
pub const WELL: Color32 = Color32::from_rgb(34, 40, 51);
const MARGIN: f32 = 14.0;

pub fn apply(ctx: &Context) {
    ctx.set_theme(egui::Theme::Dark);
    ctx.all_styles_mut(|style| {
        for (kind, size) in [
            (TextStyle::Body, 15.0),
            (TextStyle::Button, 15.0),
            (TextStyle::Small, 12.0),
            (TextStyle::Heading, 24.0),
        ] {
            style.text_styles.insert(kind, FontId::proportional(size));
        }
        (
            style.spacing.button_padding,
            style.spacing.item_spacing,
            style.animation_time,
        ) = (vec2(10.0, 4.0), vec2(8.0, 5.0), 0.0);
        style.interaction.selectable_labels = false;
        let visuals = &mut style.visuals;
        (
            visuals.selection.bg_fill,
            visuals.selection.stroke.color,
            visuals.slider_trailing_fill,
        ) = (Color32::from_rgb(104, 76, 22), GOLD, true);
        (
            visuals.widgets.noninteractive.fg_stroke.color,
            visuals.widgets.inactive.fg_stroke.color,
        ) = (INK, INK);
        (
            visuals.widgets.inactive.weak_bg_fill,
            visuals.widgets.inactive.bg_fill,
            visuals.widgets.hovered.bg_stroke,
        ) = (WELL, WELL, Stroke::new(1.0, GOLD));
    });
}

/// A panel at one of the screen's edges or corners, moved in from there by `inset`.
pub fn panel(
    ctx: &Context,
    name: &str,
    anchor: Align2,
    inset: [f32; 2],
    width: f32,
    add: impl FnOnce(&mut Ui),
) {
    egui::Area::new(egui::Id::new(name))
        .anchor(
            anchor,
            -anchor.to_sign() * (egui::Vec2::from(inset) + egui::Vec2::splat(MARGIN)),
        )
        .fade_in(false)
        .show(ctx, |ui| {
            egui::Frame::new()
                .fill(PANEL)
                .corner_radius(6)
                .inner_margin(12)
                .show(ui, |ui| {
                    ui.set_width(width);
                    add(ui);
                });
        });
}

pub fn caption(ui: &mut Ui, text: &str) {
    ui.label(
        RichText::new(text.to_uppercase())
            .size(11.5)
            .color(DIM)
            .extra_letter_spacing(1.2),
    );
}

pub fn dim(text: impl Into<String>) -> RichText {
    RichText::new(text).color(DIM)
}

/// Where each button was drawn this frame, for `--trace`.
#[derive(Clone, Default)]
pub struct Buttons(pub Vec<(String, egui::Pos2)>);

pub fn noted(name: &str, response: egui::Response) -> egui::Response {
    response.ctx.data_mut(|data| {
        data.get_temp_mut_or_default::<Buttons>(egui::Id::NULL)
            .0
            .push((name.into(), response.rect.center()))
    });
    response
}

pub fn button(ui: &mut Ui, text: &str) -> bool {
    noted(text, ui.button(text)).clicked()
}

/// The button that most people want next.
pub fn main_button(ui: &mut Ui, text: &str) -> bool {
    noted(
        text,
        ui.add(egui::Button::new(RichText::new(text).color(Color32::BLACK).strong()).fill(GOLD)),
    )
    .clicked()
}

pub fn choice<T: PartialEq>(ui: &mut Ui, current: &mut T, value: T, text: &str) -> bool {
    noted(text, ui.selectable_value(current, value, text)).clicked()
}

pub fn metres(value: f64) -> String {
    match value.abs() {
        ..99.95 => format!("{value:.1} m"),
        ..9999.5 => format!("{value:.0} m"),
        ..99_950.0 => format!("{:.1} km", value / 1000.0),
        _ => format!("{:.0} km", value / 1000.0),
    }
}

/// A line chart of evenly spaced values, with its range written beside its title.
pub fn chart(
    ui: &mut Ui,
    title: &str,
    values: &[f64],
    format: impl Fn(f64) -> String,
    size: [f32; 2],
    cursor: Option<f32>,
) {
    let (low, high) = lowgate_terrain::math::extremes(values.iter().copied());
    let (area, _) = ui.allocate_exact_size(size.into(), egui::Sense::hover());
    let (painter, plot) = (ui.painter(), area.with_min_y(area.top() + 16.0));
    painter.rect_filled(plot, 3, WELL);
    painter.text(
        area.left_top(),
        Align2::LEFT_TOP,
        title.to_uppercase(),
        FontId::proportional(11.5),
        DIM,
    );
    painter.text(
        area.right_top(),
        Align2::RIGHT_TOP,
        format!("{} to {}", format(low), format(high)),
        FontId::proportional(11.5),
        DIM,
    );
    let point = |(i, value): (usize, &f64)| {
        plot.shrink(4.0).lerp_inside(vec2(
            i as f32 / (values.len().max(2) - 1) as f32,
            ((high - value) / (high - low).max(1e-9)) as f32,
        ))
    };
    painter.line(
        values
            .iter()
            .enumerate()
            .step_by(values.len() / 400 + 1)
            .map(point)
            .collect(),
        Stroke::new(1.5, CYAN),
    );
    if let Some(share) = cursor {
        painter.vline(
            plot.shrink(4.0).lerp_inside(vec2(share, 0.0)).x,
            plot.y_range(),
            Stroke::new(1.0, GOLD),
        );
    }
}
