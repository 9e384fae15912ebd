//! The pipelines of `shaders/draw.wgsl`.

use crate::render::figure::{Figure, HOLLOW};
use crate::render::look::{AIR, RAMP};
use crate::render::shading::Vertex;
use glam::Vec3;
use wgpu::PrimitiveTopology::{TriangleList, TriangleStrip};
use wgpu::{BindGroupLayout, BlendState, RenderPipeline, TextureFormat, VertexBufferLayout};

pub(super) const PICTURE_FORMAT: TextureFormat = TextureFormat::Rgba8Unorm;

const SLOTS: Option<VertexBufferLayout> = instances(4, &wgpu::vertex_attr_array![0 => Uint32]);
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
        let frame_layout = frame_layout(device);
        let picture_layout = picture_layout(device);
        let build = |[vertex, fragment]: [&str; 2], topology, buffers: &[_], target| {
            let groups = [Some(&frame_layout), Some(&picture_layout)];
            let layout = device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
                label: Some(fragment),
                bind_group_layouts: &groups[..if fragment == "fill_linear" { 2 } else { 1 }],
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
            dots: build(["place_dot", "fill_dot"], TriangleStrip, &[SLOTS], blended.clone()),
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

fn frame_layout(device: &wgpu::Device) -> BindGroupLayout {
    use wgpu::{BindingType, BufferBindingType, ShaderStages};
    let uniform = (ShaderStages::VERTEX_FRAGMENT, BufferBindingType::Uniform);
    let storage = (ShaderStages::VERTEX, BufferBindingType::Storage { read_only: true });
    let entries = (0..).zip([uniform, storage, storage]).map(|(binding, (visibility, ty))| {
        let ty = BindingType::Buffer { ty, has_dynamic_offset: false, min_binding_size: None };
        wgpu::BindGroupLayoutEntry { binding, visibility, ty, count: None }
    });
    device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
        label: Some("frame"),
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
