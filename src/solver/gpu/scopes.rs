//! Errors that a device has yet to report. A native one answers at once, but a browser's only once
//! the page has yielded, so to wait for the answer there would hang the tab.

use std::pin::Pin;
use std::sync::{Mutex, PoisonError};
use std::task::{Context, Poll, Waker};

pub(super) type Answer<E> = Pin<Box<dyn Future<Output = Option<E>> + Send>>;

pub(super) struct Scopes<E>(Mutex<Vec<Answer<E>>>);

impl<E> Scopes<E> {
    pub fn new() -> Self {
        Self(Mutex::new(Vec::new()))
    }

    /// Takes in the answers to some more scopes, and returns the first error that is known by now.
    pub fn first_error(&self, answers: impl Iterator<Item = Answer<E>>) -> Option<E> {
        let mut awaited = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        awaited.extend(answers);
        let (mut context, mut first) = (Context::from_waker(Waker::noop()), None);
        awaited.retain_mut(|answer| match answer.as_mut().poll(&mut context) {
            Poll::Ready(error) => {
                first = first.take().or(error);
                false
            }
            Poll::Pending => true,
        });
        first
    }
}

impl<E> std::fmt::Debug for Scopes<E> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.debug_struct("Scopes").finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_late_error_is_reported_once_by_a_later_call() {
        let mut is_asked = false;
        let late: Answer<u8> = Box::pin(std::future::poll_fn(move |_| {
            if std::mem::replace(&mut is_asked, true) {
                Poll::Ready(Some(7))
            } else {
                Poll::Pending
            }
        }));
        let scopes = Scopes::new();
        assert_eq!(scopes.first_error([late].into_iter()), None);
        assert_eq!([(); 2].map(|()| scopes.first_error(std::iter::empty())), [Some(7), None]);
    }
}
