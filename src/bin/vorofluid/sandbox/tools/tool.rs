//! The tools, and what the interface says about each.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tool {
    Select,
    Grab,
    Push,
    Blast,
    Dig,
    Erase,
    Pour,
    Wall,
    Box,
    Ball,
    Emitter,
    Drain,
    Joint,
    Motor,
    Layer,
    Field,
    Wind,
    Goal,
}

impl Tool {
    /// The panel's rows: tools that act on things, that make things, and that rig them.
    pub const ROWS: [[Self; 6]; 3] = [
        [Self::Select, Self::Grab, Self::Push, Self::Blast, Self::Dig, Self::Erase],
        [Self::Pour, Self::Wall, Self::Box, Self::Ball, Self::Emitter, Self::Drain],
        [Self::Joint, Self::Motor, Self::Layer, Self::Field, Self::Wind, Self::Goal],
    ];

    pub fn with_key(key: &str) -> Option<Self> {
        Self::ROWS.into_iter().flatten().find(|tool| tool.key() == key)
    }

    /// The tool's key, name and hint.
    fn labels(self) -> [&'static str; 3] {
        match self {
            Self::Select => ["E", "Select", "Click anything to change it, or drag it elsewhere."],
            Self::Grab => ["8", "Grab", "Drag a box, a ball or a handful of matter, and throw it."],
            Self::Push => ["9", "Push", "Hold to push things away, and drag to stir."],
            Self::Blast => ["X", "Blast", "Click to set off an explosion."],
            Self::Dig => ["D", "Dig", "Drag to tunnel through ground, or any fixed box or ball."],
            Self::Erase => ["2", "Erase", "Drag to rub out matter, cut walls and remove things."],
            Self::Pour => ["1", "Pour", "Hold to pour. A solid sets in the shape that you draw."],
            Self::Wall => {
                ["3", "Wall", "Drag to draw a wall. Start with Shift for a straight one."]
            }
            Self::Box => ["4", "Box", "Click to drop a box, or drag to size it."],
            Self::Ball => ["5", "Ball", "Click to drop a ball, or drag to size it."],
            Self::Emitter => ["6", "Emitter", "Click to place a jet, or drag to aim it."],
            Self::Drain => ["7", "Drain", "Click to place a drain, or drag to size it."],
            Self::Joint => ["J", "Joint", "Join bodies by a hinge, weld, slider, rope or spring."],
            Self::Motor => {
                ["O", "Motor", "Click a body or a joint to drive it, and again to reverse."]
            }
            Self::Layer => {
                ["L", "Layer", "Click a body to let the material through, or drag to another body."]
            }
            Self::Field => ["A", "Field", "Place a field that attracts, repels, whirls or pushes."],
            Self::Wind => ["W", "Wind", "Drag the way that the wind will blow."],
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

    /// Whether it acts on the thing under the pointer.
    pub fn picks(self) -> bool {
        matches!(self, Self::Select | Self::Joint | Self::Motor | Self::Layer)
    }

    pub fn has_brush(self) -> bool {
        !self.picks() && !matches!(self, Self::Wall | Self::Field | Self::Wind | Self::Goal)
    }

    pub fn has_material(self) -> bool {
        matches!(self, Self::Pour | Self::Emitter | Self::Layer)
    }
}
