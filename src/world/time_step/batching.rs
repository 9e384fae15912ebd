//! How many substeps may run on one set of rings.
//!
//! Two things bound a batch. No pair may move so far that it meets unlinked. And a late flip
//! releases energy in proportion to the pressure and to the square of the drift, which the
//! viscosity on noise has to take out again, or stirred liquid would simmer for ever. With n
//! substeps to a batch and s to the first bound, that needs n² under a multiple of s/compression.

/// The square root of that multiple, for rings that are exact when the batch starts.
const DIRECT: f64 = 0.42;
/// Likewise for rings that were repaired for where the particles were heading.
const LAGGED: f64 = 0.21;
const MAX_BATCH: f64 = 64.0;

/// Whether the graph is to be repaired while the solver runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Overlap {
    Never,
    /// Even at the price of more repairs, as a GPU would otherwise stand idle.
    Wanted,
}

pub(crate) struct Drift {
    /// The substeps in which the fastest pair outruns its rings.
    pub stale_after: f64,
    /// A further bound on the batch.
    pub most: f64,
    pub compression: f64,
}

impl Drift {
    /// The longest batch when `left` substeps remain, and whether its repair overlaps it.
    pub fn batch(&self, left: f64, overlap: Overlap) -> (f64, bool) {
        let harmless = (self.stale_after / self.compression).sqrt();
        let [direct, lagged] = [DIRECT, LAGGED].map(|share| {
            self.stale_after.min(self.most).min(share * harmless).floor().clamp(1.0, MAX_BATCH)
        });
        // Where the rings last a single substep, no guess at the next is good enough.
        if overlap == Overlap::Wanted && left > direct && lagged > 1.0 {
            (lagged, true)
        } else {
            (direct, false)
        }
    }
}
