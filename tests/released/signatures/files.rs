//! `vorofluid::files`, as released.

use std::path::Path;
use vorofluid::Error;
use vorofluid::files::*;

functions! {
    read_text(path: impl AsRef<Path>) -> Result<String, Error>;
    remove_drafts(folder: impl AsRef<Path>);
    write(
        path: impl AsRef<Path>, content: impl AsRef<[u8]>
    ) -> Result<(), Error>;
}
