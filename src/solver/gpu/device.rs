//! Finding a device, and turning its failures into error values.

use super::kernels::Kernels;
use super::scopes::{Answer, Scopes};
use crate::Error;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex, PoisonError};
use wgpu::{DeviceType, ErrorFilter};

/// A device with the pipelines built for it so far, which all its worlds share.
#[derive(Debug)]
pub(crate) struct Gpu {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    /// Whether it has passed the self-check.
    pub is_checked: AtomicBool,
    /// A browser's device answers only once the page has yielded, so to wait would hang the tab.
    pub(super) is_in_browser: bool,
    pub(super) kernels: Kernels,
    scopes: Scopes<String>,
}

/// The device that the library opened for itself, until it fails.
static OWN: Mutex<Option<Arc<Gpu>>> = Mutex::new(None);

pub(super) fn failure(cause: impl std::fmt::Display) -> Error {
    Error::Backend(format!("the GPU failed: {cause}"))
}

impl Gpu {
    pub fn new(device: wgpu::Device, queue: wgpu::Queue) -> Self {
        let (kernels, scopes) = (Kernels::default(), Scopes::new());
        let is_in_browser = cfg!(target_family = "wasm");
        Self { device, queue, is_checked: AtomicBool::new(false), is_in_browser, kernels, scopes }
    }

    /// The best adapter's device.
    pub fn open(hardware_only: bool) -> Result<Arc<Self>, Error> {
        if cfg!(target_family = "wasm") {
            return Err(Error::Backend(
                "a browser cannot wait for a GPU to open; await a device from wgpu, and give it \
                 to `Backend::device`"
                    .to_owned(),
            ));
        }
        let mut own = OWN.lock().unwrap_or_else(PoisonError::into_inner);
        let is_wanted =
            |info: wgpu::AdapterInfo| !(hardware_only && info.device_type == DeviceType::Cpu);
        if let Some(gpu) = own.as_ref().filter(|gpu| is_wanted(gpu.device.adapter_info())) {
            return Ok(gpu.clone());
        }
        let adapter = best_adapter().filter(|adapter| is_wanted(adapter.get_info()));
        let adapter = adapter.ok_or_else(|| {
            Error::Backend(
                "there is no GPU adapter; install a driver (Mesa's lavapipe runs in software), \
                 or use the CPU back end"
                    .to_owned(),
            )
        })?;
        let descriptor = wgpu::DeviceDescriptor {
            label: Some("vorofluid"),
            required_features: adapter.features() & wgpu::Features::TIMESTAMP_QUERY,
            required_limits: adapter.limits(),
            ..Default::default()
        };
        let (device, queue) =
            pollster::block_on(adapter.request_device(&descriptor)).map_err(failure)?;
        Ok(own.insert(Arc::new(Self::new(device, queue))).clone())
    }

    pub fn describe(&self) -> String {
        let info = self.device.adapter_info();
        let software = if info.device_type == DeviceType::Cpu { ", software" } else { "" };
        // Browsers keep the name to themselves.
        let name = if self.is_in_browser && info.name.is_empty() { "WebGPU" } else { &info.name };
        format!("{name}{software}")
    }

    /// Runs `work`, catching the errors with which wgpu would otherwise panic.
    pub fn guard<T>(&self, work: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
        let scopes = [ErrorFilter::Validation, ErrorFilter::Internal, ErrorFilter::OutOfMemory]
            .map(|filter| (filter, self.device.push_error_scope(filter)));
        let mut outcome = work();
        // A failed allocation causes validation errors, so it is the one to report.
        let answers = scopes.into_iter().rev().filter_map(|(filter, scope)| {
            let answer = scope.pop();
            // wgpu panics on reading a browser's internal error. It leaves an invalid object, whose
            // use is a validation error.
            let is_readable = !(self.is_in_browser && filter == ErrorFilter::Internal);
            is_readable.then(|| -> Answer<String> {
                Box::pin(async { answer.await.map(|error| error.to_string()) })
            })
        });
        if let Some(error) = self.scopes.first_error(answers) {
            outcome = Err(failure(error));
        }
        if outcome.is_err() {
            let mut own = OWN.lock().unwrap_or_else(PoisonError::into_inner);
            own.take_if(|own| std::ptr::eq(&**own, self));
        }
        outcome
    }
}

pub(super) fn lost() -> Error {
    failure("the device was lost")
}

fn best_adapter() -> Option<wgpu::Adapter> {
    if wgpu::Instance::enabled_backend_features().is_empty() {
        return None;
    }
    let descriptor = wgpu::InstanceDescriptor {
        flags: wgpu::InstanceFlags::empty(),
        ..wgpu::InstanceDescriptor::new_without_display_handle()
    };
    let options = wgpu::RequestAdapterOptions {
        power_preference: wgpu::PowerPreference::HighPerformance,
        ..Default::default()
    };
    pollster::block_on(wgpu::Instance::new(descriptor.with_env()).request_adapter(&options)).ok()
}
