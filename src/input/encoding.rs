//! Bytes to text, in the encodings that Windows and spreadsheets write.

use crate::diagnostic::{Diagnostic, Place, SourceText};
use encoding_rs::{EUC_KR, Encoding, GBK, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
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
    let source = Arc::new(SourceText { name, text: text.replace("\r\n", "\n").replace('\r', "\n") });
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
    // Western text has its high bytes one at a time among ASCII. East Asian text has them in pairs.
    let runs = || bytes.split(u8::is_ascii).filter(|run| !run.is_empty());
    let paired = runs().filter(|run| run.len() >= 2).count();
    let valid =
        |encoding: &'static Encoding| encoding.decode_without_bom_handling_and_without_replacement(bytes);
    if paired * 4 < runs().count() * 3 {
        return WINDOWS_1252;
    }
    // The two share their byte ranges. Chinese read as Korean mixes hanja into the hangul, and the
    // ± of each is a different bracket in the other.
    let korean = valid(EUC_KR).is_some_and(|text| {
        let hanja = text.chars().any(|c| matches!(c, '\u{4E00}'..='\u{9FFF}' | '\u{F900}'..='\u{FAFF}'));
        let hangul = text.chars().filter(|c| ('\u{AC00}'..='\u{D7A3}').contains(c)).count();
        let chinese_signs = valid(GBK).is_some_and(|text| text.contains(['±', 'μ']));
        !hanja && !chinese_signs && (hangul >= 5 || text.contains('±') || valid(GBK).is_none())
    });
    match (korean, valid(GBK)) {
        (true, _) => EUC_KR,
        (false, Some(_)) => GBK,
        (false, None) => WINDOWS_1252,
    }
}
