//! Spatial sorting along a Hilbert curve.

use glam::DVec2;

const BITS: u32 = 16;
/// More points than this in one cell of the curve get a finer curve of their own.
const MAX_PER_CELL: usize = 16;

/// Reorders `items` so that neighbours in the list are neighbours in the plane.
pub(crate) fn sort(items: &mut [u32], position: impl Fn(u32) -> DVec2 + Copy) {
    let mut keyed: Vec<u64> = items.iter().map(|&item| u64::from(item)).collect();
    sort_keyed(&mut keyed, position);
    for (item, entry) in items.iter_mut().zip(keyed) {
        *item = entry as u32;
    }
}

/// Each entry holds its item in the low half; the high half is scratch for the key.
fn sort_keyed(entries: &mut [u64], position: impl Fn(u32) -> DVec2 + Copy) {
    let (low, high) = super::bounds(entries.iter().map(|&entry| position(entry as u32)));
    let extent = (high - low).max_element();
    if extent <= 0.0 {
        return;
    }
    let scale = f64::from((1u32 << BITS) - 1) / extent;
    for entry in entries.iter_mut() {
        let item = *entry as u32;
        let cell = ((position(item) - low) * scale).as_uvec2();
        *entry = u64::from(distance_along_curve(cell.x, cell.y)) << 32 | u64::from(item);
    }
    entries.sort_unstable();
    // One far outlier squeezes everything else into a few cells.
    for cell in entries.chunk_by_mut(|a, b| a >> 32 == b >> 32) {
        if cell.len() > MAX_PER_CELL {
            sort_keyed(cell, position);
        }
    }
}

/// Follows the curve down two levels: indexed by `frame << 4 | x << 2 | y`, it gives
/// `digits << 2 | frame`. A frame's bit 0 swaps the axes and its bit 1 mirrors both.
const DESCENT: [u8; 64] = {
    let mut table = [0; 64];
    let mut index = 0;
    while index < 64 {
        let (mut frame, mut digits, mut level) = (index >> 4, 0, 2);
        while level > 0 {
            level -= 1;
            let x = (index >> (2 + level) & 1) ^ (frame >> 1);
            let y = (index >> level & 1) ^ (frame >> 1);
            let (x, y) = if frame & 1 == 1 { (y, x) } else { (x, y) };
            digits = digits << 2 | ((3 * x) ^ y);
            if y == 0 {
                frame ^= 1 | x << 1;
            }
        }
        table[index] = (digits << 2 | frame) as u8;
        index += 1;
    }
    table
};

fn distance_along_curve(x: u32, y: u32) -> u32 {
    let (mut frame, mut distance) = (0, 0);
    for shift in (0..BITS).step_by(2).rev() {
        let step =
            u32::from(DESCENT[(frame << 4 | (x >> shift & 3) << 2 | y >> shift & 3) as usize]);
        distance = distance << 4 | step >> 2;
        frame = step & 3;
    }
    distance
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn consecutive_cells_of_a_grid_touch_even_beside_an_outlier() {
        let position = |item: u32| match item {
            1024 => DVec2::splat(1e12),
            _ => DVec2::new(f64::from(item % 32), f64::from(item / 32)),
        };
        let mut items: Vec<u32> = (0..=1024).collect();
        sort(&mut items, position);
        items.retain(|&item| item != 1024);
        assert!(items.windows(2).all(|pair| position(pair[0]).distance(position(pair[1])) == 1.0));
    }
}
