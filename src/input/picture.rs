//! Logos, signatures and figures: checked, and brought to a form that every output can hold.

use super::limits::MAX_PIXELS;
use image::codecs::jpeg::JpegEncoder;
use image::imageops::FilterType;
use image::metadata::Orientation;
use image::{DynamicImage, ExtendedColorType, ImageDecoder, ImageFormat, ImageReader, ImageResult, Limits};
use std::io::Cursor;
use std::sync::Arc;

/// For what a decoder holds beside the pixels, such as a colour profile that it unpacks.
const MAX_DECODER_BYTES: u64 = 64 << 20;
/// A little over 300 dpi at the largest size at which a figure is printed.
const PRINT_PIXELS: (u32, u32) = (2100, 1200);
/// Five pictures of this size leave a report under the 6 MB that a filing may have.
const HEAVY_BYTES: usize = 800_000;
/// Each is tried in turn, until the picture is not heavy.
const JPEG_QUALITIES: [u8; 4] = [88, 75, 60, 40];
const START_OF_SCAN: u8 = 0xDA;
const END_OF_IMAGE: [u8; 2] = [0xFF, 0xD9];

/// An upright PNG, or RGB or grey JPEG. It serialises as its label.
#[derive(Debug, Clone)]
pub struct Picture {
    /// What the Markdown calls it.
    pub label: String,
    pub bytes: Arc<[u8]>,
    pub pixels: (u32, u32),
    /// The file ended before the picture did.
    pub is_cut_off: bool,
}

impl serde::Serialize for Picture {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.label)
    }
}

impl Picture {
    pub fn read(label: String, bytes: Arc<[u8]>) -> Result<Self, String> {
        let damaged = |error: image::ImageError| format!("is not a readable PNG or JPEG ({error})");
        let format = image::guess_format(&bytes).map_err(damaged)?;
        let (mut reader, mut limits) =
            (ImageReader::with_format(Cursor::new(&*bytes), format), Limits::default());
        limits.max_alloc = Some(MAX_DECODER_BYTES);
        reader.limits(limits);
        let mut decoder = reader.into_decoder().map_err(damaged)?;
        let (width, height) = decoder.dimensions();
        if u64::from(width) * u64::from(height) > MAX_PIXELS {
            return Err(format!("has more than {} million pixels", MAX_PIXELS / 1_000_000));
        }
        let orientation = decoder.orientation().map_err(damaged)?;
        let plain = matches!(decoder.original_color_type(), ExtendedColorType::Rgb8 | ExtendedColorType::L8);
        let mut image = DynamicImage::from_decoder(decoder).map_err(damaged)?;
        let is_png = format == ImageFormat::Png;
        let is_cut_off = !is_png && is_cut_off(&bytes);
        let is_portable = is_png || plain && !has_four_channels(&bytes) && !is_cut_off;
        // Scaling blurs a drawing, and is not worth that to a light file that is only a little too large.
        let is_light = bytes.len() <= HEAVY_BYTES && excess(&image) <= 1.5;
        if is_portable && is_light && orientation == Orientation::NoTransforms {
            return Ok(Self { label, bytes, pixels: (width, height), is_cut_off });
        }
        // A phone stores a photograph sideways with a tag, which a PDF viewer does not read.
        image.apply_orientation(orientation);
        let image = at_print_resolution(image);
        let bytes = if is_png { as_png_unless_heavy(&image) } else { as_jpeg(&image) }.map_err(damaged)?;
        Ok(Self { label, bytes: bytes.into(), pixels: (image.width(), image.height()), is_cut_off })
    }
}

/// How many times finer than print the picture is.
fn excess(image: &DynamicImage) -> f32 {
    (image.width() as f32 / PRINT_PIXELS.0 as f32).max(image.height() as f32 / PRINT_PIXELS.1 as f32)
}

fn at_print_resolution(image: DynamicImage) -> DynamicImage {
    let (width, height) = PRINT_PIXELS;
    match excess(&image) {
        ..=1.0 => image,
        ..=2.0 => image.resize(width, height, FilterType::Triangle),
        // Averaging whole pixels is much faster, and as good where there are several to each.
        _ => image.thumbnail(width, height),
    }
}

/// A heavy PNG is a photograph, which suits JPEG unless some of it is transparent.
fn as_png_unless_heavy(image: &DynamicImage) -> ImageResult<Vec<u8>> {
    let mut png = Vec::new();
    image.write_to(Cursor::new(&mut png), ImageFormat::Png)?;
    let is_opaque =
        || !image.color().has_alpha() || image.to_luma_alpha8().pixels().all(|pixel| pixel[1] == 255);
    if png.len() > HEAVY_BYTES && is_opaque() { as_jpeg(image) } else { Ok(png) }
}

fn as_jpeg(image: &DynamicImage) -> ImageResult<Vec<u8>> {
    let (pixels, mut jpeg) = (image.to_rgb8(), Vec::new());
    for quality in JPEG_QUALITIES {
        jpeg.clear();
        pixels.write_with_encoder(JpegEncoder::new_with_quality(&mut jpeg, quality))?;
        if jpeg.len() <= HEAVY_BYTES {
            break;
        }
    }
    Ok(jpeg)
}

/// A JPEG from the first of its segments that has one of these markers.
fn from_segment(jpeg: &[u8], markers: std::ops::RangeInclusive<u8>) -> Option<&[u8]> {
    let mut at = 2;
    while let Some(&[0xFF, marker, high, low]) = jpeg.get(at..at + 4) {
        if markers.contains(&marker) {
            return jpeg.get(at..);
        }
        at += if marker == 0xFF { 1 } else { 2 + usize::from(u16::from_be_bytes([high, low])) };
    }
    None
}

/// Whether a JPEG is CMYK, which the decoder reports as RGB.
fn has_four_channels(jpeg: &[u8]) -> bool {
    from_segment(jpeg, 0xC0..=0xC2).is_none_or(|frame| frame.get(9) == Some(&4))
}

/// The decoder fills in what is missing, and says nothing. A thumbnail before the scan has an end of its own.
fn is_cut_off(jpeg: &[u8]) -> bool {
    let scan = from_segment(jpeg, START_OF_SCAN..=START_OF_SCAN);
    scan.is_some_and(|scan| memchr::memmem::rfind(scan, &END_OF_IMAGE).is_none())
}
