//! Repeatable randomness, so that every run measures the same motion.

use vorofluid::DVec2;

/// A vector with each component uniform from −1 to 1, the same for the same arguments.
pub fn noise(point: usize, update: usize) -> DVec2 {
    let mut bits = ((update as u64) << 32 | point as u64).wrapping_add(0x9E37_79B9_7F4A_7C15);
    bits = (bits ^ bits >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    bits = (bits ^ bits >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    bits ^= bits >> 31;
    DVec2::new(f64::from(bits as i32), f64::from((bits >> 32) as i32)) / 2f64.powi(31)
}
