//! Writes each entry point of the WGSL files that it is given as Metal, and as HLSL for FXC and for
//! DXC, in files named `SOURCE.ENTRY.metal` and `SOURCE.ENTRY.PROFILE.hlsl`.

use naga::back::hlsl::ShaderModel;
use naga::back::pipeline_constants::process_overrides;
use naga::back::{hlsl, msl};
use naga::valid::{Capabilities, ValidationFlags, Validator};
use naga::{EntryPoint, ShaderStage};
use std::error::Error;
use std::fs;
use std::process::ExitCode;

fn translate(path: &str) -> Result<(), Box<dyn Error>> {
    let source = fs::read_to_string(path)?;
    let module =
        naga::front::wgsl::parse_str(&source).map_err(|error| error.emit_to_string(&source))?;
    let info = Validator::new(ValidationFlags::all(), Capabilities::empty())
        .validate(&module)
        .map_err(|error| error.emit_to_string(&source))?;
    let overrides = module.overrides.iter().filter_map(|(_, value)| value.name.clone());
    let overrides = overrides.map(|name| (name, 1.0)).collect();
    for EntryPoint { name, stage, .. } in &module.entry_points {
        let (module, info) = process_overrides(&module, &info, Some((*stage, name)), &overrides)?;
        let entry_point = Some((*stage, name.clone()));
        // As in `src/solver/gpu/kernels.rs`.
        let force_loop_bounding = *stage != ShaderStage::Compute;

        let options =
            msl::Options { lang_version: (2, 0), force_loop_bounding, ..Default::default() };
        let pipeline =
            msl::PipelineOptions { entry_point: entry_point.clone(), ..Default::default() };
        let (metal, translation) = msl::write_string(&module, &info, &options, &pipeline)?;
        translation.entry_point_names.into_iter().try_for_each(|name| name.map(drop))?;
        fs::write(format!("{path}.{name}.metal"), metal)?;

        let kind = match stage {
            ShaderStage::Vertex => "vs",
            ShaderStage::Fragment => "ps",
            _ => "cs",
        };
        let pipeline = hlsl::PipelineOptions { entry_point };
        for (shader_model, version) in [(ShaderModel::V5_1, "5_1"), (ShaderModel::V6_0, "6_0")] {
            let options = hlsl::Options { shader_model, force_loop_bounding, ..Default::default() };
            let mut text = String::new();
            let mut reflection =
                hlsl::Writer::new(&mut text, &options, &pipeline).write(&module, &info, None)?;
            let name = reflection.entry_point_names.remove(0)?;
            fs::write(format!("{path}.{name}.{kind}_{version}.hlsl"), text)?;
        }
    }
    Ok(())
}

fn main() -> ExitCode {
    for path in std::env::args().skip(1) {
        if let Err(error) = translate(&path) {
            eprintln!("{path}: {error}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}
