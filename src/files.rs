//! The one way into and out of files.

use crate::Error;
use std::io::{BufWriter, Read, Write};
use std::path::Path;

const MAX_TEXT_BYTES: u64 = 256 << 20;

/// Reads a whole file, refusing one of more than `limit` bytes before allocating for it.
pub(crate) fn read(path: &Path, limit: u64) -> Result<Vec<u8>, Error> {
    let failed = |source| Error::Read { path: path.to_owned(), source };
    let too_large = || {
        Error::Format(format!("{} is larger than the limit of {} MiB", path.display(), limit >> 20))
    };
    let file = std::fs::File::open(path).map_err(failed)?;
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
    read_text_up_to(path.as_ref(), MAX_TEXT_BYTES)
}

pub(crate) fn read_text_up_to(path: &Path, limit: u64) -> Result<String, Error> {
    let text = decode(&read(path, limit)?);
    if text.contains('\0') {
        return Err(Error::Format(format!("{} is not a text file", path.display())));
    }
    Ok(text)
}

/// Writes a file that is either whole or as it was, whatever goes wrong.
pub fn write(path: impl AsRef<Path>, content: impl AsRef<[u8]>) -> Result<(), Error> {
    write_with(path.as_ref(), |file| file.write_all(content.as_ref()))
}

fn decode(bytes: &[u8]) -> String {
    use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
    let encoding = match bytes {
        [0, 1..=255, ..] => UTF_16BE,
        [1..=255, 0, ..] => UTF_16LE,
        _ if std::str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    };
    // A byte-order mark overrides the guess.
    encoding.decode(bytes).0.replace("\r\n", "\n").replace('\r', "\n")
}

/// A file that appears under its name only when it is whole.
pub(crate) struct WholeFile {
    path: std::path::PathBuf,
    draft: BufWriter<tempfile::NamedTempFile>,
}

impl WholeFile {
    pub fn create(path: &Path) -> Result<Self, Error> {
        let folder =
            path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let mut builder = tempfile::Builder::new();
        builder.prefix(".vorofluid-").suffix(".part");
        // Temporary files are private by default; this one is to be an ordinary file.
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        match builder.tempfile_in(folder) {
            Ok(draft) => Ok(Self { path: path.to_owned(), draft: BufWriter::new(draft) }),
            Err(source) => Err(Error::Write { path: path.to_owned(), source }),
        }
    }

    pub fn failure(&self, source: std::io::Error) -> Error {
        Error::Write { path: self.path.clone(), source }
    }

    /// Puts the file in place. Dropping it instead leaves nothing behind.
    pub fn finish(self) -> Result<(), Error> {
        let draft = self.draft.into_inner().map_err(|error| error.into_error());
        let placed = draft.and_then(|draft| draft.persist(&self.path).map_err(|error| error.error));
        placed.map(drop).map_err(|source| Error::Write { path: self.path, source })
    }

    /// Waits until the content is on the disk, for files that must outlive a power cut.
    pub fn sync(&mut self) -> std::io::Result<()> {
        self.draft.flush()?;
        self.draft.get_ref().as_file().sync_data()
    }
}

impl Write for WholeFile {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.draft.write(bytes)
    }

    fn flush(&mut self) -> std::io::Result<()> {
        self.draft.flush()
    }
}

/// Writes a [`WholeFile`] in one go.
pub(crate) fn write_with(
    path: &Path,
    content: impl FnOnce(&mut WholeFile) -> std::io::Result<()>,
) -> Result<(), Error> {
    let mut file = WholeFile::create(path)?;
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
