//! GIF files, as grey frames at a steady rate.

use crate::Fallible;
use crate::clip::{Clip, Format};

/// Delays are in hundredths of a second. Browsers play any under the least at the usual one.
const LEAST_DELAY: u16 = 2;
const USUAL_DELAY: u16 = 10;

pub fn read(bytes: &[u8]) -> Fallible<Clip> {
    let mut options = gif::DecodeOptions::new();
    options.check_frame_consistency(true);
    let mut decoder =
        options.read_info(bytes).map_err(|error| format!("its GIF header is damaged ({error})"))?;
    let [width, height] = [decoder.width(), decoder.height()].map(usize::from);
    let mut format = Format { width, height, rate: [1, 1], aspect: [1, 1], is_full_range: true };
    format.check(1)?;

    let mut screen = gif_dispose::Screen::new_decoder(&decoder);
    let (mut frames, mut duration) = (Vec::new(), 0u32);
    loop {
        let number = frames.len() + 1;
        let damaged =
            |error: &dyn std::error::Error| format!("frame {number} is damaged ({error})");
        let Some(frame) = decoder.read_next_frame().map_err(|error| damaged(&error))? else {
            break;
        };
        format.check(number)?;
        // An empty frame only lets time pass.
        if frame.width > 0 && frame.height > 0 {
            screen.blit_frame(frame).map_err(|error| damaged(&error))?;
        }
        let delay = if frame.delay < LEAST_DELAY { USUAL_DELAY } else { frame.delay };
        duration = duration.saturating_add(delay.into());
        frames.push(screen.pixels_rgba().pixels().map(|p| luma([p.r, p.g, p.b])).collect());
    }
    format.rate = [100 * frames.len() as u32, duration];
    Ok(Clip { format, frames })
}

/// By the weights of BT.601.
fn luma(colour: [u8; 3]) -> u8 {
    let [red, green, blue] = colour.map(u32::from);
    ((299 * red + 587 * green + 114 * blue + 500) / 1000) as u8
}

pub fn write(clip: &Clip) -> Fallible<Vec<u8>> {
    let Format { width, height, rate, is_full_range, .. } = clip.format;
    let (black, white) = if is_full_range { (0.0, 255.0) } else { (16.0, 235.0) };
    let grey =
        |level: u8| [(255.0 * (f64::from(level) - black) / (white - black)).round() as u8; 3];
    let (width, height, palette) = (width as u16, height as u16, (0..=255).flat_map(grey));
    let mut encoder = gif::Encoder::new(Vec::new(), width, height, &Vec::from_iter(palette))?;
    encoder.set_repeat(gif::Repeat::Infinite)?;
    // Rounding each frame's start, and not its delay, keeps the clip's length.
    let start =
        |frame: usize| (100.0 * frame as f64 * f64::from(rate[1]) / f64::from(rate[0])).round();
    for (at, pixels) in clip.frames.iter().enumerate() {
        let delay = ((start(at + 1) - start(at)) as u16).max(LEAST_DELAY);
        let buffer = pixels.into();
        encoder.write_frame(&gif::Frame { width, height, delay, buffer, ..Default::default() })?;
    }
    Ok(encoder.into_inner()?)
}
