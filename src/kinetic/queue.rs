//! A priority queue with one fixed entry for each triangle.
//!
//! It is a tournament tree, so an entry is changed in place and no dead event is ever left behind.
//! A change climbs only as long as it wins, which for most is a level or two.

#[derive(Clone, Debug)]
pub(super) struct Queue {
    /// Node 1 is the root, and node `i` holds the earlier of nodes `2i` and `2i + 1`. The second
    /// half is the entries.
    times: Vec<f64>,
}

impl Queue {
    pub fn new() -> Self {
        Self { times: vec![f64::INFINITY; 2] }
    }

    fn capacity(&self) -> usize {
        self.times.len() / 2
    }

    /// Makes room for `count` entries. New ones are infinite.
    pub fn grow(&mut self, count: usize) {
        if count > self.capacity() {
            let capacity = count.next_power_of_two();
            let mut times = vec![f64::INFINITY; 2 * capacity];
            times[capacity..][..self.capacity()].copy_from_slice(&self.times[self.capacity()..]);
            for node in (1..capacity).rev() {
                times[node] = times[2 * node].min(times[2 * node + 1]);
            }
            self.times = times;
        }
    }

    pub fn earliest(&self) -> f64 {
        self.times[1]
    }

    #[inline]
    pub fn set(&mut self, entry: u32, mut time: f64) {
        let mut node = self.capacity() + entry as usize;
        while node > 0 && self.times[node] != time {
            self.times[node] = time;
            let rival = self.times[node ^ 1];
            time = if rival < time { rival } else { time };
            node /= 2;
        }
    }

    /// Visits the entries no later than `limit`, the earliest first and the rest in no order. Each
    /// visit returns a time to which the limit drops. Returns the final limit.
    pub fn visit_until(&self, mut limit: f64, visit: &mut impl FnMut(u32) -> f64) -> f64 {
        if self.earliest() <= limit {
            self.visit_below(1, &mut limit, visit);
        }
        limit
    }

    fn visit_below(&self, top: usize, limit: &mut f64, visit: &mut impl FnMut(u32) -> f64) {
        let mut node = top;
        while node < self.capacity() {
            node = 2 * node + usize::from(self.times[2 * node + 1] < self.times[2 * node]);
        }
        *limit = limit.min(visit((node - self.capacity()) as u32));
        while node != top {
            if self.times[node ^ 1] <= *limit {
                self.visit_below(node ^ 1, limit, visit);
            }
            node /= 2;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_queue_agrees_with_a_plain_list_as_it_grows() {
        let mut random = fastrand::Rng::with_seed(1);
        let (mut queue, mut times) = (Queue::new(), Vec::new());
        for _ in 0..2_000 {
            // Rare leaps add several levels at once, and whole times make ties.
            let added = if random.u8(..) == 0 { 200 } else { usize::from(times.len() < 70) };
            times.resize(times.len() + added, f64::INFINITY);
            queue.grow(times.len());
            let entry = random.usize(..times.len());
            times[entry] = f64::from(random.u8(..));
            queue.set(entry as u32, times[entry]);

            let earliest = times.iter().copied().fold(f64::INFINITY, f64::min);
            let mut visited = Vec::new();
            let limit = queue.visit_until(1e3, &mut |entry| {
                visited.push(entry as usize);
                times[entry as usize] + 9.0
            });
            assert_eq!([queue.earliest(), times[visited[0]], limit - 9.0], [earliest; 3]);
            visited.sort_unstable();
            assert!(visited.into_iter().eq((0..times.len()).filter(|&at| times[at] <= limit)));
        }
    }
}
