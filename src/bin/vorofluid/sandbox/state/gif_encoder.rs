//! Where a recording's frames go.

use crate::failure::Failure;
use std::path::PathBuf;
use std::sync::mpsc::{SyncSender, TrySendError, sync_channel};
use std::thread::JoinHandle;
use vorofluid::Error;
use vorofluid::export::Animation;
use vorofluid::render::Picture;

/// A picture, and the seconds that it shows for.
type Frame = (Picture, f64);

pub enum GifEncoder {
    /// Writes a file, on a thread.
    File { path: PathBuf, frames: SyncSender<Frame>, thread: JoinHandle<Result<(), Error>> },
    /// For a browser, which has neither.
    Memory(Box<Result<Animation, Error>>),
}

/// A finished recording.
pub enum Gif {
    File(PathBuf),
    Content(Vec<u8>),
}

impl GifEncoder {
    /// With no `path`, the GIF is kept in memory.
    pub fn start(path: Option<PathBuf>, size: [u32; 2]) -> Result<Self, Error> {
        let Some(path) = path else {
            return Ok(Self::Memory(Box::new(Ok(Animation::in_memory(size)?))));
        };
        let mut animation = Animation::create(&path, size)?;
        let (frames, queue) = sync_channel::<Frame>(8);
        let thread = std::thread::spawn(move || {
            queue.iter().try_for_each(|(picture, seconds)| animation.add(&picture, seconds))?;
            animation.finish()
        });
        Ok(Self::File { path, frames, thread })
    }

    /// Says whether it took the frame, which it does not when it is behind. `None` means that it
    /// has failed, and `finish` then gives the error.
    pub fn offer(&mut self, picture: Picture, seconds: f64) -> Option<bool> {
        match self {
            Self::File { frames, .. } => match frames.try_send((picture, seconds)) {
                Ok(()) => Some(true),
                Err(TrySendError::Full(_)) => Some(false),
                Err(TrySendError::Disconnected(_)) => None,
            },
            Self::Memory(animation) => {
                if let Ok(Err(error)) = (**animation).as_mut().map(|it| it.add(&picture, seconds)) {
                    **animation = Err(error);
                }
                animation.is_ok().then_some(true)
            }
        }
    }

    pub fn finish(self) -> Result<Gif, Failure> {
        match self {
            Self::File { path, frames, thread } => {
                drop(frames);
                thread.join().map_err(|_| Failure::other("the GIF encoder failed"))??;
                Ok(Gif::File(path))
            }
            Self::Memory(animation) => Ok(Gif::Content((*animation)?.into_bytes()?)),
        }
    }
}
