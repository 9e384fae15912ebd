//! How messages name the axes.

pub const AXES: [&str; 3] = ["x", "y", "z"];

/// The words for points of 2 or 3 coordinates.
pub struct Words {
    pub count: &'static str,
    pub axes: &'static str,
    /// The value of `--columns`.
    pub columns: &'static str,
    /// Fewer than all the axes.
    pub some: &'static str,
}

pub const fn words(axes: usize) -> Words {
    match axes {
        2 => Words { count: "two", axes: "x and y", columns: "X,Y", some: "one" },
        _ => Words { count: "three", axes: "x, y and z", columns: "X,Y,Z", some: "some" },
    }
}

/// As in `both "x" and "y"`, or `all of "x", "y" and "z"`.
pub fn all_of(names: &[String]) -> String {
    match names {
        [first, second] => format!("both {first} and {second}"),
        [most @ .., last] => format!("all of {} and {last}", most.join(", ")),
        [] => String::new(),
    }
}
