//! The solver's buffers, for drawing with no copy.

use super::world::World;
use crate::Error;
use glam::Vec2;

/// Where a world's particles are on its GPU, as read-only storage buffers for your shaders.
///
/// The solver keeps its own order and units, so particle `i` of [`World::ids`] is found thus:
///
/// ```wgsl
/// let motion: vec4f = motions[slots[i]];
/// let position = origin + scale * motion.xy;    // metres
/// let velocity = scale * motion.zw;             // m/s
/// let pressure = pressure_scale * cells[slots[i]].w;
/// ```
///
/// All of this may change with any call that changes the world, so ask again for each frame.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GpuBuffers {
    /// An `array<u32>`, in the order of [`World::ids`]. It is also a vertex buffer.
    pub slots: wgpu::Buffer,
    /// An `array<vec4f>` of positions and velocities, by slot.
    pub motions: wgpu::Buffer,
    /// An `array<vec4f>` by slot, with the pressure in `w`.
    pub cells: wgpu::Buffer,
    /// The number of particles.
    pub count: u32,
    /// The point, in metres, from which positions are measured.
    pub origin: Vec2,
    /// Turns positions into metres, and velocities into m/s.
    pub scale: f32,
    /// Turns pressures into pascals.
    pub pressure_scale: f32,
}

impl World {
    /// The particles' buffers on the device given to [`Backend::device`](crate::Backend::device).
    /// On any other back end this is an error.
    pub fn gpu_buffers(&mut self) -> Result<GpuBuffers, Error> {
        let refusal = || Error::Backend("only a world on your own device has buffers".to_owned());
        if !self.engine.backend().is_callers_device {
            return Err(refusal());
        }
        self.engine.flush()?;
        let (backend, units) = (self.engine.backend(), self.domain.units());
        let (solver, list) = (backend.solver.as_gpu().ok_or_else(refusal)?, &mut self.slot_list);
        let slots = self.particles.table().records().iter().map(|record| record.slot);
        let bytes = 4 * slots.len() as u64;
        let roomy = list.buffer.take().filter(|buffer| buffer.size() >= bytes);
        let buffer = solver.gpu.guard(|| {
            let buffer = roomy.unwrap_or_else(|| {
                list.uploaded.clear();
                solver.gpu.device.create_buffer(&wgpu::BufferDescriptor {
                    label: Some("slots"),
                    size: (2 * bytes).max(256),
                    usage: wgpu::BufferUsages::STORAGE
                        | wgpu::BufferUsages::VERTEX
                        | wgpu::BufferUsages::COPY_DST,
                    mapped_at_creation: false,
                })
            });
            if !slots.clone().eq(list.uploaded.iter().copied()) {
                list.uploaded.clear();
                list.uploaded.extend(slots);
                solver.gpu.queue.write_buffer(&buffer, 0, bytemuck::cast_slice(&list.uploaded));
            }
            Ok(buffer)
        })?;
        let [motions, cells] = solver.buffers().map(Clone::clone);
        Ok(GpuBuffers {
            slots: list.buffer.insert(buffer).clone(),
            motions,
            cells,
            count: list.uploaded.len() as u32,
            origin: units.origin.as_vec2(),
            scale: units.spacing as f32,
            pressure_scale: units.mass() as f32,
        })
    }
}
