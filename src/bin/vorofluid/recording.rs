//! The folder that `run` writes: its frames, its lists of them, and its checkpoint.

use crate::failure::Failure;
use crate::source::Source;
use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use std::fmt::Write;
use std::path::{Path, PathBuf};
use vorofluid::export::{self, Animation};
use vorofluid::render::{Camera, Picture, View};
use vorofluid::{Backend, BodyKind, World, files};

const BODIES: &str = "bodies.csv";
const SERIES: &str = "frames.pvd";
const CHECKPOINT: &str = "checkpoint.snapshot";
/// What a run must share with the one that it resumes.
const SETTINGS: &str = "checkpoint.json";

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Format {
    Csv,
    Png,
    Gif,
    Vtk,
}

#[derive(clap::Args)]
#[group(id = "output")]
pub struct Options {
    /// The folder to write frames to; without it nothing is written
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// What to write, separated by commas
    #[arg(long, value_enum, value_delimiter = ',', default_value = "csv", ignore_case = true)]
    format: Vec<Format>,
    /// What pictures show
    #[arg(long, default_value = "liquid", ignore_case = true, value_parser = view_parser())]
    view: View,
    /// The longer side of pictures
    #[arg(long, value_name = "PIXELS", default_value_t = 800, value_parser = clap::value_parser!(u32).range(16..=8192))]
    size: u32,
    /// Replace an earlier run's files in the folder
    #[arg(long, requires = "out")]
    overwrite: bool,
    /// Save a checkpoint in the folder every S simulated seconds
    #[arg(long, value_name = "S", requires = "out", value_parser = crate::run::positive)]
    checkpoint: Option<f64>,
    /// Go on from the folder's checkpoint
    #[arg(long, requires = "out", conflicts_with = "overwrite")]
    resume: bool,
}

fn view_parser() -> impl TypedValueParser<Value = View> {
    PossibleValuesParser::new(View::ALL.iter().map(|view| view.name())).map(|name| {
        View::ALL
            .iter()
            .copied()
            .find(|view| view.name().eq_ignore_ascii_case(&name))
            .unwrap_or_default()
    })
}

pub struct Recording<'a> {
    options: &'a Options,
    folder: &'a Path,
    fps: f64,
    /// The world's time at frame 0.
    start: f64,
    camera: Camera,
    animation: Option<Animation>,
    body_rows: String,
    frames: u64,
}

/// Whether `run` could have written a file of this name.
fn is_ours(name: &str) -> bool {
    let is_numbered = |prefix: &str, extensions: &[&str]| {
        let parts = name.strip_prefix(prefix).and_then(|rest| rest.split_once('.'));
        parts.is_some_and(|(number, end)| {
            number.len() >= 5 && number.parse::<u64>().is_ok() && extensions.contains(&end)
        })
    };
    [BODIES, SERIES, CHECKPOINT, SETTINGS, "animation.gif"].contains(&name)
        || is_numbered("frame_", &["csv", "png", "vtu"])
        || is_numbered("animation_", &["gif"])
}

/// Makes `folder` ready for a new run.
fn clear(folder: &Path, overwrite: bool) -> Result<(), Failure> {
    let failed = |error| Failure::other(format!("cannot write to {}: {error}", folder.display()));
    if folder.exists() && !folder.is_dir() {
        return Err(Failure::bad_input(format!(
            "--out must be a folder, and {} is a file",
            folder.display()
        )));
    }
    std::fs::create_dir_all(folder).map_err(failed)?;
    for entry in std::fs::read_dir(folder).map_err(failed)? {
        let entry = entry.map_err(failed)?;
        if !entry.file_name().to_str().is_some_and(is_ours) {
            continue;
        }
        if !overwrite {
            let earlier = entry.path();
            return Err(Failure::bad_input(format!(
                "{} is from an earlier run; choose another --out, or add --overwrite",
                earlier.display()
            )));
        }
        std::fs::remove_file(entry.path()).map_err(failed)?;
    }
    Ok(())
}

