//! PNG and GIF files against the pictures that they were written from.

use crate::busy_world;
use std::fs::File;
use std::io::BufReader;
use vorofluid::Backend;
use vorofluid::export::{Animation, write_png};
use vorofluid::render::{Camera, Picture, View};

#[test]
fn a_png_is_its_picture_and_each_frame_of_a_gif_is_close_to_its_own() {
    let (folder, mut world) = (tempfile::tempdir().unwrap(), busy_world(Backend::cpu()));
    let [png, gif] = ["last.png", "all.gif"].map(|name| folder.path().join(name));
    let camera = Camera::fit(Camera::area_of(&world), [300, 200]);
    let (mut animation, mut pictures) =
        (Animation::create(&gif, camera.size()).unwrap(), Vec::new());
    for frame in 0..16 {
        world.step(0.05).unwrap();
        pictures.push(Picture::draw(&world, &camera, View::Liquid));
        animation.add(&pictures[frame], 0.05).unwrap();
    }
    animation.finish().unwrap();
    write_png(&png, &pictures[15]).unwrap();

    let mut bytes = vec![0; 3 * 300 * 200];
    let mut reader =
        png::Decoder::new(BufReader::new(File::open(png).unwrap())).read_info().unwrap();
    reader.next_frame(&mut bytes).unwrap();
    assert!(bytes == pictures[15].pixels().as_flattened());

    let mut options = gif::DecodeOptions::new();
    options.set_color_output(gif::ColorOutput::Indexed);
    let mut decoder = options.read_info(File::open(gif).unwrap()).unwrap();
    let mut screen = gif_dispose::Screen::new_decoder(&decoder);
    for picture in &pictures {
        screen.blit_frame(decoder.read_next_frame().unwrap().unwrap()).unwrap();
        let shown = screen.pixels_rgba();
        let errors = shown.pixels().zip(picture.pixels()).map(|(shown, own)| {
            shown.r.abs_diff(own[0]).max(shown.g.abs_diff(own[1])).max(shown.b.abs_diff(own[2]))
        });
        let mut errors: Vec<u8> = errors.collect();
        errors.sort_unstable();
        let [usual, rare] =
            [0.9, 0.995].map(|share| errors[(share * errors.len() as f32) as usize]);
        assert!(usual <= 5 && rare <= 20, "{usual} and {rare} levels off");
    }
}
