//! What `run` writes: frames, the lists that span frames (`bodies.csv` and `frames.pvd`), and
//! checkpoints.

use super::folder::{ANIMATION, BODIES, CHECKPOINT, Folder, SERIES, SETTINGS, frame_name};
use crate::failure::Failure;
use crate::print::print_stderr;
use crate::source::Source;
use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use std::fmt::Write;
use std::path::PathBuf;
use vorofluid::export::{self, Animation};
use vorofluid::render::{Camera, Picture, View};
use vorofluid::{Backend, BodyKind, World, files};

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
    /// The longer side of pictures, from 16 to 8192
    #[arg(long, value_name = "PIXELS", default_value_t = 800, value_parser = clap::value_parser!(u32).range(16..=8192))]
    size: u32,
    /// Replace an earlier run's files in the folder
    #[arg(long, requires = "out")]
    overwrite: bool,
    /// Save a checkpoint in the folder every S simulated seconds, and at the last frame
    #[arg(long, value_name = "S", requires = "out", value_parser = crate::arguments::positive)]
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

/// The times of a run's frames.
#[derive(Clone, Copy)]
pub struct Schedule {
    /// The world's time at frame 0.
    pub start: f64,
    pub fps: f64,
    pub last_frame: u64,
}

impl Schedule {
    /// The frame that `world` has reached.
    pub fn frame_of(&self, world: &World) -> u64 {
        ((world.time() - self.start) * self.fps).round() as u64
    }
}

pub struct Recording<'a> {
    options: &'a Options,
    folder: Folder,
    schedule: Schedule,
    camera: Camera,
    animation: Option<Animation>,
    body_rows: String,
    /// How many frames are written, which is also the number of the next frame.
    frames: u64,
}

impl<'a> Recording<'a> {
    /// Writes the first frame, or with `--resume` replaces `world` by the checkpoint.
    pub fn start(
        options: &'a Options,
        source: &Source,
        schedule: Schedule,
        world: &mut World,
        backend: Backend,
        is_deterministic: bool,
    ) -> Result<Option<Self>, Failure> {
        let Some(path) = options.out.as_deref() else {
            if options.format != [Format::Csv] {
                print_stderr("warning: nothing is written without --out DIR");
            }
            return Ok(None);
        };
        if options.resume && !path.join(CHECKPOINT).exists() {
            return Err(Failure::bad_input(format!(
                "{} has no checkpoint to resume; a run saves them with --checkpoint S",
                path.display()
            )));
        }
        let (low, high) = source.area(world);
        let size = ((high - low) / (high - low).max_element() * options.size as f32).round();
        let mut recording = Self {
            options,
            folder: Folder::open(path)?,
            schedule,
            camera: Camera::fit((low, high), size.as_uvec2().into()),
            animation: None,
            body_rows: String::new(),
            frames: 0,
        };
        let settings = recording.settings(source, world, is_deterministic);
        if options.resume {
            *world = recording.resume(&settings, backend)?;
        } else {
            recording.folder.clear(options.overwrite, source.path.as_deref())?;
            recording.begin(&settings, world)?;
        }
        Ok(Some(recording))
    }

    fn settings(&self, source: &Source, world: &World, is_deterministic: bool) -> String {
        let formats = Format::value_variants().iter().filter(|&&format| self.wants(format));
        let formats: Vec<String> = formats.map(|format| format!("{format:?}")).collect();
        let mut settings = serde_json::json!({
            "scene": source.scene.as_ref().map_or(source.name.as_str(), vorofluid::Scene::text),
            "start": self.schedule.start,
            "particles": world.len(),
            "fps": self.schedule.fps,
            "formats": formats,
            "view": self.options.view.name(),
            "size": self.options.size,
        });
        // Released checkpoints have no such key, and must still match.
        if is_deterministic {
            settings["deterministic"] = true.into();
        }
        settings.to_string()
    }

    fn begin(&mut self, settings: &str, world: &World) -> Result<(), Failure> {
        if self.options.checkpoint.is_some() {
            files::write(self.folder.file(SETTINGS), settings)?;
        }
        if self.wants(Format::Gif) {
            let path = self.folder.file(ANIMATION);
            self.animation = Some(Animation::create(path, self.camera.size())?);
        }
        self.add(world)
    }

