//! Reading and writing clips, and the commands on real files.

use super::{assert_refused, panning};
use crate::command::{Command, parse_clip};
use crate::{Fallible, y4m_file};
use clap::Parser;
use std::path::Path;

/// Words with a dot in them name files in `folder`.
fn run(folder: &Path, line: &str) -> Fallible<String> {
    let path = |word: &str| if word.contains('.') { folder.join(word) } else { word.into() };
    Command::try_parse_from(["video"].into_iter().chain(line.split(' ')).map(path))?.run()
}

fn folder_with_a_clip() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    let bytes = y4m_file::write(&panning([8, 48, 32])).unwrap();
    std::fs::write(folder.path().join("in.y4m"), bytes).unwrap();
    folder
}

#[test]
fn a_clip_goes_to_a_file_and_comes_back_as_y4m_or_gif() {
    let folder = folder_with_a_clip();
    let folder = folder.path();
    let summary = run(folder, "encode in.y4m coded.kdtv --points 20%").unwrap();
    let size = folder.join("coded.kdtv").metadata().unwrap().len();
    assert!(summary.starts_with(&format!("8 frames of 48 × 32 in {size} bytes")), "{summary}");

    let summary = run(folder, "decode coded.kdtv out.y4m --compare in.y4m").unwrap();
    run(folder, "decode coded.kdtv out.GIF").unwrap();
    let [original, y4m, gif] = ["in.y4m", "out.y4m", "out.GIF"]
        .map(|name| parse_clip(&std::fs::read(folder.join(name)).unwrap()).unwrap());
    let quality = crate::clip::psnr(&original.frames, &y4m.frames);
    let frozen = crate::clip::psnr(&original.frames, &vec![original.frames[0].clone(); 8]);
    assert!(quality > frozen + 3.0 && summary.ends_with(&format!("{quality:.2} dB")), "{summary}");
    assert_eq!((y4m.format, &y4m.frames), (original.format, &gif.frames));
    assert_eq!(gif.format.rate[0], 25 * gif.format.rate[1]);

    let summary = run(folder, "decode coded.kdtv again.y4m --compare out.y4m").unwrap();
    assert!(summary.ends_with("with no loss"), "{summary}");
}

#[test]
fn a_refusal_writes_nothing_and_replaces_nothing() {
    let folder = folder_with_a_clip();
    let folder = folder.path();
    run(folder, "encode in.y4m coded.kdtv").unwrap();
    let bytes = std::fs::read(folder.join("coded.kdtv")).unwrap();
    std::fs::write(folder.join("cut.kdtv"), &bytes[..100]).unwrap();
    std::fs::write(folder.join("small.y4m"), "YUV4MPEG2 W2 H2 Cmono\nFRAME\nabcd").unwrap();
    let faults = [
        ("encode in.y4m coded.kdtv --points 9", "--overwrite"),
        ("encode in.y4m ./in.y4m --overwrite", "the input too"),
        ("encode missing.y4m out.kdtv", "missing.y4m"),
        ("encode in.y4m out.kdtv --points NaN", "--points is NaN"),
        ("encode in.y4m out.kdtv --points -1", "--points is -1"),
        ("encode in.y4m out.kdtv --group 0", "--group"),
        ("encode in.y4m nowhere/out.kdtv", "nowhere"),
        ("encode cut.kdtv coded.kdtv --overwrite", "neither Y4M nor GIF"),
        ("decode cut.kdtv out.y4m", "cut.kdtv: it is cut short"),
        ("decode in.y4m out.y4m", "not a file that `encode` wrote"),
        ("decode coded.kdtv out.mp4", ".y4m or .gif"),
        ("decode coded.kdtv out.y4m --compare small.y4m", "with 1 frame of 2 × 2"),
    ];
    for (line, cause) in faults {
        assert_refused(run(folder, line), cause);
    }
    assert_eq!(std::fs::read(folder.join("coded.kdtv")).unwrap(), bytes);
    assert_eq!(folder.read_dir().unwrap().count(), 4);
}

#[test]
fn y4m_gives_its_luma_in_every_layout() {
    let ten_bits = [40u16, 80, 120, 1023, 512, 512].map(u16::to_le_bytes);
    let layouts: [(&str, &[u8]); 4] = [
        ("", &[10, 20, 30, 255, 1, 2]),
        (" C422 Ip F0:0", &[10, 20, 30, 255, 1, 2, 3, 4]),
        (" Cmono XCOLORRANGE=LIMITED", &[10, 20, 30, 255]),
        (" C420p10", ten_bits.as_flattened()),
    ];
    for (tags, planes) in layouts {
        let header = format!("YUV4MPEG2 W2 H2{tags}\nFRAME Ip\n");
        let clip =
            parse_clip(&[header.as_bytes(), planes, b"FRAME\n", planes, b"\n"].concat()).unwrap();
        assert_eq!(clip.frames, [[10, 20, 30, 255]; 2], "{tags}");
        assert!(!clip.format.is_full_range);
    }
}

#[test]
fn a_gifs_partial_frames_are_laid_over_the_earlier_ones() {
    let palette = [255, 0, 0, 255, 255, 255, 0, 0, 0];
    let mut encoder = gif::Encoder::new(Vec::new(), 2, 2, &palette).unwrap();
    let column = gif::Frame::from_indexed_pixels(1, 2, [1, 2], Some(2));
    encoder.write_frame(&gif::Frame::from_indexed_pixels(2, 2, [0; 4], None)).unwrap();
    encoder.write_frame(&gif::Frame { left: 1, ..column }).unwrap();
    let clip = parse_clip(&encoder.into_inner().unwrap()).unwrap();
    assert_eq!(clip.frames, [[76, 76, 76, 76], [76, 255, 76, 76]]);
}
