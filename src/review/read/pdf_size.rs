//! How far a PDF's streams inflate. The parser sets no limit, so they are counted before it runs.

use flate2::bufread::ZlibDecoder;
use memchr::memmem;
use std::io::Read;

const MAX_STREAM_BYTES: u64 = 128 << 20;
const MAX_TOTAL_BYTES: u64 = 512 << 20;
/// How far back a stream's dictionary is looked for.
const DICTIONARY_BYTES: usize = 1024;
/// Setting up a decoder is work too.
const LEAST_STREAM_BYTES: u64 = 2048;

pub const LIMIT: &str = "128 MB in one stream, or 512 MB in all, when unpacked";

/// Up to one byte over the limit. A damaged stream counts as far as it goes.
fn inflated_length(packed: &[u8]) -> u64 {
    let mut inflated = ZlibDecoder::new(packed).take(MAX_STREAM_BYTES + 1);
    let _ = std::io::copy(&mut inflated, &mut std::io::sink());
    MAX_STREAM_BYTES + 1 - inflated.limit()
}

/// Pictures are decoded only to show a page, and not to read it.
pub fn is_too_large(pdf: &[u8], with_pictures: bool) -> bool {
    let (mut total, object, picture) = (0, memmem::FinderRev::new("obj"), memmem::Finder::new("/Width"));
    memmem::find_iter(pdf, "stream").filter(|at| !pdf[..*at].ends_with(b"end")).any(|at| {
        let before = &pdf[at.saturating_sub(DICTIONARY_BYTES)..at];
        if !with_pictures && picture.find(&before[object.rfind(before).unwrap_or(0)..]).is_some() {
            return false;
        }
        let length = inflated_length(pdf[at + "stream".len()..].trim_ascii_start());
        total += length.max(LEAST_STREAM_BYTES);
        length > MAX_STREAM_BYTES || total > MAX_TOTAL_BYTES
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use flate2::{Compression, write::ZlibEncoder};
    use std::io::Write;

    #[test]
    fn a_stream_past_the_limit_is_seen_unless_it_is_a_picture() {
        let (mut encoder, zeros) = (ZlibEncoder::new(Vec::new(), Compression::fast()), vec![0; 1 << 20]);
        (0..129).for_each(|_| encoder.write_all(&zeros).unwrap());
        let packed = encoder.finish().unwrap();
        let pdf =
            |keys: &str, packed: &[u8]| [b"1 0 obj<<", keys.as_bytes(), b">>stream\r\n", packed].concat();
        assert!(is_too_large(&pdf("", &packed), false));
        assert!(!is_too_large(&pdf("/Subtype/Image/Width 9", &packed), false));
        assert!(!is_too_large(&pdf("", &packed[..1000]), false));
    }
}
