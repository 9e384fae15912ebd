//! Work that goes on in the background, so that it does not freeze the window. A browser has no
//! other thread, so there it runs a little in each frame.

use crate::sandbox::platform::{IN_BROWSER, Instant};
use std::pin::Pin;
use std::task::{Context, Poll, Waker};
use std::thread::JoinHandle;
use std::time::Duration;

/// In a browser, a job stops for the frame at its first [`pause`] after this long.
const TIME_A_FRAME: Duration = Duration::from_millis(20);

/// If it is dropped, its thread runs to the end and the result is discarded.
pub enum Job<T> {
    OnThread(JoinHandle<T>),
    InFrames(Pin<Box<dyn Future<Output = T>>>),
    Done(T),
}

impl<T: Send + 'static> Job<T> {
    pub fn start(work: impl Future<Output = T> + Send + 'static) -> Self {
        match IN_BROWSER {
            true => Self::InFrames(Box::pin(work)),
            false => Self::OnThread(std::thread::spawn(|| pollster::block_on(work))),
        }
    }

    /// Says whether it is finished, after a frame's share of the work if it has no thread.
    pub fn poll(&mut self) -> bool {
        let start = Instant::now();
        while let Self::InFrames(work) = self
            && start.elapsed() < TIME_A_FRAME
        {
            if let Poll::Ready(result) = work.as_mut().poll(&mut Context::from_waker(Waker::noop()))
            {
                *self = Self::Done(result);
            }
        }
        match self {
            Self::OnThread(thread) => thread.is_finished(),
            Self::InFrames(_) => false,
            Self::Done(_) => true,
        }
    }

    /// The result of a finished job. There is none if the work panicked.
    pub fn join(self) -> Option<T> {
        match self {
            Self::OnThread(thread) => thread.join().ok(),
            Self::InFrames(_) => None,
            Self::Done(result) => Some(result),
        }
    }
}

/// Marks a place where a job may stop until the next frame.
pub async fn pause() {
    let mut has_paused = false;
    std::future::poll_fn(|context| {
        if std::mem::replace(&mut has_paused, true) {
            return Poll::Ready(());
        }
        context.waker().wake_by_ref();
        Poll::Pending
    })
    .await;
}
