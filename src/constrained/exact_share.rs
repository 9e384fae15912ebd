//! Chen's Table 5.2: how many predicates need exact arithmetic as random segments are inserted.

use super::{ConstrainedTriangulation, Constraint};
use crate::geometry::predicates::TALLY;

#[test]
fn few_predicates_need_exact_arithmetic() {
    let (mut random, mut mesh) = (fastrand::Rng::with_seed(1), ConstrainedTriangulation::new());
    let mut point = || [(); 2].map(|()| f64::from(random.i32(-8000..=8000)));
    TALLY.take();
    for (count, in_paper) in
        [(100, 438.0 / 17_571.0), (500, 7_557.0 / 164_523.0), (1000, 30_135.0 / 584_335.0)]
    {
        for _ in mesh.constraints().count()..count {
            mesh.insert(Constraint::segment(point(), point())).unwrap();
        }
        let [all, unsure] = TALLY.get();
        let share = unsure as f64 / all as f64;
        println!("{count} segments: {unsure} of {all} predicates, {:.2}%", 100.0 * share);
        // A crossing point lies within rounding of both its segments, so some must be in doubt.
        assert!(unsure > 0 && share < in_paper);
    }
}
