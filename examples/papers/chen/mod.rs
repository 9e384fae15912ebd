//! Chen's experiments 1 to 4. The other two, on constraints, are in `benches/peers`.

mod arithmetic;
pub mod in_circle;
pub mod insertion;
pub mod location;
mod mesh;
mod start;
