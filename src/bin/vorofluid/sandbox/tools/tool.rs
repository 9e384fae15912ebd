//! The tools, and what the interface says about each.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tool {
    Pour,
    Erase,
    Wall,
    Box,
    Ball,
    Emitter,
    Drain,
    Grab,
    Push,
    Goal,
}

impl Tool {
    pub const ALL: [Self; 10] = [
        Self::Pour,
        Self::Erase,
        Self::Wall,
        Self::Box,
        Self::Ball,
        Self::Emitter,
        Self::Drain,
        Self::Grab,
        Self::Push,
        Self::Goal,
    ];

    /// The tool's key, name and hint.
    fn labels(self) -> [&'static str; 3] {
        match self {
            Self::Pour => ["1", "Pour", "Hold to pour. A solid sets in the shape that you draw."],
            Self::Erase => ["2", "Erase", "Drag to rub out matter, cut walls and remove things."],
            Self::Wall => {
                ["3", "Wall", "Drag to draw a wall. Start with Shift for a straight one."]
            }
            Self::Box => ["4", "Box", "Click to drop a box, or drag to size it."],
            Self::Ball => ["5", "Ball", "Click to drop a ball, or drag to size it."],
            Self::Emitter => ["6", "Emitter", "Click to place a jet, or drag to aim it."],
            Self::Drain => ["7", "Drain", "Click to place a drain, or drag to size it."],
            Self::Grab => ["8", "Grab", "Drag a box, a ball or a handful of matter, and throw it."],
            Self::Push => ["9", "Push", "Hold to push things away, and drag to stir."],
            Self::Goal => {
                ["0", "Goal", "Click to send the walker there. Shift-click puts it there."]
            }
        }
    }

    pub fn key(self) -> &'static str {
        self.labels()[0]
    }

    pub fn name(self) -> &'static str {
        self.labels()[1]
    }

    pub fn hint(self) -> &'static str {
        self.labels()[2]
    }

    pub fn has_brush(self) -> bool {
        !matches!(self, Self::Wall | Self::Goal)
    }
}
