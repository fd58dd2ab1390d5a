//! Logos, signatures and figures: checked, and brought to a form that every output can hold.

use super::limits::MAX_PIXELS;
use image::metadata::Orientation;
use image::{DynamicImage, ExtendedColorType, ImageDecoder, ImageFormat, ImageReader, Limits};
use std::io::Cursor;
use std::sync::Arc;

/// For what a decoder holds beside the pixels, such as a colour profile that it unpacks.
const MAX_DECODER_BYTES: u64 = 64 << 20;

/// A PNG, or an upright RGB or grey JPEG. It serialises as its label.
#[derive(Debug, Clone)]
pub struct Picture {
    /// What the Markdown calls it.
    pub label: String,
    pub bytes: Arc<[u8]>,
    pub pixels: (u32, u32),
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
        if format == ImageFormat::Png
            || plain && !has_four_channels(&bytes) && orientation == Orientation::NoTransforms
        {
            return Ok(Self { label, bytes, pixels: (width, height) });
        }
        // A phone stores a photograph sideways with a tag, which a PDF viewer does not read.
        image.apply_orientation(orientation);
        let mut upright = Vec::new();
        let encoder = image::codecs::jpeg::JpegEncoder::new_with_quality(&mut upright, 90);
        image.to_rgb8().write_with_encoder(encoder).map_err(damaged)?;
        Ok(Self { label, bytes: upright.into(), pixels: (image.width(), image.height()) })
    }
}

/// Whether a JPEG is CMYK, which the decoder reports as RGB.
fn has_four_channels(jpeg: &[u8]) -> bool {
    let mut at = 2;
    while let Some(&[0xFF, marker, high, low]) = jpeg.get(at..at + 4) {
        if matches!(marker, 0xC0..=0xC2) {
            return jpeg.get(at + 9) == Some(&4);
        }
        at += 2 + usize::from(u16::from_be_bytes([high, low]));
    }
    true
}
