//! `vorofluid::graph::lloyd::density`, as released.

use vorofluid::DVec2;
use vorofluid::graph::lloyd::density::*;

functions! {
    radial(point: DVec2) -> f64;
    rings(point: DVec2) -> f64;
    sideways(point: DVec2) -> f64;
    uniform(argument_0: DVec2) -> f64;
}
