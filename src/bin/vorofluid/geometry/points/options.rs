//! The flags that say how to read a table.

use super::{columns, numbers};

#[derive(clap::Args)]
#[group(id = "table")]
pub struct Options {
    /// A table's x and y columns, by name or by number from 1
    #[arg(long, value_name = "X,Y", value_parser = columns::ColumnChoice::parse)]
    pub columns: Option<columns::ColumnChoice>,
    /// A table's decimal mark, where 1,234 or 1.234 could be read both ways
    #[arg(long, value_enum, value_name = "MARK", ignore_case = true)]
    pub decimal: Option<numbers::DecimalMark>,
}
