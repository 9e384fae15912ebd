//! The four densities of de Castro's experiments. Any other function of position will do as well.

use glam::DVec2;

/// ρ = 1.
pub fn uniform(_: DVec2) -> f64 {
    1.0
}

/// ρ = x² + y².
pub fn radial(point: DVec2) -> f64 {
    point.length_squared()
}

/// ρ = x².
pub fn sideways(point: DVec2) -> f64 {
    point.x * point.x
}

/// ρ = sin² √(x² + y²).
pub fn rings(point: DVec2) -> f64 {
    libm::sin(point.length()).powi(2)
}
