//! Why a tool did nothing.

pub enum ToolError {
    /// It was used where it does not apply. Holds advice for the user.
    Misuse(&'static str),
    World(vorofluid::Error),
}

impl From<vorofluid::Error> for ToolError {
    fn from(error: vorofluid::Error) -> Self {
        Self::World(error)
    }
}
