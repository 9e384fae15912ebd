//! The binary still has every command, flag, name, key, column and exit status that was released.
//!
//! [`survey`] runs it and notes what it sees, one fact to a line. Each release's `commands.txt`
//! holds the facts of its own binary, and none of them may go missing.

use crate::binary::Folder;
use crate::fixture::{entries, releases};
use serde_json::Value;
use std::collections::BTreeSet;
use std::path::Path;

const TANK: &str = "[world]
spacing = 0.1
walls = [[0, 0], [2, 1]]
[[obstacle]]
polyline = [[1.5, 0], [1.5, 0.8]]
[[body]]
box = [[0.2, 0.5], [0.6, 0.7]]
density = 500
[[fill]]
box = [[0, 0], [1, 0.4]]
";

const INPUTS: [(&str, &str); 6] = [
    ("bad.toml", "[world]\nspacing = -1\n"),
    ("list.json", "[[0, 0], [1, 0], [0, 1]]"),
    ("cross.json", r#"{"points": [[0,0], [2,0], [2,2], [0,2]], "segments": [[0,2], [1,3]]}"#),
    ("table.csv", "x,y\n0,0\n1,0\n0,1\n"),
    ("commas.csv", "a;b\n0;0\n1,5;0\n0;1,5\n"),
    ("grid.map", "type octile\nheight 2\nwidth 3\nmap\n.@.\n...\n"),
];

/// Run in order, in one folder. Facts name their command line, so add lines but never edit one.
const COMMAND_LINES: &str = "--version
--no-such-flag
scenes
scenes dam-break
scenes no-such-scene
run tank.toml --seconds 0.1 --backend cpu --threads 1 --json
run tank.toml --seconds 0.1 --backend gpu --json
run tank.toml --seconds 0.1 --fps 10 --out all --format csv,png,gif,vtk --view speed --size 32
run tank.toml --seconds 0 --out all
run tank.toml --seconds 0 --out all --overwrite --backend auto
run tank.toml --seconds 0.1 --fps 10 --out saved --checkpoint 0.1
run tank.toml --seconds 0.2 --fps 10 --out saved --checkpoint 0.1 --resume
run saved/checkpoint.snapshot --seconds 0
run dam-break --seconds 0
run bad.toml
run missing.toml
run tank.toml --seconds -1
run tank.toml --seconds 0 --out table.csv/frames
bench --scene tank.toml --seconds 0.05 --repeats 1 --json
bench --scene spinning --points 50 --updates 3 --strategy random --sweep --json
bench --scene spinning --points 50 --updates 3 --x 0.5 --padding 2 --key-frames 2 --cold
bench --scene static --points 50 --updates 3 --plots plots --overwrite
bench --scene fielding-dam-break --points 50 --updates 2 --strategy flips,hybrid
bench --scene explosion --points 50 --updates 2
bench --scene lloyd-uniform --points 50 --updates 2
bench --scene lloyd-radial --points 50 --updates 2
bench --scene lloyd-sideways --points 50 --updates 2
bench --scene lloyd-rings --points 50 --updates 2
bench --scene teleport --points 50 --updates 2
bench --strategy no-such-strategy
triangulate list.json --json
triangulate cross.json --json --svg mesh.svg --overwrite
triangulate table.csv --json
triangulate commas.csv --columns a,b --decimal comma --json
triangulate missing.csv
path tank.toml --from 0.1,0.1 --to 1.9,0.1 --bodies --json --svg path.svg --overwrite
path tank.toml --from 1,0.3 --to 1.75,0.3 --radius 0.2 --json
path grid.map --from 0,0 --to 3,0 --json
path saved/checkpoint.snapshot --from 1,0.1 --to 1.9,0.1
path tank.toml --from 0,0";

fn survey() -> BTreeSet<String> {
    let folder = Folder::with("tank.toml", TANK);
    INPUTS.iter().for_each(|(name, text)| std::fs::write(folder.path(name), text).unwrap());
    let mut facts = BTreeSet::new();
    let mut note = |subject: &str, found: Vec<String>| {
        facts.extend(found.iter().map(|fact| format!("{subject}: {fact}")));
    };

    let help = folder.run("-h");
    note("vorofluid", options(help.text()));
    for command in section(help.text(), "Commands:").map(first_word).filter(|&name| name != "help")
    {
        note(command, options(folder.run(&format!("{command} -h")).text()));
    }
    let scenes = folder.run("scenes");
    note("scenes", scenes.text().lines().map(|row| format!("lists {}", first_word(row))).collect());

    let mut seen = BTreeSet::from_iter(files(&folder.path("")));
    for line in COMMAND_LINES.lines() {
        let outcome = folder.run(line);
        let mut found = vec![format!("exits with {}", outcome.status.unwrap_or(-1))];
        if let Ok(json) = serde_json::from_str(&outcome.out) {
            json_keys("", &json, &mut found);
        }
        for name in files(&folder.path("")).into_iter().filter(|name| seen.insert(name.clone())) {
            found.push(format!("writes {name}"));
            let fields = fields(&folder.path(&name));
            found.extend(fields.iter().map(|field| format!("{name} has {field}")));
        }
        note(line, found);
    }
    facts
}

fn first_word(line: &str) -> &str {
    line.split_whitespace().next().unwrap_or_default()
}

/// The lines of a help text from `heading` to the next empty line.
fn section<'a>(help: &'a str, heading: &'a str) -> impl Iterator<Item = &'a str> {
    help.lines()
        .skip_while(move |&line| line != heading)
        .skip(1)
        .take_while(|line| !line.is_empty())
}

/// The flags in a help text, with whether each takes a value, its choices and its default.
fn options(help: &str) -> Vec<String> {
    let (mut facts, mut flag) = (Vec::new(), "");
    for line in help.lines().map(str::trim) {
        if line.starts_with('-') {
            let usage = line.split("  ").next().unwrap();
            let value = if usage.contains('<') { " with a value" } else { "" };
            for name in usage.split([' ', ',']).filter(|word| word.starts_with('-')) {
                facts.push(format!("takes {name}{value}"));
                flag = name;
            }
        }
        let bracket = |start: &str| line.split_once(start)?.1.split(']').next();
        let choices = bracket("[possible values: ").into_iter().flat_map(|list| list.split(", "));
        facts.extend(choices.map(|choice| format!("takes {flag} {choice}")));
        // A default of several words is a description, which may be reworded.
        let default = bracket("[default: ").filter(|text| !flag.is_empty() && !text.contains(' '));
        facts.extend(default.map(|default| format!("{flag} is {default} by default")));
    }
    facts
}

/// The path and type of everything in `value`, and the names that it gives.
fn json_keys(path: &str, value: &Value, facts: &mut Vec<String>) {
    let kind = match value {
        Value::Object(object) => {
            object
                .iter()
                .for_each(|(key, inner)| json_keys(&format!("{path}.{key}"), inner, facts));
            return;
        }
        Value::Array(items) => {
            items.iter().for_each(|item| json_keys(&format!("{path}[]"), item, facts));
            "a list"
        }
        Value::String(name) if path.ends_with(".name") || path == ".backend" => name,
        Value::String(_) => "text",
        Value::Number(number) if number.is_f64() => "a number",
        Value::Number(_) => "a whole number",
        Value::Bool(_) => "true or false",
        Value::Null => "null",
    };
    facts.push(format!("prints {path} as {kind}"));
}

/// Every file under `folder`, by its path from there.
fn files(folder: &Path) -> Vec<String> {
    let within = |path: std::path::PathBuf| {
        let name = path.file_name().unwrap().to_str().unwrap();
        if path.is_dir() {
            files(&path).iter().map(|inner| format!("{name}/{inner}")).collect()
        } else {
            vec![name.to_owned()]
        }
    };
    entries(folder).into_iter().flat_map(within).collect()
}

/// A CSV file's columns with their places, or the named parts of a VTK or SVG file.
fn fields(path: &Path) -> Vec<String> {
    let text = || std::fs::read_to_string(path).unwrap();
    let tags = |start: &str, attributes: &[&str]| {
        let describe = |tag: &str| {
            let tag = tag.split('>').next()?;
            let value = |name| tag.split_once(&format!(" {name}=\""))?.1.split('"').next();
            let pairs = attributes.iter().map(|name| Some(format!("{name}={}", value(name)?)));
            Some(pairs.collect::<Option<Vec<_>>>()?.join(" "))
        };
        text().split(start).skip(1).filter_map(describe).collect()
    };
    match path.extension().and_then(|end| end.to_str()) {
        Some("csv") => {
            let text = text();
            let columns = text.lines().next().unwrap().split(',').zip(1..);
            columns.map(|(name, place)| format!("{name} in column {place}")).collect()
        }
        Some("vtu") => tags("<DataArray", &["Name", "type", "NumberOfComponents"]),
        Some("pvd") => tags("<DataSet", &["timestep", "file"]),
        Some("svg") => tags("<g", &["id"]),
        _ => Vec::new(),
    }
}

#[test]
fn nothing_of_a_released_binary_is_missing() {
    let facts = survey();
    for release in releases() {
        let recorded = std::fs::read_to_string(release.join("commands.txt")).unwrap();
        let is_built =
            |fact: &&str| cfg!(feature = "gpu") || !fact.contains("--backend gpu --json");
        let recorded = recorded.lines().filter(is_built);
        let missing: Vec<&str> = recorded.filter(|&fact| !facts.contains(fact)).collect();
        assert!(missing.is_empty(), "no longer true:\n{}", missing.join("\n"));
    }
}

const CHECKPOINTED_RUN: &str = "run tank.toml --fps 10 --out run --checkpoint 0.1 --backend cpu";

#[test]
fn a_released_run_resumes() {
    for release in releases() {
        let folder = Folder::with("tank.toml", TANK);
        copy_files(&release.join("run"), &folder.path("run"));
        let bodies = folder.read("run/bodies.csv");
        folder.run(&format!("{CHECKPOINTED_RUN} --seconds 0.2 --resume")).text();
        let rows = |name: &str| folder.read(name).lines().count();
        assert_eq!(rows("run/frame_00002.csv"), rows("run/frame_00000.csv"));
        assert_eq!(rows("run/bodies.csv"), bodies.lines().count() + 1);
    }
}

fn copy_files(from: &Path, to: &Path) {
    std::fs::create_dir_all(to).unwrap();
    for name in files(from) {
        std::fs::copy(from.join(&name), to.join(&name)).unwrap();
    }
}

#[test]
#[ignore = "writes a release's fixtures"]
fn write_commands() {
    let facts: Vec<String> = survey().into_iter().collect();
    std::fs::write(crate::fixture::new_path("commands.txt"), facts.join("\n") + "\n").unwrap();
    let folder = Folder::with("tank.toml", TANK);
    folder.run(&format!("{CHECKPOINTED_RUN} --seconds 0.1")).text();
    copy_files(&folder.path("run"), &crate::fixture::new_path("run"));
}
