//! Routes through the city, side by side, after Figures 11.3 and 11.4.

use super::areas::Layout;
use super::city::{City, SIDE, corners};
use super::roadmap::Roadmap;
use crate::svg::Svg;
use glam::{DVec2, UVec2};

const AREA_COLOURS: [&str; 5] = ["#fbe3e0", "#fdf3d5", "#e3f3dd", "#e0ecfa", "#eee4f6"];
/// Each group has the colour of the area that it likes least.
const GROUP_COLOURS: [&str; 5] = ["#d62728", "#8e44ad", "#1f77d0", "#2c9a3c", "#c98a00"];
const MARGIN: DVec2 = DVec2::new(10.0, 26.0);

pub fn blank(panels: UVec2) -> Svg {
    Svg::new(panels.as_dvec2() * (SIDE + MARGIN) + MARGIN.x)
}

pub struct Panel<'a> {
    pub place: UVec2,
    pub title: &'a str,
    pub roadmap: Option<&'a Roadmap>,
    /// One for each group.
    pub routes: Vec<&'a [DVec2]>,
}

impl Panel<'_> {
    pub fn draw(&self, svg: &mut Svg, city: &City, layout: &Layout) {
        let origin = self.place.as_dvec2() * (SIDE + MARGIN) + MARGIN;
        let pixel = |point: DVec2| origin + point.with_y(SIDE - point.y);
        svg.text(origin - 6.0 * DVec2::Y, self.title);
        for (&area, colour) in layout.areas.iter().zip(AREA_COLOURS) {
            svg.shape("polygon", corners(area).map(pixel), &format!("fill='{colour}'"));
        }
        svg.group("fill='#555' fill-opacity='0.35'", |svg| {
            city.buildings.iter().for_each(|outline| svg.shape("polygon", outline.map(pixel), ""));
        });
        if let Some(Roadmap { waypoints, links, .. }) = self.roadmap {
            let ends = links.iter().map(|link| link.map(|end| pixel(waypoints[end])));
            svg.group("stroke='#999' stroke-width='0.5'", |svg| {
                ends.for_each(|ends| svg.shape("polyline", ends, ""));
            });
        }
        for (route, colour) in self.routes.iter().zip(GROUP_COLOURS) {
            let style = format!("fill='none' stroke='{colour}' stroke-width='2'");
            svg.shape("polyline", route.iter().copied().map(pixel), &style);
        }
    }
}
