//! The buffers and the texture that a painter keeps from one picture to the next.

use super::pipelines::PICTURE_FORMAT;
use crate::solver::gpu::Gpu;
use bytemuck::Pod;
use wgpu::{BindGroup, BindGroupLayout, BindingResource, Buffer, BufferUsages};

/// A buffer that grows to fit what is written to it.
#[derive(Debug)]
pub(super) struct Upload {
    label: &'static str,
    usage: BufferUsages,
    buffer: Option<Buffer>,
}

impl Upload {
    pub fn new(label: &'static str, usage: BufferUsages) -> Self {
        Self { label, usage, buffer: None }
    }

    pub fn write<T: Pod>(&mut self, gpu: &Gpu, items: &[T]) -> Buffer {
        let size = size_of_val(items) as u64;
        self.buffer.take_if(|buffer| buffer.size() < size);
        let buffer = self.buffer.get_or_insert_with(|| {
            gpu.device.create_buffer(&wgpu::BufferDescriptor {
                label: Some(self.label),
                size: size.next_power_of_two().max(256),
                usage: self.usage | BufferUsages::COPY_DST,
                mapped_at_creation: false,
            })
        });
        gpu.queue.write_buffer(buffer, 0, bytemuck::cast_slice(items));
        buffer.clone()
    }
}

/// The texture that a picture for an sRGB target is drawn in first.
#[derive(Debug)]
pub(super) struct Offscreen {
    pub size: [u32; 2],
    pub view: wgpu::TextureView,
    pub group: BindGroup,
}

impl Offscreen {
    pub fn new(device: &wgpu::Device, layout: &BindGroupLayout, size: [u32; 2]) -> Self {
        let texture = device.create_texture(&wgpu::TextureDescriptor {
            label: Some("picture"),
            size: wgpu::Extent3d { width: size[0], height: size[1], depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format: PICTURE_FORMAT,
            usage: wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::TEXTURE_BINDING,
            view_formats: &[],
        });
        let view = texture.create_view(&Default::default());
        let group = bind(device, "picture", layout, [(0, BindingResource::TextureView(&view))]);
        Self { size, view, group }
    }
}

pub(super) fn bind<'a>(
    device: &wgpu::Device,
    label: &str,
    layout: &BindGroupLayout,
    resources: impl IntoIterator<Item = (u32, BindingResource<'a>)>,
) -> BindGroup {
    let entries =
        resources.into_iter().map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource });
    device.create_bind_group(&wgpu::BindGroupDescriptor {
        label: Some(label),
        layout,
        entries: &entries.collect::<Vec<_>>(),
    })
}