    /// Takes the folder back to its checkpoint, once sure that the run can go on from there.
    fn resume(&mut self, settings: &str, backend: Backend) -> Result<World, Failure> {
        if files::read_text(self.folder.file(SETTINGS))? != settings {
            return Err(Failure::bad_input(
                "--resume needs the scene, --fps, --format, --view, --size and --deterministic of \
                 the run that it goes on from",
            ));
        }
        let path = self.folder.file(CHECKPOINT);
        let world =
            World::load(&path, backend).map_err(|error| Failure::in_file(path.display(), error))?;
        let last = self.schedule.frame_of(&world);
        if last > self.schedule.last_frame {
            return Err(Failure::bad_input(format!(
                "the checkpoint is already {:.3} s in; --seconds counts from the run's start",
                world.time() - self.schedule.start
            )));
        }
        self.frames = last + 1;
        if self.folder.file(BODIES).exists() {
            let frame_of = |row: &str| row.split(',').next()?.parse::<u64>().ok();
            let rows = std::fs::read_to_string(self.folder.file(BODIES))
                .map_err(|error| Failure::other(format!("cannot read {BODIES}: {error}")))?;
            let kept = rows.split_inclusive('\n');
            self.body_rows =
                kept.filter(|row| frame_of(row).is_some_and(|frame| frame <= last)).collect();
        }
        self.folder.rewind(last)?;
        self.write_lists()?;
        if self.wants(Format::Gif) {
            let (path, seconds) =
                (self.folder.file(ANIMATION), self.frames as f64 / self.schedule.fps);
            self.animation = Some(Animation::resume(path, self.camera.size(), seconds)?);
        }
        Ok(world)
    }

    fn wants(&self, format: Format) -> bool {
        self.options.format.contains(&format)
    }

    /// Writes the next frame, and a checkpoint if one is due.
    pub fn add(&mut self, world: &World) -> Result<(), Failure> {
        let (frame, fps) = (self.frames, self.schedule.fps);
        let path = |extension: &str| self.folder.file(&frame_name(frame, extension));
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
            if let Some(animation) = &mut self.animation {
                animation.add(&picture, fps.recip())?;
            }
        }
        if self.wants(Format::Csv) {
            let free = world.bodies().filter(|(_, body)| body.kind() == BodyKind::Dynamic);
            for (number, (_, body)) in free.enumerate() {
                let (at, angle) = (body.position(), body.angle());
                _ = writeln!(self.body_rows, "{frame},{number},{},{},{angle}", at.x, at.y);
            }
        }
        self.frames += 1;

        let is_due = |seconds: f64| {
            frame == self.schedule.last_frame
                || frame.is_multiple_of((seconds * fps).round().max(1.0) as u64)
        };
        if self.options.checkpoint.is_some_and(is_due) {
            // The snapshot is written last, so that the other files are never behind it.
            self.write_lists()?;
            self.animation.iter_mut().try_for_each(Animation::checkpoint)?;
            world.save(self.folder.file(CHECKPOINT))?;
        }
        Ok(())
    }

    fn write_lists(&self) -> Result<(), Failure> {
        if !self.body_rows.is_empty() {
            let table = format!("frame,body,x,y,angle\n{}", self.body_rows);
            files::write(self.folder.file(BODIES), table)?;
        }
        if self.wants(Format::Vtk) {
            let mut series = String::from("<?xml version=\"1.0\"?>\n");
            series += "<VTKFile type=\"Collection\" version=\"0.1\"><Collection>\n";
            for frame in 0..self.frames {
                let time = self.schedule.start + frame as f64 / self.schedule.fps;
                let name = frame_name(frame, "vtu");
                _ = writeln!(series, r#"<DataSet timestep="{time}" file="{name}"/>"#);
            }
            files::write(self.folder.file(SERIES), series + "</Collection></VTKFile>\n")?;
        }
        Ok(())
    }

    /// Finishes the lists and the animation. Both are tried, even if one fails.
    pub fn finish(self) -> Result<(), Failure> {
        let lists = self.write_lists();
        self.animation.map_or(Ok(()), Animation::finish)?;
        lists
    }
}
