//! Pictures as cameras and phones write them.

use crate::support::{PASSING, evaluate_file, folder_with, json};
use image::codecs::png::PngEncoder;
use image::{DynamicImage, ExtendedColorType, ImageEncoder, ImageFormat, RgbImage};
use rfexpo::{Evaluation, Format};
use std::io::Cursor;

fn with_figure(name: &str, bytes: &[u8]) -> Evaluation {
    let device = format!("{PASSING}report: {{figures: [{{file: {name}, caption: Example}}]}}");
    let folder = folder_with(&[("device.yaml", &device)]);
    std::fs::write(folder.path().join(name), bytes).unwrap();
    evaluate_file(&folder.path().join("device.yaml"))
}

/// The width, height and length in bytes of the one picture in the PDF.
fn printed(evaluation: &Evaluation) -> (i64, i64, usize) {
    let pdf = lopdf::Document::load_mem(&rfexpo::render(evaluation, Format::Pdf).unwrap()).unwrap();
    let mut streams = pdf.objects.values().filter_map(|object| object.as_stream().ok());
    let picture = streams.find(|stream| stream.dict.has(b"Width")).unwrap();
    let side = |key: &[u8]| picture.dict.get(key).unwrap().as_i64().unwrap();
    (side(b"Width"), side(b"Height"), picture.content.len())
}

/// Noise, which is harder to compress than any photograph.
fn noise(width: u32, height: u32, format: ImageFormat) -> Vec<u8> {
    let states =
        std::iter::successors(Some(1_u32), |state| Some(state.wrapping_mul(1_664_525).wrapping_add(1)));
    let pixels = states.map(|state| (state >> 24) as u8).take((3 * width * height) as usize).collect();
    let mut bytes = Vec::new();
    let image = DynamicImage::from(RgbImage::from_raw(width, height, pixels).unwrap());
    image.write_to(Cursor::new(&mut bytes), format).unwrap();
    bytes
}

#[test]
fn a_png_is_turned_upright_by_its_tag() {
    let mut png = Vec::new();
    let mut encoder = PngEncoder::new(&mut png);
    let quarter_turn = b"MM\0\x2a\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0";
    encoder.set_exif_metadata(quarter_turn.to_vec()).unwrap();
    encoder.write_image(&[0; 8], 4, 2, ExtendedColorType::L8).unwrap();
    assert!(matches!(printed(&with_figure("a.png", &png)), (2, 4, _)));
}

#[test]
fn a_jpeg_that_is_cut_off_is_a_warning_and_one_with_a_trailer_is_not() {
    let jpeg = noise(64, 64, ImageFormat::Jpeg);
    let warns = |bytes: &[u8]| json(&with_figure("a.jpg", bytes)).to_string().contains("picture-cut-off");
    assert!(warns(&jpeg[..jpeg.len() * 2 / 3]));
    assert!(!warns(&jpeg) && !warns(&[&jpeg[..], b"a phone's own data"].concat()));
}

#[test]
fn a_large_picture_is_scaled_to_print_resolution_and_compressed() {
    let (width, height, length) = printed(&with_figure("a.png", &noise(1000, 2500, ImageFormat::Png)));
    assert_eq!((width, height), (480, 1200));
    assert!(length <= 800_000, "{length}");
}
