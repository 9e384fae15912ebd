//! What the page's address asks for. A mistake in it is shown, and the sandbox opens all the same.

use super::page;
use crate::failure::Failure;
use crate::sandbox::state::{Document, Sandbox};
use crate::source::{BackendChoice, BackendOptions, Source};
use vorofluid::Scene;
use wgpu::Backends;

const DEFAULT_SCENE: &str = "playground";
const SOLVERS: [(&str, BackendChoice); 3] =
    [("auto", BackendChoice::Auto), ("cpu", BackendChoice::Cpu), ("gpu", BackendChoice::Gpu)];
const GRAPHICS: [(&str, Backends); 2] = [("auto", Backends::all()), ("webgl", Backends::GL)];

/// The sandbox, and the graphics that it may draw with.
pub fn open() -> Result<(Sandbox, Backends), Failure> {
    let mut mistakes = Vec::new();
    let mut name = parameter("scene").unwrap_or_else(|| DEFAULT_SCENE.to_owned());
    let scene = Scene::builtin(&name).or_else(|error| {
        mistakes.push(format!("the link's {error}"));
        name = DEFAULT_SCENE.to_owned();
        Scene::builtin(DEFAULT_SCENE)
    })?;
    let source = Source { name: name.to_ascii_lowercase(), path: None, scene: Some(scene) };
    let backend = choose("backend", &SOLVERS, &mut mistakes);
    let graphics = choose("graphics", &GRAPHICS, &mut mistakes);

    let mut sandbox =
        Sandbox::new(Document::new(source, BackendOptions { backend, threads: None })?);
    if !mistakes.is_empty() {
        sandbox.notices.error(mistakes.join("\n"));
    }
    Ok((sandbox, graphics))
}

fn parameter(name: &str) -> Option<String> {
    page::parameter(name).filter(|value| !value.is_empty())
}

/// The choice that the parameter `name` makes, or else the first.
fn choose<T: Copy>(name: &str, choices: &[(&str, T)], mistakes: &mut Vec<String>) -> T {
    let Some(value) = parameter(name) else { return choices[0].1 };
    let chosen = choices.iter().find(|(word, _)| word.eq_ignore_ascii_case(&value));
    if chosen.is_none() {
        let words: Vec<_> = choices.iter().map(|&(word, _)| word).collect();
        mistakes.push(format!("the link's {name} must be {}", words.join(" or ")));
    }
    chosen.unwrap_or(&choices[0]).1
}
