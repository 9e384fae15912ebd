//! The pipelines of `shaders/draw.wgsl`.

use crate::render::figure::{Figure, HOLLOW};
use crate::render::look::{AIR, RAMP};
use crate::render::shading::Vertex;
use glam::Vec3;
use wgpu::PrimitiveTopology::{TriangleList, TriangleStrip};
use wgpu::{BindGroupLayout, BlendState, RenderPipeline, TextureFormat, VertexBufferLayout};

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
    pub matter: RenderPipeline,
    pub air: RenderPipeline,
    pub dots: RenderPipeline,
    pub figures: RenderPipeline,
}

impl Pipelines {
    pub fn new(device: &wgpu::Device, format: TextureFormat) -> Self {
        let module = device.create_shader_module(wgpu::ShaderModuleDescriptor {
            label: Some("draw"),
            source: wgpu::ShaderSource::Wgsl(source().into()),
        });
        let frame_layout = frame_layout(device);
        let layout = device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            label: Some("draw"),
            bind_group_layouts: &[Some(&frame_layout)],
            immediate_size: 0,
        });
        let options = wgpu::PipelineCompilationOptions {
            constants: &[("IS_SRGB", f64::from(format.is_srgb()))],
            ..Default::default()
        };
        let build = |[vertex, fragment]: [&str; 2], topology, buffers: &[_], blend| {
            device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
                label: Some(fragment),
                layout: Some(&layout),
                vertex: wgpu::VertexState {
                    module: &module,
                    entry_point: Some(vertex),
                    compilation_options: options.clone(),
                    buffers,
                },
                fragment: Some(wgpu::FragmentState {
                    module: &module,
                    entry_point: Some(fragment),
                    compilation_options: options.clone(),
                    targets: &[Some(wgpu::ColorTargetState { blend, ..format.into() })],
                }),
                primitive: wgpu::PrimitiveState { topology, ..Default::default() },
                depth_stencil: None,
                multisample: Default::default(),
                multiview_mask: None,
                cache: None,
            })
        };
        let blended = Some(BlendState::ALPHA_BLENDING);
        Self {
            matter: build(["place_matter", "fill_matter"], TriangleList, &[VERTICES], None),
            air: build(["place_air", "fill_air"], TriangleStrip, &[], None),
            dots: build(["place_dot", "fill_dot"], TriangleStrip, &[SLOTS], blended),
            figures: build(["place_figure", "fill_figure"], TriangleStrip, &[FIGURES], blended),
            frame_layout,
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

#[test]
#[ignore = "a step of scripts/check-shaders"]
fn export_shaders() {
    let folder = std::path::PathBuf::from(std::env::var_os("VOROFLUID_SHADERS").unwrap());
    std::fs::write(folder.join("draw.wgsl"), source()).unwrap();
}
