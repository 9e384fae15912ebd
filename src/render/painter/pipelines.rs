//! The pipelines of `shaders/draw.wgsl`.

use crate::render::figure::{Figure, HOLLOW};
use crate::render::look::{AIR, RAMP};
use crate::render::shading::Vertex;
use glam::Vec3;
use std::ops::Range;
use wgpu::PrimitiveTopology::{TriangleList, TriangleStrip};
use wgpu::{
    BindGroupLayout, BlendState, BufferBindingType, RenderPipeline, ShaderStages, TextureFormat,
    VertexBufferLayout,
};

pub(super) const PICTURE_FORMAT: TextureFormat = TextureFormat::Rgba8Unorm;
/// Those of the solver's motions and cells.
pub(super) const STORED_BINDINGS: Range<u32> = 1..3;

const SLOTS: Option<VertexBufferLayout> = instances(4, &wgpu::vertex_attr_array![0 => Uint32]);
/// A position, a velocity and a pressure.
const DOTS: Option<VertexBufferLayout> =
    instances(size_of::<[f32; 5]>(), &wgpu::vertex_attr_array![0 => Float32x4, 1 => Float32]);
const VERTICES: Option<VertexBufferLayout> = Some(VertexBufferLayout {
    array_stride: size_of::<Vertex>() as u64,
    step_mode: wgpu::VertexStepMode::Vertex,
    attributes: &wgpu::vertex_attr_array![0 => Float32x2, 1 => Float32x3],
});
const FIGURES: Option<VertexBufferLayout> = instances(
    size_of::<Figure>(),
    &wgpu::vertex_attr_array![0 => Float32x4, 1 => Float32x3, 2 => Float32x3, 3 => Float32x3],
);

const fn instances(
    stride: usize,
    attributes: &[wgpu::VertexAttribute],
) -> Option<VertexBufferLayout<'_>> {
    let step_mode = wgpu::VertexStepMode::Instance;
    Some(VertexBufferLayout { array_stride: stride as u64, step_mode, attributes })
}

#[derive(Debug)]
pub(super) struct Pipelines {
    pub frame_layout: BindGroupLayout,
    pub picture_layout: BindGroupLayout,
    pub matter: RenderPipeline,
    pub air: RenderPipeline,
    pub dots: RenderPipeline,
    /// Dots from the solver's buffers, and their layout. WebGL has no such buffers.
    pub stored_dots: Option<(RenderPipeline, BindGroupLayout)>,
    pub figures: RenderPipeline,
    /// An sRGB target would blend in linear light, and make every faint line glare. So the others
    /// draw into a picture of our own, and this copies it.
    pub linear: Option<RenderPipeline>,
}

impl Pipelines {
    pub fn new(device: &wgpu::Device, format: TextureFormat) -> Self {
        let module = device.create_shader_module(wgpu::ShaderModuleDescriptor {
            label: Some("draw"),
            source: wgpu::ShaderSource::Wgsl(source().into()),
        });
        let (stages, uniform) = (ShaderStages::VERTEX_FRAGMENT, BufferBindingType::Uniform);
        let frame_layout = buffer_layout(device, "frame", 0..1, stages, uniform);
        let stored_layout =
            (device.limits().max_storage_buffers_per_shader_stage >= 2).then(|| {
                let storage = BufferBindingType::Storage { read_only: true };
                buffer_layout(device, "particles", STORED_BINDINGS, ShaderStages::VERTEX, storage)
            });
        let picture_layout = picture_layout(device);
        let build = |[vertex, fragment]: [&str; 2], topology, buffers: &[_], target| {
            let second = match [vertex, fragment] {
                ["place_stored_dot", _] => stored_layout.as_ref(),
                [_, "fill_linear"] => Some(&picture_layout),
                _ => None,
            };
            let groups = [Some(&frame_layout), second];
            let layout = device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
                label: Some(fragment),
                bind_group_layouts: &groups[..1 + usize::from(second.is_some())],
                immediate_size: 0,
            });
            device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
                label: Some(fragment),
                layout: Some(&layout),
                vertex: wgpu::VertexState {
                    module: &module,
                    entry_point: Some(vertex),
                    compilation_options: Default::default(),
                    buffers,
                },
                fragment: Some(wgpu::FragmentState {
                    module: &module,
                    entry_point: Some(fragment),
                    compilation_options: Default::default(),
                    targets: &[Some(target)],
                }),
                primitive: wgpu::PrimitiveState { topology, ..Default::default() },
                depth_stencil: None,
                multisample: Default::default(),
                multiview_mask: None,
                cache: None,
            })
        };
        let own = if format.is_srgb() { PICTURE_FORMAT } else { format };
        let blended =
            wgpu::ColorTargetState { blend: Some(BlendState::ALPHA_BLENDING), ..own.into() };
        let linear = || build(["place_all", "fill_linear"], TriangleStrip, &[], format.into());
        Self {
            matter: build(["place_matter", "fill_matter"], TriangleList, &[VERTICES], own.into()),
            air: build(["place_all", "fill_air"], TriangleStrip, &[], own.into()),
            dots: build(["place_dot", "fill_dot"], TriangleStrip, &[DOTS], blended.clone()),
            stored_dots: stored_layout.clone().map(|layout| {
                let entries = ["place_stored_dot", "fill_dot"];
                (build(entries, TriangleStrip, &[SLOTS], blended.clone()), layout)
            }),
            figures: build(
                ["place_figure", "fill_figure"],
                TriangleStrip,
                &[FIGURES],
                blended.clone(),
            ),
            linear: format.is_srgb().then(linear),
            frame_layout,
            picture_layout,
        }
    }
}

fn source() -> String {
    let colour = |Vec3 { x, y, z }: Vec3| format!("vec3f({x:?}, {y:?}, {z:?})");
    format!(
        "const AIR = {}; const HOLLOW = {HOLLOW:?}; const RAMP = array({}); \
         const RAMP_STOPS = {}u; {}",
        colour(AIR),
        RAMP.map(colour).join(", "),
        RAMP.len(),
        include_str!("../../../shaders/draw.wgsl"),
    )
}

fn buffer_layout(
    device: &wgpu::Device,
    label: &str,
    bindings: Range<u32>,
    visibility: ShaderStages,
    ty: BufferBindingType,
) -> BindGroupLayout {
    let ty = wgpu::BindingType::Buffer { ty, has_dynamic_offset: false, min_binding_size: None };
    let entries =
        bindings.map(|binding| wgpu::BindGroupLayoutEntry { binding, visibility, ty, count: None });
    device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
        label: Some(label),
        entries: &entries.collect::<Vec<_>>(),
    })
}

fn picture_layout(device: &wgpu::Device) -> BindGroupLayout {
    let ty = wgpu::BindingType::Texture {
        sample_type: wgpu::TextureSampleType::Float { filterable: false },
        view_dimension: wgpu::TextureViewDimension::D2,
        multisampled: false,
    };
    let visibility = wgpu::ShaderStages::FRAGMENT;
    device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
        label: Some("picture"),
        entries: &[wgpu::BindGroupLayoutEntry { binding: 0, visibility, ty, count: None }],
    })
}

#[test]
#[ignore = "a step of scripts/check-shaders"]
fn export_shaders() {
    let folder = std::path::PathBuf::from(std::env::var_os("VOROFLUID_SHADERS").unwrap());
    std::fs::write(folder.join("draw.wgsl"), source()).unwrap();
}
