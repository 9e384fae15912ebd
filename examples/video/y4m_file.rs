//! Y4M files, of which only the luma plane is used.

use crate::Fallible;
use crate::clip::{Clip, Format, MAX_SIDE};
use y4m::{Colorspace, Error, Ratio, VendorExtensionString};

pub fn read(bytes: &[u8]) -> Fallible<Clip> {
    let header = bytes.split(|&byte| byte == b'\n').next().unwrap_or_default();
    if header.contains(&b'\r') {
        return Err("its line endings were changed, as by a transfer in text mode".into());
    }
    let tags: Vec<&str> = str::from_utf8(header).map_err(bad_header)?.split(' ').collect();
    // The decoder multiplies the sides unchecked.
    for tag in tags.iter().filter(|tag| tag.starts_with(['W', 'H'])) {
        if !tag[1..].parse().is_ok_and(|side: usize| (2..=MAX_SIDE).contains(&side)) {
            return Err(format!("its header has {tag:?}; sides must be 2 to {MAX_SIDE}").into());
        }
    }
    let mut decoder = y4m::decode(bytes).map_err(|error| match error {
        Error::UnknownColorspace => {
            let tag = tags.iter().find_map(|tag| tag.strip_prefix('C')).unwrap_or_default();
            let fix = "`ffmpeg -i FILE -pix_fmt gray clip.y4m` converts it";
            format!("its colour space, {tag:?}, is not one that can be read; {fix}").into()
        }
        error => bad_header(error),
    })?;
    let fraction = |Ratio { num, den }| -> Fallible<_> {
        Ok([num.try_into().map_err(bad_header)?, den.try_into().map_err(bad_header)?])
    };
    let format = Format {
        width: decoder.get_width(),
        height: decoder.get_height(),
        // 0:0 means unknown, and players then take 25.
        rate: Some(fraction(decoder.get_framerate())?)
            .filter(|&rate| rate != [0, 0])
            .unwrap_or([25, 1]),
        aspect: fraction(decoder.get_pixel_aspect())?,
        is_full_range: tags.contains(&"XCOLORRANGE=FULL"),
    };

    // The decoder takes a frame that is cut short for the end of the file, so count the bytes.
    let (mut frames, mut used) = (Vec::new(), header.len() + 1);
    let spare_bits = decoder.get_bit_depth() - 8;
    while !bytes[used..].trim_ascii_start().is_empty() {
        let number = frames.len() + 1;
        format.check(number)?;
        let frame = decoder.read_frame().map_err(|error| match error {
            Error::EOF => format!("it is cut short in frame {number}"),
            _ => format!("frame {number} does not start where its header's size puts it"),
        })?;
        let luma = frame.get_y_plane();
        used += "FRAME\n".len() + frame.get_raw_params().map_or(0, |tags| 1 + tags.len());
        used += luma.len() + frame.get_u_plane().len() + frame.get_v_plane().len();
        let narrow = |&pair| (u16::from_le_bytes(pair) >> spare_bits).min(255) as u8;
        frames.push(match spare_bits {
            0 => luma.to_vec(),
            _ => luma.as_chunks().0.iter().map(narrow).collect(),
        });
    }
    Ok(Clip { format, frames })
}

fn bad_header(error: impl std::fmt::Display) -> Box<dyn std::error::Error> {
    format!("its Y4M header is damaged ({error})").into()
}

pub fn write(clip: &Clip) -> Fallible<Vec<u8>> {
    let Format { width, height, rate, aspect, is_full_range } = clip.format;
    let ratio = |[num, den]: [u32; 2]| Ratio::new(num as usize, den as usize);
    let range = if is_full_range { "COLORRANGE=FULL" } else { "COLORRANGE=LIMITED" };
    let mut bytes = Vec::new();
    let mut encoder = y4m::encode(width, height, ratio(rate))
        .with_colorspace(Colorspace::Cmono)
        .with_pixel_aspect(ratio(aspect))
        .append_vendor_extension(VendorExtensionString::new(range.into())?)
        .write_header(&mut bytes)?;
    for frame in &clip.frames {
        encoder.write_frame(&y4m::Frame::new([frame, &[], &[]], None))?;
    }
    Ok(bytes)
}
