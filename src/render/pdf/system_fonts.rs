//! Installed fonts, scanned only when the built-in ones lack a character.

use super::face::Face;
use fontdb::{Database, FaceInfo, Source};
use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::{LazyLock, Mutex, PoisonError};

const CHINESE: [&str; 5] = ["Noto Sans CJK SC", "Noto Sans SC", "Microsoft YaHei", "PingFang SC", "SimSun"];
const JAPANESE: [&str; 5] = ["Noto Sans CJK JP", "Noto Sans JP", "Yu Gothic", "Meiryo", "Hiragino Sans"];
const KOREAN: [&str; 4] = ["Noto Sans CJK KR", "Noto Sans KR", "Malgun Gothic", "Apple SD Gothic Neo"];

static INSTALLED: LazyLock<Database> = LazyLock::new(|| {
    let mut fonts = Database::new();
    fonts.load_system_fonts();
    fonts
});

/// A file is read once and kept, since a batch tends to need the same font again.
static LOADED: LazyLock<Mutex<HashMap<PathBuf, &'static [u8]>>> = LazyLock::new(Mutex::default);

/// The data and index of the best installed face with outlines for `c`. The choice is repeatable.
pub fn with_character(c: char) -> Option<(&'static [u8], u32)> {
    let preferred: &[&str] = match c {
        '\u{3040}'..='\u{30FF}' => &JAPANESE,
        '\u{1100}'..='\u{11FF}' | '\u{3130}'..='\u{318F}' | '\u{AC00}'..='\u{D7AF}' => &KOREAN,
        _ => &CHINESE,
    };
    let mut faces: Vec<&FaceInfo> = INSTALLED.faces().collect();
    faces.sort_by_cached_key(|face| {
        let rank = preferred.iter().position(|name| face.families.iter().any(|(family, _)| family == name));
        (
            rank.unwrap_or(usize::MAX),
            face.style != fontdb::Style::Normal,
            face.weight.0.abs_diff(400),
            face.post_script_name.clone(),
        )
    });
    let draws = |data: &[u8], index| {
        Face::parse(data, index).is_some_and(|face| {
            let tables = face.tables.tables();
            let embeddable = face.tables.permissions() != Some(ttf_parser::Permissions::Restricted);
            (tables.glyf.is_some() || tables.cff.is_some())
                && tables.colr.is_none()
                && embeddable
                && face.advance(c).is_some()
        })
    };
    // A last-resort font has a placeholder for every character.
    let usable = |face: &&FaceInfo| {
        !face.post_script_name.contains("LastResort")
            && INSTALLED.with_face_data(face.id, draws) == Some(true)
    };
    let face = faces.into_iter().find(usable)?;
    let (Source::File(path) | Source::SharedFile(path, _)) = &face.source else { return None };
    let mut loaded = LOADED.lock().unwrap_or_else(PoisonError::into_inner);
    if !loaded.contains_key(path) {
        loaded.insert(path.clone(), std::fs::read(path).ok()?.leak());
    }
    Some((loaded.get(path)?, face.index))
}
