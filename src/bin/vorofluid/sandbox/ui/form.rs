//! Rows of settings that edit copies of some values, and say which of them the user changed.

use super::numbers::{format_number, parse_number};
use super::widgets::button_grid;
use egui::{Button, Slider, SliderClamping, Ui};
use std::ops::RangeInclusive;

pub struct Form<'a> {
    pub ui: &'a mut Ui,
    changed: Option<&'static str>,
}

impl<'a> Form<'a> {
    pub fn new(ui: &'a mut Ui) -> Self {
        Self { ui, changed: None }
    }

    /// The label of the row that has changed since the last call, if one has.
    pub fn take_change(&mut self) -> Option<&'static str> {
        self.changed.take()
    }

    /// Notes a row's outcome, and returns it.
    pub fn note(&mut self, label: &'static str, is_changed: bool) -> bool {
        self.changed = is_changed.then_some(label).or(self.changed);
        is_changed
    }

    fn slider(
        &mut self,
        label: &'static str,
        value: &mut f32,
        range: RangeInclusive<f32>,
        style: impl FnOnce(Slider) -> Slider,
    ) -> bool {
        let before = *value;
        // A value beyond the range is left alone, and can be typed. It is taken only when it is
        // whole, or 2000 would be tried as 2, 20 and 200 on the way.
        let slider = Slider::new(value, range).text(label).clamping(SliderClamping::Never);
        let slider = slider.update_while_editing(false).custom_parser(parse_number);
        let is_moved =
            self.ui.add(style(slider.custom_formatter(|it, _| format_number(it)))).changed();
        self.note(label, is_moved && *value != before)
    }

    pub fn linear(
        &mut self,
        label: &'static str,
        value: &mut f32,
        range: RangeInclusive<f32>,
    ) -> bool {
        let is_signed = *range.start() < 0.0;
        self.slider(label, value, range, |slider| slider.trailing_fill(!is_signed))
    }

    /// A range that starts at 0 or ends at infinity has four decades beside that.
    pub fn logarithmic(
        &mut self,
        label: &'static str,
        value: &mut f32,
        range: RangeInclusive<f32>,
    ) -> bool {
        let [least, most] = [*range.start(), *range.end()].map(f64::from);
        self.slider(label, value, range, |slider| {
            slider
                .logarithmic(true)
                .smallest_positive(1e-4 * most.min(1e30))
                .largest_finite(1e4 * least)
        })
    }

    /// An angle that is kept in radians and shown in degrees.
    pub fn degrees(
        &mut self,
        label: &'static str,
        radians: &mut f32,
        range: RangeInclusive<f32>,
    ) -> bool {
        let mut degrees = radians.to_degrees();
        let is_changed = self.linear(label, &mut degrees, range);
        if is_changed {
            *radians = degrees.to_radians();
        }
        is_changed
    }

    pub fn toggle(&mut self, label: &'static str, value: &mut bool) -> bool {
        let is_changed = self.ui.checkbox(value, label).changed();
        self.note(label, is_changed)
    }

    /// A row of buttons, one for each value with its name and its hint. The label is not shown.
    pub fn choice<T: Copy + PartialEq>(
        &mut self,
        label: &'static str,
        value: &mut T,
        options: &[(T, &str, &str)],
    ) -> bool {
        let buttons = options
            .iter()
            .map(|&(it, name, hint)| (Button::new(name).selected(it == *value), hint.to_owned()));
        let chosen =
            button_grid(self.ui, options.len(), buttons).map_or(*value, |at| options[at].0);
        self.note(label, std::mem::replace(value, chosen) != chosen)
    }

    /// Rows that are folded away until the user wants them.
    pub fn fold(&mut self, title: &str, rows: impl FnOnce(&mut Form)) {
        let shown = egui::CollapsingHeader::new(title).show_unindented(self.ui, |ui| {
            let mut form = Form::new(ui);
            rows(&mut form);
            form.changed
        });
        self.changed = shown.body_returned.flatten().or(self.changed);
    }
}
