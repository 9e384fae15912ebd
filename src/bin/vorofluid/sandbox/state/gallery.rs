//! The built-in scenes, each with a picture.
//!
//! The pictures are made in the background from the scenes themselves, so none can be out of date.
//! Every scene is first drawn as it starts. Then they take turns to run, a short slice at a time,
//! so that the work soon stops when the gallery is closed.

use super::job::{Job, pause};
use super::playback::STEP_SECONDS;
use crate::sandbox::platform::IN_BROWSER;
use vorofluid::render::{Camera, Picture, View};
use vorofluid::{Backend, Error, Scene, World};

/// In pixels. It is about twice the size on the screen, for dense displays.
pub const PICTURE_SIZE: [u32; 2] = [384, 240];
/// A scene runs for this share of the time that it is worth watching, or for `MAX_SLICES`.
const SHARE_RUN: f64 = 0.3;
const MAX_SLICES: u32 = 12;
/// The particles times the substeps of a slice: about a fifth of a second's work.
const SLICE_WORK: f64 = 1e7;

pub struct Card {
    pub name: &'static str,
    pub description: String,
    /// The latest picture, or why there is none.
    pub picture: Option<Result<Picture, String>>,
    /// How many pictures it has had.
    pub version: u32,
    /// Present between the slices of its run.
    world: Option<World>,
    is_done: bool,
}

/// A slice's picture, and its world unless the run is over.
type Slice = Result<(Picture, Option<World>), Error>;

pub struct Gallery {
    cards: Vec<Card>,
    /// Only the scenes with this in their name or their description are listed.
    pub search: String,
    job: Option<(usize, Job<Slice>)>,
}

impl Card {
    fn matches(&self, search: &str) -> bool {
        let search = search.trim().to_lowercase();
        self.name.contains(&search) || self.description.to_lowercase().contains(&search)
    }
}

impl Gallery {
    pub fn new() -> Self {
        let card = |name| Card {
            name,
            description: Scene::builtin(name).map_or(String::new(), |it| it.description().into()),
            picture: None,
            version: 0,
            world: None,
            is_done: false,
        };
        Self { cards: Scene::builtin_names().map(card).collect(), search: String::new(), job: None }
    }

    /// The cards that match the search, those that do so by their name first.
    pub fn listed(&self) -> Vec<&Card> {
        let mut listed: Vec<_> = self.cards.iter().filter(|it| it.matches(&self.search)).collect();
        let search = self.search.trim().to_lowercase();
        listed.sort_by_key(|card| (card.name != search, !card.name.contains(&search)));
        listed
    }

    pub fn is_busy(&self) -> bool {
        self.job.is_some()
    }

    /// Takes in a finished slice, and starts the next. Returns whether there is a new picture.
    pub fn poll(&mut self) -> bool {
        let finished = self.job.take_if(|(_, job)| job.poll());
        let has_news = finished.is_some();
        if let Some((index, job)) = finished {
            let card = &mut self.cards[index];
            let slice = job.join().map(|slice| slice.map_err(|error| error.to_string()));
            let slice = slice.unwrap_or_else(|| Err("cannot draw it".to_owned()));
            card.picture = Some(slice.map(|(picture, world)| {
                card.is_done = card.version > 0 && world.is_none();
                card.world = world;
                picture
            }));
            card.version += 1;
            card.is_done |= card.version > MAX_SLICES || matches!(card.picture, Some(Err(_)));
            card.world.take_if(|_| card.is_done);
        }
        if self.job.is_none() {
            self.start_slice();
        }
        has_news
    }

    fn start_slice(&mut self) {
        let unfinished = self.cards.iter_mut().enumerate().filter(|(_, card)| !card.is_done);
        let listed = unfinished.filter(|(_, card)| card.matches(&self.search));
        if let Some((index, card)) = listed.min_by_key(|(_, card)| card.version) {
            let (name, world, runs) = (card.name, card.world.take(), card.picture.is_some());
            self.job = Some((index, Job::start(slice(name, world, runs))));
        }
    }
}

async fn slice(name: &str, world: Option<World>, runs: bool) -> Slice {
    let scene = Scene::builtin(name)?;
    // One thread leaves the others to the window.
    let backend = if IN_BROWSER { Backend::cpu() } else { Backend::cpu().threads(1) };
    let mut world = world.map_or_else(|| scene.build(backend), Ok)?;
    let end = if runs { SHARE_RUN * f64::from(scene.seconds().unwrap_or(3.0)) } else { 0.0 };
    let mut work = 0.0;
    while work < SLICE_WORK && world.time() < end {
        work += world.len().max(500) as f64 * world.substeps_for(STEP_SECONDS).max(1.0);
        world.step(STEP_SECONDS)?;
        pause().await;
    }
    let camera = Camera::fit(scene.view().unwrap_or_else(|| Camera::area_of(&world)), PICTURE_SIZE);
    Ok((Picture::draw(&world, &camera, View::Liquid), (world.time() < end).then_some(world)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn poll_until(gallery: &mut Gallery, is_enough: impl Fn(&Gallery) -> bool) {
        while !is_enough(gallery) {
            gallery.poll();
            assert!(gallery.is_busy() || is_enough(gallery), "the gallery stopped early");
            std::thread::sleep(std::time::Duration::from_millis(1));
        }
    }

    #[test]
    fn every_built_in_scene_is_drawn_before_any_is_run() {
        let mut gallery = Gallery::new();
        poll_until(&mut gallery, |it| it.cards.iter().all(|card| card.picture.is_some()));
        assert!(gallery.listed().iter().map(|card| card.name).eq(Scene::builtin_names()));
        for card in &gallery.cards {
            let Some(Ok(picture)) = &card.picture else { panic!("{} has no picture", card.name) };
            let colours: std::collections::HashSet<_> = picture.pixels().iter().collect();
            assert!(colours.len() > 3 && card.version == 1, "{}", card.name);
        }
    }

    #[test]
    fn a_scene_that_is_searched_for_runs_and_then_the_work_ends() {
        let mut gallery = Gallery { search: " Shatter".to_owned(), ..Gallery::new() };
        poll_until(&mut gallery, |it| it.listed()[0].picture.is_some());
        let first = gallery.listed()[0].picture.clone();
        poll_until(&mut gallery, |it| it.listed().iter().all(|card| card.is_done));
        assert!(gallery.listed()[0].picture != first && !gallery.is_busy());
        assert!(gallery.cards.iter().all(|card| card.world.is_none()));
    }
}