impl<'a> Recording<'a> {
    /// Writes the first frame, or with `--resume` replaces `world` by the checkpoint.
    pub fn start(
        options: &'a Options,
        source: &Source,
        fps: f64,
        world: &mut World,
        backend: Backend,
    ) -> Result<Option<Self>, Failure> {
        let Some(folder) = options.out.as_deref() else { return Ok(None) };
        let (low, high) = source.area(world);
        let size = ((high - low) / (high - low).max_element() * options.size as f32).round();
        let camera = Camera::fit((low, high), size.as_uvec2().into());
        let mut recording = Self {
            options,
            folder,
            fps,
            start: world.time(),
            camera,
            animation: None,
            body_rows: String::new(),
            frames: 0,
        };
        let settings = serde_json::json!({
            "scene": source.scene.as_ref().map_or(source.name.as_str(), vorofluid::Scene::text),
            "fps": fps,
            "output": format!("{:?} {} {}", options.format, options.view.name(), options.size),
        });
        if options.resume {
            *world = recording.resume(&settings.to_string(), backend)?;
        } else {
            clear(folder, options.overwrite)?;
            if options.checkpoint.is_some() {
                files::write(folder.join(SETTINGS), settings.to_string())?;
            }
        }
        if recording.wants(Format::Gif) {
            let name = if options.resume {
                format!("animation_{:05}.gif", recording.frames)
            } else {
                "animation.gif".to_owned()
            };
            recording.animation = Some(Animation::create(folder.join(name), camera.size())?);
        }
        recording.add(recording.frames, world)?;
        Ok(Some(recording))
    }

    fn resume(&mut self, settings: &str, backend: Backend) -> Result<World, Failure> {
        let world = World::load(self.folder.join(CHECKPOINT), backend)?;
        if files::read_text(self.folder.join(SETTINGS))? != settings {
            return Err(Failure::bad_input(
                "--resume needs the scene, --fps, --format, --view and --size of the run that it goes on from",
            ));
        }
        self.frames = ((world.time() - self.start) * self.fps).round() as u64;
        if self.folder.join(BODIES).exists() {
            let is_earlier = |row: &&str| {
                row.split(',')
                    .next()
                    .and_then(|frame| frame.parse().ok())
                    .is_some_and(|frame: u64| frame < self.frames)
            };
            self.body_rows = files::read_text(self.folder.join(BODIES))?
                .split_inclusive('\n')
                .filter(is_earlier)
                .collect();
        }
        Ok(world)
    }

    fn wants(&self, format: Format) -> bool {
        self.options.format.contains(&format)
    }

    pub fn add(&mut self, frame: u64, world: &World) -> Result<(), Failure> {
        let path = |extension: &str| self.folder.join(format!("frame_{frame:05}.{extension}"));
        if self.wants(Format::Csv) {
            export::write_csv(path("csv"), world)?;
        }
        if self.wants(Format::Vtk) {
            export::write_vtk(path("vtu"), world)?;
        }
        if self.wants(Format::Png) || self.wants(Format::Gif) {
            let picture = Picture::draw(world, &self.camera, self.options.view);
            if self.wants(Format::Png) {
                export::write_png(path("png"), &picture)?;
            }
            self.animation
                .iter_mut()
                .try_for_each(|animation| animation.add(&picture, self.fps.recip()))?;
        }
        let free = world.bodies().filter(|(_, body)| {
            body.kind() == BodyKind::Dynamic && self.options.format.contains(&Format::Csv)
        });
        for (number, (_, body)) in free.enumerate() {
            _ = writeln!(
                self.body_rows,
                "{frame},{number},{},{},{}",
                body.position().x,
                body.position().y,
                body.angle()
            );
        }
        self.frames = frame + 1;

        let is_due =
            |seconds: f64| frame.is_multiple_of((seconds * self.fps).round().max(1.0) as u64);
        if self.options.checkpoint.is_some_and(is_due) {
            self.write_lists()?;
            world.save(self.folder.join(CHECKPOINT))?;
        }
        Ok(())
    }

    fn write_lists(&self) -> Result<(), Failure> {
        if !self.body_rows.is_empty() {
            files::write(
                self.folder.join(BODIES),
                format!("frame,body,x,y,angle\n{}", self.body_rows),
            )?;
        }
        if self.wants(Format::Vtk) {
            let mut series = "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\"><Collection>\n".to_owned();
            for frame in 0..self.frames {
                let time = self.start + frame as f64 / self.fps;
                _ = writeln!(series, r#"<DataSet timestep="{time}" file="frame_{frame:05}.vtu"/>"#);
            }
            files::write(self.folder.join(SERIES), series + "</Collection></VTKFile>\n")?;
        }
        Ok(())
    }

    pub fn finish(self) -> Result<(), Failure> {
        self.write_lists()?;
        Ok(self.animation.map_or(Ok(()), Animation::finish)?)
    }
}
