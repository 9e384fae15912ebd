//! The pipelines of `shaders/draw.wgsl`.

use crate::render::figure::Figure;
use crate::render::look::{AIR, FOAM, RAMP, RIM, SURFACE};
use glam::Vec3;
use wgpu::{BindGroupLayout, BlendState, RenderPipeline, TextureFormat, VertexBufferLayout};

/// Of the two textures that splats add up in. Every adapter can blend it.
pub(super) const SUMS_FORMAT: TextureFormat = TextureFormat::Rgba16Float;

const SLOTS: Option<VertexBufferLayout> = instances(4, &wgpu::vertex_attr_array![0 => Uint32]);
const TINTS: Option<VertexBufferLayout> = instances(4, &wgpu::vertex_attr_array![1 => Unorm8x4]);
const FIGURES: Option<VertexBufferLayout> = instances(
    size_of::<Figure>(),
    &wgpu::vertex_attr_array![0 => Float32x4, 1 => Float32x3, 2 => Float32x3],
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
    pub sums_layout: BindGroupLayout,
    pub splats: RenderPipeline,
    pub liquid: RenderPipeline,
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
        let (frame_layout, sums_layout) = layouts(device);
        let options = wgpu::PipelineCompilationOptions {
            constants: &[("IS_SRGB", f64::from(format.is_srgb()))],
            ..Default::default()
        };
        let build = |[vertex, fragment]: [&str; 2],
                     groups: &[Option<&BindGroupLayout>],
                     buffers: &[Option<VertexBufferLayout>],
                     targets: &[Option<wgpu::ColorTargetState>]| {
            let layout = device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
                label: Some(fragment),
                bind_group_layouts: groups,
                immediate_size: 0,
            });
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
                    targets,
                }),
                primitive: wgpu::PrimitiveState {
                    topology: wgpu::PrimitiveTopology::TriangleStrip,
                    ..Default::default()
                },
                depth_stencil: None,
                multisample: Default::default(),
                multiview_mask: None,
                cache: None,
            })
        };
        let target =
            |format: TextureFormat, blend| Some(wgpu::ColorTargetState { blend, ..format.into() });
        let add = wgpu::BlendComponent { dst_factor: wgpu::BlendFactor::One, ..Default::default() };
        let sum = target(SUMS_FORMAT, Some(BlendState { color: add, alpha: add }));
        let opaque = [target(format, None)];
        let blended = [target(format, Some(BlendState::ALPHA_BLENDING))];
        let (frame, both) = ([Some(&frame_layout)], [Some(&frame_layout), Some(&sums_layout)]);
        Self {
            splats: build(["place_splat", "splat"], &frame, &[SLOTS, TINTS], &[sum.clone(), sum]),
            liquid: build(["place_room", "shade"], &both, &[], &opaque),
            air: build(["place_room", "fill_air"], &frame, &[], &opaque),
            dots: build(["place_dot", "fill_dot"], &frame, &[SLOTS], &blended),
            figures: build(["place_figure", "fill_figure"], &frame, &[FIGURES], &blended),
            frame_layout,
            sums_layout,
        }
    }
}

fn source() -> String {
    let colour = |Vec3 { x, y, z }: Vec3| format!("vec3f({x:?}, {y:?}, {z:?})");
    format!(
        "const AIR = {}; const FOAM = {}; const SURFACE = {SURFACE:?}; const RIM = {RIM:?}; \
         const RAMP = array({}); const RAMP_STOPS = {}u; {}",
        colour(AIR),
        colour(FOAM),
        RAMP.map(colour).join(", "),
        RAMP.len(),
        include_str!("../../../shaders/draw.wgsl"),
    )
}

fn layouts(device: &wgpu::Device) -> (BindGroupLayout, BindGroupLayout) {
    use wgpu::{BindingType, BufferBindingType, ShaderStages};
    let layout = |label, bindings: &[(ShaderStages, BindingType)]| {
        let entries = (0..).zip(bindings).map(|(binding, &(visibility, ty))| {
            wgpu::BindGroupLayoutEntry { binding, visibility, ty, count: None }
        });
        device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
            label: Some(label),
            entries: &entries.collect::<Vec<_>>(),
        })
    };
    let buffer = |ty| BindingType::Buffer { ty, has_dynamic_offset: false, min_binding_size: None };
    let uniform = (ShaderStages::VERTEX_FRAGMENT, buffer(BufferBindingType::Uniform));
    let storage = (ShaderStages::VERTEX, buffer(BufferBindingType::Storage { read_only: true }));
    let texture = BindingType::Texture {
        sample_type: wgpu::TextureSampleType::Float { filterable: false },
        view_dimension: wgpu::TextureViewDimension::D2,
        multisampled: false,
    };
    (
        layout("frame", &[uniform, storage, storage]),
        layout("sums", &[(ShaderStages::FRAGMENT, texture); 2]),
    )
}

#[test]
#[ignore = "a step of scripts/check-shaders"]
fn export_shaders() {
    let folder = std::path::PathBuf::from(std::env::var_os("VOROFLUID_SHADERS").unwrap());
    std::fs::write(folder.join("draw.wgsl"), source()).unwrap();
}
