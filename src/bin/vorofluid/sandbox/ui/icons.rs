//! The tools' icons, as a few strokes each in a square of 20 points, with y down.

use crate::sandbox::tools::Tool;
use egui::{Color32, Painter, Pos2, vec2};

enum Mark {
    Line(&'static [[f32; 2]]),
    /// A centre and a radius.
    Ring([f32; 2], f32),
    Dot([f32; 2], f32),
    /// A centre, a radius, and degrees clockwise from and to.
    Arc([f32; 2], f32, [f32; 2]),
}

#[rustfmt::skip]
fn marks(tool: Tool) -> &'static [Mark] {
    use Mark::{Arc, Dot, Line, Ring};
    match tool {
        Tool::Select => &[Line(&[[5., 2.], [5., 16.], [9., 12.5], [11.5, 18.], [13.5, 17.], [11., 11.5], [16., 11.5], [5., 2.]])],
        Tool::Grab => &[
            Line(&[[10., 2.], [10., 18.]]), Line(&[[2., 10.], [18., 10.]]),
            Line(&[[7.5, 4.5], [10., 2.], [12.5, 4.5]]), Line(&[[7.5, 15.5], [10., 18.], [12.5, 15.5]]),
            Line(&[[4.5, 7.5], [2., 10.], [4.5, 12.5]]), Line(&[[15.5, 7.5], [18., 10.], [15.5, 12.5]]),
        ],
        Tool::Push => &[Dot([4., 10.], 2.5), Arc([4., 10.], 7., [-45., 45.]), Arc([4., 10.], 12., [-40., 40.])],
        Tool::Erase => &[
            Line(&[[17., 17.], [6.5, 17.], [2.5, 13.], [12., 3.], [18., 9.], [10., 17.]]),
            Line(&[[7., 8.5], [13., 14.]]),
        ],
        Tool::Pour => &[Line(&[[5.5, 9.5], [10., 2.], [14.5, 9.5]]), Arc([10., 12.3], 5.3, [-32., 212.])],
        Tool::Wall => &[Line(&[[2., 4.], [6., 14.], [12., 16.], [18., 11.]]), Dot([2., 4.], 1.7), Dot([18., 11.], 1.7)],
        Tool::Box => &[Line(&[[10., 4.], [17., 4.], [17., 17.], [3., 17.], [3., 4.], [10., 4.]])],
        Tool::Ball => &[Ring([10., 10.], 7.5), Line(&[[10., 10.], [17.5, 10.]])],
        Tool::Emitter => &[
            Line(&[[8., 3.], [8., 11.], [2., 9.5], [2., 4.5], [8., 3.]]),
            Dot([12., 7.5], 1.4), Dot([15.5, 11.], 1.4), Dot([17.5, 16.], 1.4),
        ],
        Tool::Drain => &[
            Line(&[[2., 11.], [2., 17.], [18., 17.], [18., 11.]]),
            Line(&[[10., 2.], [10., 13.]]), Line(&[[6.5, 9.5], [10., 13.], [13.5, 9.5]]),
        ],
        Tool::Joint => &[Ring([7., 13.], 4.), Dot([7., 13.], 1.3), Line(&[[9., 9.5], [13., 2.]]), Line(&[[11., 13.5], [19., 14.5]])],
        Tool::Motor => &[Dot([10., 10.], 2.2), Arc([10., 10.], 7., [20., 315.]), Line(&[[15.5, 1.], [15.3, 5.4], [11., 5.8]])],
        Tool::Layer => &[
            Line(&[[10., 3.], [18., 7.], [10., 11.], [2., 7.], [10., 3.]]),
            Line(&[[2., 10.5], [10., 14.5], [18., 10.5]]), Line(&[[2., 14.], [10., 18.], [18., 14.]]),
        ],
        Tool::Blast => &[Line(&[
            [10., 1.], [12., 6.], [17., 3.5], [15., 8.5], [19., 11.], [14., 12.5], [15.5, 18.], [10.5, 14.5],
            [7., 19.], [6.5, 13.5], [1., 13.], [5., 9.5], [2.5, 4.], [8., 6.], [10., 1.],
        ])],
        Tool::Dig => &[
            Line(&[[8., 12.], [16., 4.]]), Line(&[[13.5, 1.5], [18.5, 6.5]]),
            Line(&[[5.5, 8.5], [11.5, 14.5], [8., 17.5], [2., 18.], [2.5, 12.], [5.5, 8.5]]),
        ],
        Tool::Field => &[
            Dot([10., 10.], 2.2), Arc([10., 10.], 5., [-60., 60.]), Arc([10., 10.], 5., [120., 240.]),
            Arc([10., 10.], 8.5, [-55., 55.]), Arc([10., 10.], 8.5, [125., 235.]),
        ],
        Tool::Wind => &[
            Line(&[[2., 7.], [10., 7.]]), Arc([10., 4.5], 2.5, [-180., 90.]), Line(&[[2., 10.5], [18., 10.5]]),
            Line(&[[2., 14.], [13., 14.]]), Arc([13., 16.5], 2.5, [-90., 180.]),
        ],
        Tool::Goal => &[Line(&[[5., 18.], [5., 3.], [16., 7.], [5., 11.]])],
    }
}

pub fn paint(painter: &Painter, tool: Tool, centre: Pos2, colour: Color32) {
    let (at, pen) = (|[x, y]: [f32; 2]| centre + vec2(x - 10.0, y - 10.0), (1.4, colour));
    for mark in marks(tool) {
        match *mark {
            Mark::Line(corners) => painter.line(corners.iter().copied().map(at).collect(), pen),
            Mark::Ring(centre, radius) => painter.circle_stroke(at(centre), radius, pen),
            Mark::Dot(centre, radius) => painter.circle_filled(at(centre), radius, colour),
            Mark::Arc(centre, radius, [from, to]) => {
                let angles =
                    (0..=20u8).map(|n| (from + (to - from) * f32::from(n) / 20.0).to_radians());
                painter.line(
                    angles.map(|it| at(centre) + radius * egui::Vec2::angled(it)).collect(),
                    pen,
                )
            }
        };
    }
}
