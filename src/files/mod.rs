//! Reading files within a size limit, and writing them atomically.

mod retry;

use crate::error::Error;
use std::fs::File;
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use tempfile::TempPath;

const MAX_TEXT_BYTES: u64 = 256 << 20;
const DRAFT_PREFIX: &str = ".vorofluid-";
const DRAFT_SUFFIX: &str = ".part";

/// Reads a whole file, refusing one of more than `limit` bytes before allocating for it.
pub(crate) fn read(path: &Path, limit: u64) -> Result<Vec<u8>, Error> {
    let failed = |source| Error::Read { path: path.to_owned(), source };
    let too_large = || {
        Error::Format(format!("{} is larger than the limit of {} MiB", path.display(), limit >> 20))
    };
    let file = File::open(path).map_err(failed)?;
    if file.metadata().map_err(failed)?.len() > limit {
        return Err(too_large());
    }
    // A pipe or a device has no length to check.
    let mut bytes = Vec::new();
    file.take(limit + 1).read_to_end(&mut bytes).map_err(failed)?;
    if bytes.len() as u64 > limit { Err(too_large()) } else { Ok(bytes) }
}

/// Reads a text file of up to 256 MiB as people save them: UTF-8 or UTF-16, with or without a
/// byte-order mark, or else Windows-1252. Every kind of line ending becomes `\n`.
pub fn read_text(path: impl AsRef<Path>) -> Result<String, Error> {
    Ok(Text::read(path.as_ref(), MAX_TEXT_BYTES)?.content)
}

/// Writes a file that is either whole or as it was, whatever goes wrong, a power cut included.
pub fn write(path: impl AsRef<Path>, content: impl AsRef<[u8]>) -> Result<(), Error> {
    write_with(path.as_ref(), |file| file.write_all(content.as_ref()).and_then(|()| file.sync()))
}

/// A text file, decoded.
pub(crate) struct Text {
    pub content: String,
    /// It was not Unicode, so Windows-1252 is only a guess.
    is_guessed: bool,
}

impl Text {
    pub fn read(path: &Path, limit: u64) -> Result<Self, Error> {
        use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
        let bytes = read(path, limit)?;
        let encoding = match bytes[..] {
            [0, 1..=255, ..] => UTF_16BE,
            [1..=255, 0, ..] => UTF_16LE,
            _ if std::str::from_utf8(&bytes).is_ok() => UTF_8,
            _ => WINDOWS_1252,
        };
        // A byte-order mark overrides the guess.
        let (content, encoding, _) = encoding.decode(&bytes);
        if content.contains('\0') {
            return Err(Error::Format(format!("{} is not a text file", path.display())));
        }
        let content = content.replace("\r\n", "\n").replace('\r', "\n");
        Ok(Self { content, is_guessed: encoding == WINDOWS_1252 })
    }

    /// Whether `part` of the text was surely decoded with the wrong encoding. Western words have at
    /// most two accented letters in a row, while other scripts read as Windows-1252 give runs of
    /// them mixed with signs.
    pub fn is_garbled(&self, part: &str) -> bool {
        let is_foreign = |run: &str| {
            let marks: Vec<char> =
                run.chars().filter(|&mark| !"“”‘’«»–—°²³\u{a0}".contains(mark)).collect();
            marks.len() > 2 || (marks.len() == 2 && !marks.iter().all(|mark| mark.is_alphabetic()))
        };
        part.contains(char::REPLACEMENT_CHARACTER)
            || (self.is_guessed && part.split(|mark: char| mark.is_ascii()).any(is_foreign))
    }
}

/// A file that is written as a hidden draft, and renamed to its own name only when it is complete.
pub(crate) struct AtomicFile {
    path: PathBuf,
    /// Where `path` leads, through any links.
    target: PathBuf,
    writer: BufWriter<File>,
    draft: TempPath,
    /// After a failed write the content has a gap, so the file must never be put in place.
    has_failed_write: bool,
}

