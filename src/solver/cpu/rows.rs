//! A block's rows, in the block itself unless there are unusually many.
//!
//! A pass then reads memory in one stream, which it can fetch ahead without following a pointer.

use std::ops::{Deref, DerefMut};

/// Few blocks ever have a longer ring.
pub(super) const USUAL_WIDTH: usize = 8;

#[repr(C)]
pub(super) struct Rows<T> {
    len: usize,
    /// Holds them all once they are too many.
    long: Vec<T>,
    usual: [T; USUAL_WIDTH],
}

impl<T: Copy + Default> Rows<T> {
    pub fn new() -> Self {
        Self { len: 0, long: Vec::new(), usual: [T::default(); USUAL_WIDTH] }
    }

    #[inline(always)]
    pub fn resize(&mut self, len: usize, filler: T) {
        if len.max(self.len) > USUAL_WIDTH {
            self.resize_long(len, filler);
        } else if len > self.len {
            self.usual[self.len..len].fill(filler);
        } else {
            self.usual[len..self.len].fill(T::default());
        }
        self.len = len;
    }

    /// The rows, padded with defaults, unless there are more than [`USUAL_WIDTH`].
    #[inline(always)]
    pub fn padded(&self) -> &[T; USUAL_WIDTH] {
        &self.usual
    }

    #[cold]
    fn resize_long(&mut self, len: usize, filler: T) {
        if self.len <= USUAL_WIDTH {
            self.long.clear();
            self.long.reserve(len);
            self.long.extend(&self.usual[..self.len]);
        }
        self.long.resize(len, filler);
        if len <= USUAL_WIDTH {
            self.usual[..len].copy_from_slice(&self.long);
            self.usual[len..].fill(T::default());
        }
    }
}

impl<T> Deref for Rows<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        self.usual.get(..self.len).unwrap_or(&self.long)
    }
}

impl<T> DerefMut for Rows<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        self.usual.get_mut(..self.len).unwrap_or(&mut self.long)
    }
}
