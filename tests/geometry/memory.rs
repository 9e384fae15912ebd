//! What a moving triangulation allocates, counted for each thread by the allocator.

use crate::point_sets::uniform;
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use vorofluid::DVec2;
use vorofluid::graph::{MovingTriangulation, Strategy};

thread_local! {
    static BYTES: Cell<isize> = const { Cell::new(0) };
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
}

struct Counting;

// SAFETY: every call goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        BYTES.set(BYTES.get() + layout.size() as isize);
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        BYTES.set(BYTES.get() - layout.size() as isize);
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[test]
fn a_steady_update_allocates_nothing_and_a_point_takes_under_170_bytes() {
    const COUNT: usize = 20_000;
    let start = uniform(COUNT, 1);
    let stir = |update: usize, points: &mut [DVec2]| {
        let strength = 0.01 * (update as f64 * std::f64::consts::TAU / 16.0).sin();
        for (point, start) in points.iter_mut().zip(&start) {
            *point = DVec2::from_angle(strength * (start.length() / 5.0).cos()).rotate(*start);
        }
    };
    for strategy in [Strategy::default(), Strategy::HYBRID] {
        let (mut points, bytes) = (start.clone(), BYTES.get());
        let mut graph = MovingTriangulation::new(start.iter().copied(), strategy).unwrap();
        let mut allocating = 0;
        for update in 0..96 {
            stir(update, &mut points);
            let before = ALLOCATIONS.get();
            let report = graph.update(&points).unwrap();
            assert!(update == 0 || report.flips > 0);
            allocating += usize::from(update >= 64 && ALLOCATIONS.get() > before);
        }
        let bytes_per_point = (BYTES.get() - bytes) as usize / COUNT;
        println!("{}: {bytes_per_point} bytes a point", strategy.name());
        assert_eq!(allocating, 0);
        assert!(bytes_per_point <= 170);
    }
}
