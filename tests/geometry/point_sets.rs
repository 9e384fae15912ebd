//! Seeded point sets, most of them degenerate on purpose.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use vorofluid::DVec2;

pub fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(2018),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

pub fn point_set(most: usize) -> impl Strategy<Value = Vec<DVec2>> {
    (0..8, 0..=most, any::<u64>()).prop_map(|(kind, count, seed)| {
        let mut random = fastrand::Rng::with_seed(seed);
        let side = 2 + (count as f64).sqrt() as i32;
        let point = |_| {
            let unit = DVec2::new(random.f64(), random.f64());
            let (i, j) = (f64::from(random.i32(0..side)), f64::from(random.i32(0..side)));
            match kind {
                0 => unit * 10.0,
                1 => DVec2::new(i, j),
                2 => DVec2::new(i, j) * 0.1 + 1e6,
                3 => DVec2::new(3.0, -2.0) * (i + j),
                4 => DVec2::new(i * j, if unit.x < 0.1 { 1.0 } else { 0.0 }),
                5 => DVec2::from_angle(unit.x * std::f64::consts::TAU) * 5.0,
                6 => DVec2::new(0.1, 0.3) * unit.x * 30.0,
                _ => (unit - 0.5) * 10f64.powi(random.i32(-12..12)),
            }
        };
        (0..count).map(point).collect()
    })
}

pub fn uniform(count: usize, seed: u64) -> Vec<DVec2> {
    let mut random = fastrand::Rng::with_seed(seed);
    (0..count)
        .map(|_| (DVec2::new(random.f64(), random.f64()) - 0.5) * (count as f64).sqrt())
        .collect()
}
