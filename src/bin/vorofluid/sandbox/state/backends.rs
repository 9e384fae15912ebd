//! Where the user wants the solver to run, and moving a world there.

use crate::sandbox::platform::IN_BROWSER;
use crate::source::{BackendChoice, BackendOptions};
use vorofluid::{Backend, Error, World};

/// As in `Backend::auto`. A browser takes milliseconds to answer each readback, so it follows this.
const LEAST_FOR_GPU: usize = 8192;

pub struct Backends {
    options: BackendOptions,
    /// The back end on the window's device, once there is one that has compute shaders.
    device: Option<Backend>,
    /// Whether a world has failed on that device.
    has_failed: bool,
}

impl Backends {
    pub fn new(options: BackendOptions) -> Self {
        Self { options, device: None, has_failed: false }
    }

    /// Offers the solver the window's device, in place of any earlier one. The first device also
    /// decides `auto`, unless that is left to the world's size.
    pub fn set_device(&mut self, device: Option<Backend>, is_software: bool) {
        self.options.backend = match self.options.backend {
            BackendChoice::Auto if is_software => BackendChoice::Cpu,
            BackendChoice::Auto if !IN_BROWSER => BackendChoice::Gpu,
            choice => choice,
        };
        (self.device, self.has_failed) = (device, false);
    }

    pub fn choose(&mut self, choice: BackendChoice) {
        self.options.backend = choice;
    }

    fn wants_gpu(&self, world: &World) -> bool {
        match self.options.backend {
            BackendChoice::Auto => {
                self.device.is_some() && !self.has_failed && world.len() >= LEAST_FOR_GPU
            }
            choice => choice == BackendChoice::Gpu,
        }
    }

    /// Whether `world` has grown or shrunk out of the back end that `auto` gave it.
    pub fn is_misfit(&self, world: &World) -> bool {
        self.options.backend == BackendChoice::Auto && self.wants_gpu(world) != world.is_on_gpu()
    }

    /// Moves `world` to the chosen back end, or failing that to the CPU.
    pub fn apply(&mut self, world: &mut World) -> Result<(), Error> {
        if !self.wants_gpu(world) {
            return self.move_to_cpu(world);
        }
        let Some(device) = self.device.clone() else {
            self.options.backend = BackendChoice::Cpu;
            let problem = "stepping on the GPU needs WebGPU; going on with the CPU";
            return self.move_to_cpu(world).and(Err(Error::Backend(problem.to_owned())));
        };
        world.set_backend(device).or_else(|error| self.fall_back(world).and(Err(error)))
    }

    /// Runs `world` on the CPU after the GPU has failed. A choice of the GPU is kept for the next
    /// world or device.
    pub fn fall_back(&mut self, world: &mut World) -> Result<(), Error> {
        self.has_failed = true;
        self.move_to_cpu(world)
    }

    fn move_to_cpu(&self, world: &mut World) -> Result<(), Error> {
        world.set_backend(BackendOptions { backend: BackendChoice::Cpu, ..self.options }.backend())
    }
}
