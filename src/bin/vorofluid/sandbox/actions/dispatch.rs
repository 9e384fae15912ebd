//! Applying an [`Action`] to the state.

use super::action::Action;
use super::{capture, document, downloads, files, pointer, selection, views};
use crate::failure::Failure;
use crate::sandbox::platform::IN_BROWSER;
use crate::sandbox::state::{
    Dialog, Direction, FileDialogMode, SPEEDS, Sandbox, Tab, WindowRequest,
};
use crate::sandbox::tools::{FORCES, JOINT_KINDS, Tool};
use vorofluid::render::View;
use vorofluid::{Scene, Vec2};

/// Applies `actions` in order. One that fails shows a notice, and does not stop the rest.
pub fn apply(sandbox: &mut Sandbox, actions: impl IntoIterator<Item = Action>) {
    for action in actions {
        let outcome = try_apply(sandbox, action);
        sandbox.notices.report(outcome);
        selection::drop_if_gone(sandbox);
    }
}

fn try_apply(sandbox: &mut Sandbox, action: Action) -> Result<(), Failure> {
    let Sandbox { document, playback, tool_settings: settings, viewport, .. } = sandbox;
    let (world, (moment, present)) = (&document.world, document.place_in_time());
    let canvas_size = Vec2::from(viewport.camera().size().map(|side| side as f32));
    match action {
        Action::TogglePause if playback.is_paused => playback.is_paused = false,
        Action::TogglePause => playback.pause(),
        Action::Step if moment < present => document::rewind(sandbox, moment + 1)?,
        Action::Step => playback.step_once(),
        Action::StepBack => document::rewind(sandbox, moment.saturating_sub(1))?,
        Action::Rewind(moment) => document::rewind(sandbox, moment)?,
        Action::SetSpeed(speed) => playback.speed = speed,
        Action::NextSpeed => {
            let next = item_after(SPEEDS, |&(speed, _)| speed == playback.speed);
            playback.speed = next.unwrap_or(SPEEDS[0]).0;
        }

        Action::CycleTool(Tool::Joint) if settings.tool == Tool::Joint => {
            let next = item_after(JOINT_KINDS, |&(kind, ..)| kind == settings.joint);
            settings.joint = next.unwrap_or(JOINT_KINDS[0]).0;
        }
        Action::CycleTool(Tool::Field) if settings.tool == Tool::Field => {
            let next = item_after(FORCES, |&(force, ..)| force == settings.force);
            settings.force = next.unwrap_or(FORCES[0]).0;
        }
        Action::SetForce(force) => settings.force = force,
        Action::SetJointKind(kind) => settings.joint = kind,
        Action::SelectTool(tool) | Action::CycleTool(tool) => {
            settings.set_tool(tool);
            sandbox.tab = Tab::Tools;
            if tool == Tool::Goal {
                views::show_paths(sandbox);
            }
        }
        Action::SelectMaterial(name) => {
            settings.material = name;
            if !settings.tool.has_material() {
                settings.set_tool(Tool::Pour);
            }
        }
        Action::NextMaterial => {
            let current = settings.material_in(world);
            let next = item_after(world.materials(), |&(id, _)| id == current);
            settings.material = next.map_or("water", |(_, next)| &next.name).to_owned();
        }
        Action::SetBrush(radius) => settings.brush = radius,
        Action::ScaleBrush(factor) => settings.scale_brush(factor),
        Action::SetBodyDensity(density) => settings.body_density = density,
        Action::SetBodyFixed(is_fixed) => settings.is_body_fixed = is_fixed,

        Action::Press { button, pixel, pixels_per_point, has_shift } => {
            pointer::press(sandbox, button, pixel, pixels_per_point, has_shift)?;
        }
        Action::MovePointer { pixel } => pointer::move_to(sandbox, pixel),
        Action::EndPan => viewport.dragged_at = None,
        Action::Release => pointer::release(sandbox)?,
        Action::DropGesture => sandbox.gesture = None,

        Action::Undo => document::undo_or_redo(sandbox, Direction::Undo)?,
        Action::Redo => document::undo_or_redo(sandbox, Direction::Redo)?,
        Action::SetGravity(gravity) => document.adjust("gravity", |it| it.set_gravity(gravity))?,
        Action::SetFoam(amount) => document.adjust("foam", |it| it.set_foam_amount(amount))?,
        Action::Change(setting, change) => selection::change(sandbox, setting, change)?,
        Action::DeleteSelection => selection::delete(sandbox)?,
        Action::SetStrategy(strategy) => document.edit().set_strategy(strategy),
        Action::SetSensitivity(x) => {
            let strategy = world.strategy().with_x(x).map_err(Failure::other);
            document.adjust("x", |world| strategy.map(|it| world.set_strategy(it)))?;
        }
        Action::SetBackend(choice) => {
            playback.reset_substep_cost();
            document.backends.choose(choice);
            document.apply_backend()?;
        }

        Action::Pan(towards) => viewport.pan(-0.1 * canvas_size.min_element() * towards),
        Action::Slide(pixels) => viewport.pan(pixels),
        Action::Zoom(factor) => viewport.zoom(factor, 0.5 * canvas_size, world.spacing()),
        Action::ZoomAt { factor, pixel } => viewport.zoom(factor, pixel, world.spacing()),
        Action::Fit => viewport.fit(),
        Action::ShowView(view) => views::show_view(sandbox, view),
        Action::ShowPaths => _ = views::show_paths(sandbox),
        Action::NextView if sandbox.path_agent.is_some() => {
            views::show_view(sandbox, View::default());
        }
        Action::NextView => match item_after(View::ALL, |&&view| view == sandbox.view) {
            Some(&view) => views::show_view(sandbox, view),
            None => _ = views::show_paths(sandbox),
        },

        Action::Reset => document.reset(),
        Action::OpenBuiltin(name) => {
            document.open_builtin(name);
            sandbox.dialog = None;
        }
        Action::NextScene => {
            let current = document.loading().unwrap_or(document.name());
            let next = item_after(Scene::builtin_names(), |&name| name == current);
            if let Some(name) = next.or(Scene::builtin_names().next()) {
                document.open_builtin(name);
            }
        }
        Action::OpenFile(path) => document.open_file(&path),
        Action::OpenContent { name, bytes } => {
            document.open_content(name, bytes);
            sandbox.dialog = None;
        }
        Action::DownloadScene => downloads::save_world(sandbox, true),
        Action::DownloadSnapshot => downloads::save_world(sandbox, false),
        Action::Screenshot => capture::screenshot(sandbox)?,
        Action::ToggleRecording if sandbox.recorder.is_some() => capture::stop_recording(sandbox)?,
        Action::ToggleRecording => capture::start_recording(sandbox)?,

        Action::ShowGallery => {
            sandbox.gallery.search.clear();
            sandbox.dialog = Some(Dialog::Gallery);
        }
        Action::SearchGallery(search) => sandbox.gallery.search = search,
        Action::OpenFirstListed => {
            if let Some(name) = sandbox.gallery.listed().first().map(|card| card.name) {
                try_apply(sandbox, Action::OpenBuiltin(name))?;
            }
        }
        Action::ShowOpenDialog if IN_BROWSER => {
            sandbox.window_request = Some(WindowRequest::PickFile)
        }
        Action::ShowSaveDialog if IN_BROWSER => sandbox.dialog = Some(Dialog::Download),
        Action::ShowOpenDialog => files::show_dialog(sandbox, FileDialogMode::Open),
        Action::ShowSaveDialog => files::show_dialog(sandbox, FileDialogMode::Save),
        Action::EnterFolder(name) => files::enter_folder(sandbox, &name),
        Action::SetFileName(name) => files::set_name(sandbox, name),
        Action::AcceptFileDialog => files::accept(sandbox),
        Action::CloseDialog => sandbox.dialog = None,

        Action::ShowTab(tab) => sandbox.tab = tab,
        Action::ToggleKeyList => sandbox.shows_keys = !sandbox.shows_keys,
        Action::DismissNotice => sandbox.notices.dismiss(),
        Action::Cancel => {
            (sandbox.shows_keys, sandbox.gesture, settings.selection) = (false, None, None);
            sandbox.notices.dismiss();
        }
        Action::RestartGraphics => sandbox.window_request = Some(WindowRequest::RestartGraphics),
        Action::Hide => sandbox.window_request = Some(WindowRequest::Hide),
        Action::Quit => {
            // Quitting again while the dialog is open confirms it.
            if document.is_edited() && !matches!(sandbox.dialog, Some(Dialog::ConfirmQuit)) {
                sandbox.dialog = Some(Dialog::ConfirmQuit);
            } else {
                sandbox.window_request = Some(WindowRequest::Quit);
            }
        }
    }
    Ok(())
}

/// The item that follows the first one for which `is_current` holds.
fn item_after<T>(items: impl IntoIterator<Item = T>, is_current: impl Fn(&T) -> bool) -> Option<T> {
    items.into_iter().skip_while(|item| !is_current(item)).nth(1)
}
