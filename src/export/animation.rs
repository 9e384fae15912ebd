//! Pictures as an animated GIF.

use crate::Error;
use crate::files::AtomicFile;
use crate::render::Picture;
use color_quant::NeuQuant;
use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// The commonest colours get entries of their own, so that flat areas do not shimmer.
const EXACT_COLOURS: usize = 31;
const FITTED_COLOURS: usize = 224;
/// The palette index of a pixel that keeps its colour from the frame before.
const UNCHANGED: u8 = 255;
/// A pixel that has changed by no more than this many levels is left as it was. Otherwise smooth
/// shading would be written afresh in every frame.
const SLACK: u8 = 3;
/// Viewers slow down frames that last less than this many hundredths of a second.
const LEAST_DELAY: f64 = 2.0;

/// The byte that ends a GIF.
const TRAILER: u8 = 0x3B;

/// A looping GIF file, written a frame at a time. Dropping it unfinished leaves no file.
pub struct Animation {
    path: PathBuf,
    encoder: gif::Encoder<Output>,
    size: [u32; 2],
    /// The colour that each pixel had when it was last written.
    shown: Vec<[u8; 3]>,
    /// Hundredths of a second asked for and not yet written.
    pending_delay: f64,
}

enum Output {
    File(AtomicFile),
    Memory(Vec<u8>),
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::File(file) => file.write(bytes),
            Self::Memory(memory) => memory.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        if let Self::File(file) = self { file.flush() } else { Ok(()) }
    }
}

impl Animation {
    /// Starts a file for pictures of `[width, height]` pixels.
    pub fn create(path: impl AsRef<Path>, size: [u32; 2]) -> Result<Self, Error> {
        Self::start(path.as_ref(), size, |path| AtomicFile::create(path).map(Output::File))
    }

    /// Starts one that writes no file, and ends with [`into_bytes`](Self::into_bytes).
    pub fn in_memory(size: [u32; 2]) -> Result<Self, Error> {
        Self::start(Path::new("the animation"), size, |_| Ok(Output::Memory(Vec::new())))
    }

    fn start(
        path: &Path,
        size: [u32; 2],
        open: fn(&Path) -> Result<Output, Error>,
    ) -> Result<Self, Error> {
        let [Ok(width @ 1..), Ok(height @ 1..)] = size.map(u16::try_from) else {
            return Err(Error::invalid("size", "must be from 1 to 65535 pixels each way"));
        };
        let encoder = gif::Encoder::new(open(path)?, width, height, &[]);
        let mut encoder = encoder.map_err(|error| failure(path, error))?;
        encoder.set_repeat(gif::Repeat::Infinite).map_err(|error| failure(path, error))?;
        Ok(Self { path: path.to_owned(), encoder, size, shown: Vec::new(), pending_delay: 0.0 })
    }

    /// Starts a file with the first `seconds` of the one that is at `path` now, which an
    /// `Animation` of the same size wrote.
    pub fn resume(path: impl AsRef<Path>, size: [u32; 2], seconds: f64) -> Result<Self, Error> {
        let path = path.as_ref();
        let damaged = |error| Error::Format(format!("{} is damaged: {error}", path.display()));
        let file =
            File::open(path).map_err(|source| Error::Read { path: path.to_owned(), source })?;
        let mut options = gif::DecodeOptions::new();
        options.skip_frame_decoding(true);
        let mut decoder = options.read_info(file).map_err(damaged)?;
        if [decoder.width(), decoder.height()].map(u32::from) != size {
            return Err(Error::Format(format!("{} is of another size", path.display())));
        }
        let mut animation = Self { pending_delay: 100.0 * seconds, ..Self::create(path, size)? };
        while animation.pending_delay.round() >= LEAST_DELAY
            && let Some(frame) = decoder.read_next_frame().map_err(damaged)?
        {
            animation.pending_delay -= f64::from(frame.delay);
            let copied = animation.encoder.write_lzw_pre_encoded_frame(frame);
            copied.map_err(|error| failure(path, error))?;
        }
        Ok(animation)
    }