impl AtomicFile {
    pub fn create(path: &Path) -> Result<Self, Error> {
        let failed = |source| Error::Write { path: path.to_owned(), source };
        let earlier = path.metadata().ok();
        if earlier.as_ref().is_some_and(|earlier| !earlier.is_file()) {
            return Err(failed(io::Error::other("it is not an ordinary file")));
        }
        let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty());
        let (file, draft) = tempfile::Builder::new()
            .prefix(DRAFT_PREFIX)
            .suffix(DRAFT_SUFFIX)
            .make_in(folder.unwrap_or(Path::new(".")), |draft| File::create_new(draft))
            .map_err(failed)?
            .into_parts();
        if let Some(earlier) = earlier {
            // Some file systems have no permissions to keep.
            _ = file.set_permissions(earlier.permissions());
        }
        let writer = BufWriter::new(file);
        Ok(Self { path: path.to_owned(), target, writer, draft, has_failed_write: false })
    }

    fn failure(&self, source: io::Error) -> Error {
        Error::Write { path: self.path.clone(), source }
    }

    /// Puts the file in place. Dropping it instead leaves nothing behind.
    pub fn finish(mut self) -> Result<(), Error> {
        self.flush().map_err(|source| self.failure(source))?;
        drop(self.writer);
        retry::while_held(|| std::fs::rename(&self.draft, &self.target))
            .map_err(|source| Error::Write { path: self.path, source })?;
        self.draft.disable_cleanup(true);
        Ok(())
    }

    /// Puts what has been written so far in place, followed by `ending`, and carries on.
    #[cfg(feature = "export")]
    pub fn publish(&mut self, ending: &[u8]) -> Result<(), Error> {
        self.flush().map_err(|source| self.failure(source))?;
        write_with(&self.path, |copy| {
            io::copy(&mut File::open(&self.draft)?.chain(ending), copy)?;
            copy.sync()
        })
    }

    /// Waits until the content is on the disk, for files that must outlive a power cut.
    fn sync(&mut self) -> io::Result<()> {
        self.flush()?;
        self.writer.get_ref().sync_data()
    }
}

impl Write for AtomicFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = self.writer.write_all(bytes);
        self.has_failed_write |= written.is_err();
        written.map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        if self.has_failed_write {
            return Err(io::Error::other("an earlier write to it failed"));
        }
        self.writer.flush()
    }
}

/// Removes the hidden drafts that a process leaves in `folder` if it is killed while writing.
/// Call it only when nothing else is writing there.
pub fn remove_drafts(folder: impl AsRef<Path>) {
    let is_draft = |name: &str| name.starts_with(DRAFT_PREFIX) && name.ends_with(DRAFT_SUFFIX);
    for entry in std::fs::read_dir(folder).into_iter().flatten().flatten() {
        if entry.file_name().to_str().is_some_and(is_draft) {
            _ = std::fs::remove_file(entry.path());
        }
    }
}

/// Writes an [`AtomicFile`] in one go.
pub(crate) fn write_with(
    path: &Path,
    content: impl FnOnce(&mut AtomicFile) -> io::Result<()>,
) -> Result<(), Error> {
    let mut file = AtomicFile::create(path)?;
    content(&mut file).map_err(|source| file.failure(source))?;
    file.finish()
}

/// Serialises an array of plain records as one string of little-endian bytes.
pub(crate) mod pod {
    use bytemuck::Pod;
    use serde::{Deserialize, Deserializer, Serializer, de::Error};

    #[cfg(target_endian = "big")]
    compile_error!("snapshots and GPU buffers assume a little-endian processor");

    pub fn serialize<T: Pod, S: Serializer>(
        values: &[T],
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(bytemuck::cast_slice(values))
    }

    pub fn deserialize<'de, T: Pod, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<Vec<T>, D::Error> {
        let bytes = serde_bytes::ByteBuf::deserialize(deserializer)?;
        if !bytes.len().is_multiple_of(size_of::<T>()) {
            return Err(D::Error::custom("an array ends in the middle of a record"));
        }
        Ok(bytes.chunks_exact(size_of::<T>()).map(bytemuck::pod_read_unaligned).collect())
    }
}
