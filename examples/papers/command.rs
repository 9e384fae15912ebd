//! The command line.

use crate::experiment::Experiment;
use crate::{Fallible, chen, corridors, locking, relocation, time_step, vomacka};
use clap::builder::{PossibleValue, PossibleValuesParser};
use std::io::Write;
use std::path::PathBuf;

const EXPERIMENTS: [Experiment; 14] = [
    time_step::EXPERIMENT,
    relocation::EXPERIMENT,
    locking::EXPERIMENT,
    chen::in_circle::EXPERIMENT,
    chen::location::EXPERIMENT,
    chen::insertion::BY_START,
    chen::insertion::BY_ARITHMETIC,
    vomacka::events::EXPERIMENT,
    vomacka::degrees::EXPERIMENT,
    vomacka::ellipses::EXPERIMENT,
    vomacka::clusters::EXPERIMENT,
    vomacka::wave::EXPERIMENT,
    vomacka::radar::EXPERIMENT,
    corridors::EXPERIMENT,
];

/// Reruns the papers' experiments, and prints each paper's finding above ours
#[derive(clap::Parser)]
pub struct Command {
    /// The experiments to run [default: all]
    #[arg(value_parser = names())]
    experiments: Vec<String>,
    /// Write the experiments' pictures, as NAME.svg, in this folder
    #[arg(long, value_name = "DIR")]
    pictures: Option<PathBuf>,
    /// Replace the pictures if they are there
    #[arg(long, requires = "pictures")]
    overwrite: bool,
}

fn names() -> PossibleValuesParser {
    PossibleValuesParser::new(
        EXPERIMENTS.map(|each| PossibleValue::new(each.name).help(each.source)),
    )
}

impl Command {
    pub fn run(&self, out: &mut impl Write) -> Fallible<()> {
        if let Some(folder) = &self.pictures {
            std::fs::create_dir_all(folder)
                .map_err(|error| format!("cannot make the folder {}: {error}", folder.display()))?;
        }
        let is_chosen = |each: &&Experiment| {
            self.experiments.is_empty() || self.experiments.iter().any(|name| name == each.name)
        };
        for Experiment { name, source, finding, run } in EXPERIMENTS.iter().filter(is_chosen) {
            writeln!(out, "## {name}: {source}\n\nThe paper: {finding}\n")?;
            let outcome = run().map_err(|error| format!("{name} failed: {error}"))?;
            writeln!(out, "{outcome}")?;
            if let Some((folder, picture)) = self.pictures.as_ref().zip(outcome.picture) {
                let path = folder.join(name).with_extension("svg");
                if path.exists() && !self.overwrite {
                    let path = path.display();
                    return Err(format!("{path} exists; add --overwrite to replace it").into());
                }
                vorofluid::files::write(path, picture.to_string())?;
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use clap::Parser;

    #[test]
    fn the_manual_has_every_experiment() {
        let page = include_str!("../../docs/papers.md");
        for Experiment { name, .. } in EXPERIMENTS {
            assert!(page.contains(&format!("## `{name}`")), "{name}");
        }
    }

    #[test]
    fn it_runs_what_is_named_and_replaces_a_picture_only_if_told() {
        let folder = tempfile::tempdir().unwrap();
        let run = |more: &[&str]| -> Fallible<String> {
            let words = ["papers", "wave", "--pictures", folder.path().to_str().unwrap()];
            let mut out = Vec::new();
            Command::try_parse_from(words.iter().chain(more))?.run(&mut out)?;
            Ok(String::from_utf8(out)?)
        };
        let picture = folder.path().join("wave.svg");
        std::fs::write(&picture, "mine").unwrap();
        assert!(run(&[]).unwrap_err().to_string().contains("--overwrite"));
        assert_eq!(std::fs::read(&picture).unwrap(), b"mine");

        let text = run(&["--overwrite"]).unwrap();
        assert!(text.starts_with("## wave") && text.matches("The paper:").count() == 1, "{text}");
        assert!(std::fs::read_to_string(picture).unwrap().contains("<polygon"));
        assert!(run(&["ripple"]).unwrap_err().to_string().contains("corridors"));
    }
}