    /// Shows `picture` for `seconds`. A GIF holds up to 50 frames a second; above that some are
    /// left out, and the pace stays true.
    pub fn add(&mut self, picture: &Picture, seconds: f64) -> Result<(), Error> {
        if picture.size() != self.size {
            return Err(Error::invalid(
                "picture",
                "must be the size that the animation was created with",
            ));
        }
        if !(seconds >= 0.0 && seconds.is_finite()) {
            return Err(Error::invalid("seconds", "must be finite and not negative"));
        }
        self.pending_delay += 100.0 * seconds;
        if self.pending_delay.round() < LEAST_DELAY && !self.shown.is_empty() {
            return Ok(());
        }
        let delay = self.pending_delay.round().max(LEAST_DELAY);
        self.pending_delay -= delay;

        let is_new = |&(at, pixel): &(usize, &[u8; 3])| {
            let shown = self.shown.get(at);
            shown.is_none_or(|shown| (0..3).any(|part| shown[part].abs_diff(pixel[part]) > SLACK))
        };
        let changes: Vec<_> = picture.pixels().iter().enumerate().filter(is_new).collect();
        let (palette, index_of) = fit_palette(changes.iter().map(|&(_, pixel)| pixel));
        let mut indices = vec![UNCHANGED; picture.pixels().len()];
        self.shown.resize(indices.len(), [0; 3]);
        for (at, pixel) in changes {
            (indices[at], self.shown[at]) = (index_of[pixel], *pixel);
        }
        let frame = gif::Frame {
            width: self.size[0] as u16,
            height: self.size[1] as u16,
            delay: delay as u16,
            dispose: gif::DisposalMethod::Keep,
            transparent: Some(UNCHANGED),
            palette: Some(palette),
            buffer: indices.into(),
            ..gif::Frame::default()
        };
        self.encoder.write_frame(&frame).map_err(|error| failure(&self.path, error))
    }

    /// Puts the frames so far in place as a whole file, which a crash will not take away.
    pub fn checkpoint(&mut self) -> Result<(), Error> {
        let Output::File(file) = self.encoder.get_mut() else { return Ok(()) };
        file.publish(&[TRAILER])
    }

    /// Puts the file in place.
    pub fn finish(self) -> Result<(), Error> {
        let output = self.encoder.into_inner().map_err(|error| failure(&self.path, error))?;
        if let Output::File(file) = output { file.finish() } else { Ok(()) }
    }

    /// The whole GIF, of an animation that is [`in_memory`](Self::in_memory).
    pub fn into_bytes(self) -> Result<Vec<u8>, Error> {
        match self.encoder.into_inner().map_err(|error| failure(&self.path, error))? {
            Output::Memory(bytes) => Ok(bytes),
            Output::File(_) => Err(Error::invalid("the animation", "is a file; call `finish`")),
        }
    }
}

impl std::fmt::Debug for Animation {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.debug_struct("Animation").field("path", &self.path).finish_non_exhaustive()
    }
}

fn failure(path: &Path, error: gif::EncodingError) -> Error {
    let source = match error {
        gif::EncodingError::Io(source) => source,
        other => std::io::Error::other(other),
    };
    Error::Write { path: path.to_owned(), source }
}

/// A palette of 256 colours, and each pixel's index in it.
fn fit_palette<'a>(pixels: impl Iterator<Item = &'a [u8; 3]>) -> (Vec<u8>, BTreeMap<[u8; 3], u8>) {
    let mut counts = BTreeMap::new();
    pixels.for_each(|&pixel| *counts.entry(pixel).or_insert(0u32) += 1);
    let mut colours: Vec<[u8; 3]> = counts.keys().copied().collect();
    colours.sort_by_key(|colour| std::cmp::Reverse(counts[colour]));
    let exact =
        if colours.len() <= EXACT_COLOURS + FITTED_COLOURS { colours.len() } else { EXACT_COLOURS };
    let (exact, rest) = colours.split_at(exact);
    let mut palette = exact.as_flattened().to_vec();
    let mut index_of: BTreeMap<[u8; 3], u8> = exact.iter().copied().zip(0..=u8::MAX).collect();
    if !rest.is_empty() {
        let opaque = |&[red, green, blue]: &[u8; 3]| [red, green, blue, u8::MAX];
        // The network needs some thousands of samples to settle, however few colours there are.
        let samples: Vec<u8> =
            rest.iter().cycle().take(rest.len().max(8000)).flat_map(opaque).collect();
        let network = NeuQuant::new(1, FITTED_COLOURS, &samples);
        palette.extend(network.color_map_rgb());
        index_of.extend(
            rest.iter()
                .map(|colour| (*colour, (exact.len() + network.index_of(&opaque(colour))) as u8)),
        );
    }
    palette.resize(3 * 256, 0);
    (palette, index_of)
}
