//! The command line, and the files that it names.

use crate::clip::{Clip, psnr};
use crate::decode::{Drawing, decode};
use crate::encode::{Settings, encode};
use crate::{Fallible, container, gif_file, y4m_file};
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use vorofluid::files;

const MAX_FILE_BYTES: u64 = 1 << 30;

/// Grey video on a kinetic Delaunay triangulation
#[derive(clap::Parser)]
pub enum Command {
    /// Codes the brightness of a Y4M or GIF file
    Encode {
        #[command(flatten)]
        paths: Paths,
        #[command(flatten)]
        settings: Settings,
    },
    /// Draws a coded file as a .y4m or a .gif
    Decode {
        #[command(flatten)]
        paths: Paths,
        /// How to draw the frames between key frames
        #[arg(long, value_enum, default_value_t)]
        drawing: Drawing,
        /// Print the PSNR against this Y4M or GIF file
        #[arg(long, value_name = "ORIGINAL")]
        compare: Option<PathBuf>,
    },
}

#[derive(clap::Args)]
pub struct Paths {
    input: PathBuf,
    output: PathBuf,
    /// Replace the output if it is there
    #[arg(long)]
    overwrite: bool,
}

impl Paths {
    fn check(&self) -> Fallible<()> {
        let name = self.output.display();
        match self.output.canonicalize() {
            Ok(output) if self.input.canonicalize().is_ok_and(|input| input == output) => {
                Err(format!("{name} is the input too; choose another name").into())
            }
            Ok(_) if !self.overwrite => {
                Err(format!("{name} exists; choose another name, or add --overwrite").into())
            }
            _ => Ok(()),
        }
    }
}

impl Command {
    /// Returns a line for the user.
    pub fn run(&self) -> Fallible<String> {
        let (Self::Encode { paths, .. } | Self::Decode { paths, .. }) = self;
        paths.check()?;
        let (bytes, summary) = match self {
            Self::Encode { settings, .. } => encode_file(paths, settings)?,
            Self::Decode { drawing, compare, .. } => {
                decode_file(paths, *drawing, compare.as_deref())?
            }
        };
        files::write(&paths.output, bytes)?;
        Ok(summary)
    }
}

fn encode_file(paths: &Paths, settings: &Settings) -> Fallible<(Vec<u8>, String)> {
    let clip = read(&paths.input, parse_clip)?;
    let bytes = container::write(&encode(&clip, settings)?)?;
    let ratio = (clip.frames.len() * clip.format.pixels()) as f64 / bytes.len() as f64;
    let summary = format!("{clip} in {} bytes: {ratio:.1}:1 against 8-bit grey", bytes.len());
    Ok((bytes, summary))
}

fn decode_file(
    paths: &Paths,
    drawing: Drawing,
    original: Option<&Path>,
) -> Fallible<(Vec<u8>, String)> {
    let write = match paths.output.extension().unwrap_or_default().to_ascii_lowercase() {
        ending if ending == "y4m" => y4m_file::write,
        ending if ending == "gif" => gif_file::write,
        _ => return Err(format!("{} must end in .y4m or .gif", paths.output.display()).into()),
    };
    let original = original.map(|path| read(path, parse_clip)).transpose()?;
    let clip = decode(&read(&paths.input, container::read)?, drawing)?;
    let summary = match original {
        None => clip.to_string(),
        Some(original) if original.shape() == clip.shape() && original.frames == clip.frames => {
            format!("{clip} with no loss")
        }
        Some(original) if original.shape() == clip.shape() => {
            format!("{clip} at a PSNR of {:.2} dB", psnr(&original.frames, &clip.frames))
        }
        Some(original) => return Err(format!("cannot compare {clip} with {original}").into()),
    };
    Ok((write(&clip)?, summary))
}

/// Parses a file, and names it in any error.
fn read<T>(path: &Path, parse: fn(&[u8]) -> Fallible<T>) -> Fallible<T> {
    let attempt = || {
        let mut bytes = Vec::new();
        File::open(path)?.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)?;
        match bytes.len() as u64 {
            0 => Err("it is empty".into()),
            1..=MAX_FILE_BYTES => parse(&bytes),
            _ => Err(format!("it is over the limit of {} MiB", MAX_FILE_BYTES >> 20).into()),
        }
    };
    attempt().map_err(|error| format!("cannot read {}: {error}", path.display()).into())
}

pub fn parse_clip(bytes: &[u8]) -> Fallible<Clip> {
    let clip = if bytes.starts_with(b"YUV4MPEG2") {
        y4m_file::read(bytes)?
    } else if bytes.starts_with(b"GIF8") {
        gif_file::read(bytes)?
    } else {
        return Err("it is neither Y4M nor GIF; `ffmpeg -i FILE clip.y4m` converts others".into());
    };
    clip.format.check(clip.frames.len())?;
    Ok(clip)
}
