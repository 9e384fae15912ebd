//! Lists whose items keep their index and whose gaps are reused.

use std::ops::{Index, IndexMut};

/// Items named by bare indices, for names that never leave the crate.
#[derive(Clone, Debug)]
pub(crate) struct Pool<T> {
    items: Vec<T>,
    free: Vec<u32>,
}

impl<T> Default for Pool<T> {
    fn default() -> Self {
        Self { items: Vec::new(), free: Vec::new() }
    }
}

impl<T> Pool<T> {
    #[inline]
    pub fn add(&mut self, item: T) -> u32 {
        if let Some(index) = self.free.pop() {
            self[index] = item;
            return index;
        }
        self.items.push(item);
        self.items.len() as u32 - 1
    }

    /// The item stays readable until the next `add`.
    #[inline]
    pub fn release(&mut self, index: u32) {
        self.free.push(index);
    }

    pub fn len(&self) -> usize {
        self.items.len() - self.free.len()
    }
}

impl<T> Index<u32> for Pool<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, index: u32) -> &T {
        &self.items[index as usize]
    }
}

impl<T> IndexMut<u32> for Pool<T> {
    #[inline(always)]
    fn index_mut(&mut self, index: u32) -> &mut T {
        &mut self.items[index as usize]
    }
}

/// Names one item of [`Slots`] until it is removed, and none after.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Key {
    pub index: u32,
    generation: u32,
}

/// Items named by generational keys.
#[derive(Clone, Debug)]
pub(crate) struct Slots<T> {
    pool: Pool<(u32, Option<T>)>,
}

impl<T> Default for Slots<T> {
    fn default() -> Self {
        Self { pool: Pool::default() }
    }
}

impl<T> Slots<T> {
    pub fn add(&mut self, item: T) -> Key {
        let generation = self.pool.free.last().map_or(0, |&gap| self.pool[gap].0.wrapping_add(1));
        Key { index: self.pool.add((generation, Some(item))), generation }
    }

    pub fn get(&self, key: Key) -> Option<&T> {
        let (generation, item) = self.pool.items.get(key.index as usize)?;
        item.as_ref().filter(|_| *generation == key.generation)
    }

    pub fn get_mut(&mut self, key: Key) -> Option<&mut T> {
        self.get(key)?;
        self.pool[key.index].1.as_mut()
    }

    pub fn remove(&mut self, key: Key) -> Option<T> {
        self.get(key)?;
        self.pool.release(key.index);
        self.pool[key.index].1.take()
    }

    /// The key of the item now at `index`.
    pub fn key(&self, index: u32) -> Key {
        Key { index, generation: self.pool[index].0 }
    }

    pub fn iter(&self) -> impl Iterator<Item = (Key, &T)> {
        (0..).zip(&self.pool.items).filter_map(|(index, (generation, item))| {
            Some((Key { index, generation: *generation }, item.as_ref()?))
        })
    }
}
