//! Bytes to text, in the encodings that Windows and spreadsheets write.

use crate::diagnostic::{Diagnostic, Place, SourceText};
use crate::units::symbol_font;
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    BIG5, EUC_KR, Encoding, GBK, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1251, WINDOWS_1252,
};
use std::path::Path;
use std::sync::Arc;

/// The text with `\n` line ends, and a warning if its encoding had to be guessed.
pub fn decode(path: &Path, bytes: &[u8]) -> Result<(Arc<SourceText>, Option<Diagnostic>), Diagnostic> {
    let name = path.display().to_string();
    let (encoding, body, guessed) = match Encoding::for_bom(bytes) {
        Some((encoding, mark)) => (encoding, &bytes[mark..], false),
        None => {
            let encoding = guess(bytes);
            (encoding, bytes, encoding != UTF_8)
        }
    };
    let (text, damaged) = encoding.decode_without_bom_handling(body);
    if damaged || text.contains('\0') {
        let error =
            Diagnostic::error("encoding", format!("{name} is not text in an encoding that can be read"));
        return Err(error.with_hint("save it as UTF-8"));
    }
    let text = symbol_font::shown(&text).replace("\r\n", "\n").replace('\r', "\n");
    let source = Arc::new(SourceText { name, text });
    let warning = guessed.then(|| {
        let line = source.text.lines().position(|line| !line.is_ascii()).unwrap_or(0) + 1;
        Diagnostic::warning(
            "encoding-guessed",
            format!("the file is not UTF-8, and was read as {}", encoding.name()),
        )
        .with_hint("check the names and symbols in the report, or save the file as UTF-8")
        .at(&Place::new(&source, line, 1, 1))
    });
    Ok((source, warning))
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    let zeros = |offset: usize| bytes.iter().skip(offset).step_by(2).take(200).filter(|&&b| b == 0).count();
    let enough = bytes.len().min(400) / 8;
    if zeros(1) > enough {
        return UTF_16LE;
    } else if zeros(0) > enough {
        return UTF_16BE;
    } else if std::str::from_utf8(bytes).is_ok() {
        return UTF_8;
    }
    // Western text has its high bytes one at a time among ASCII. Other scripts have them in runs.
    let runs = || bytes.split(u8::is_ascii).filter(|run| !run.is_empty());
    let is_western = runs().filter(|run| run.len() >= 2).count() * 2 < runs().count();
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    let detected = detector.guess(None, Utf8Detection::Deny);
    let evidence = |encoding: &'static Encoding| {
        let text = encoding.decode_without_bom_handling_and_without_replacement(bytes)?;
        Some((signs(&text), encoding == detected, encoding.is_single_byte() == is_western))
    };
    // From the back, so that the first of equals wins.
    LEGACY.into_iter().rev().max_by_key(|&encoding| evidence(encoding)).unwrap_or(WINDOWS_1252)
}

const LEGACY: [&Encoding; 6] = [WINDOWS_1252, GBK, EUC_KR, SHIFT_JIS, BIG5, WINDOWS_1251];

/// How many signs of a quantity stand where they belong. A file has few words, and these must be read rightly.
fn signs(text: &str) -> usize {
    let is_placed = |&(at, sign): &(usize, &str)| {
        let (before, after) = (text[..at].chars().next_back(), &text[at + sign.len()..]);
        let follows = if sign == "±" { |c: char| c.is_ascii_digit() } else { |c: char| "VAWTs".contains(c) };
        before.is_none_or(|c| c.is_ascii()) && after.trim_start_matches(' ').starts_with(follows)
    };
    text.match_indices(['±', 'µ', 'μ']).filter(is_placed).count()
}
