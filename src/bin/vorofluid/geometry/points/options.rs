//! The flags that say how to read a table.

use super::{axes, columns, numbers};

/// For points of `N` coordinates, which is 2 or 3.
#[derive(clap::Args)]
#[group(id = "table")]
pub struct Options<const N: usize> {
    #[arg(long, value_name = axes::words(N).columns, value_parser = columns::ColumnChoice::<N>::parse)]
    #[arg(help = format!("A table's {} columns, by name or by number from 1", axes::words(N).axes))]
    pub columns: Option<columns::ColumnChoice<N>>,
    /// A table's decimal mark, where 1,234 or 1.234 could be read both ways
    #[arg(long, value_enum, value_name = "MARK", ignore_case = true)]
    pub decimal: Option<numbers::DecimalMark>,
}
