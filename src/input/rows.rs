//! The rows of a power table as the modes that one would have typed.

use super::edit::{Editable, values};
use super::files::{Bundle, Files};
use super::keys;
use super::reader::Reader;
use crate::diagnostic::{Diagnostic, Error};
use serde_json::Value;
use std::path::Path;

/// The modes in the table that the radio at position `radio` names, and what was in doubt. The rest of
/// `device` need not be complete.
pub fn modes_in_table(
    device: &Editable,
    radio: usize,
    tables: Bundle,
) -> Result<(Vec<Value>, Vec<Diagnostic>), Error> {
    let files = Files { bundle: Some(tables), ..Files::default() };
    let (root, mut reader) = (device.root()?, Reader { diagnostics: Vec::new(), files, tables: Vec::new() });
    let file = reader.section(&root, &keys::FILE);
    let exposure = reader.subsection(&file, "exposure", &keys::EXPOSURE);
    let found = file.get("radios").and_then(|all| Some((all, all.items().get(radio)?)));
    let (all, radio) = found.ok_or_else(|| Diagnostic::error("usage", "there is no such radio"))?;
    let radio = reader.section(radio, &keys::RADIO);
    reader.diagnostics.clear();
    let modes = reader.mode_nodes(&radio, &exposure, all, Path::new("")).unwrap_or_default();
    if reader.has_errors() {
        return Err(Error { diagnostics: reader.diagnostics, files: Vec::new() });
    }
    let in_order = |mode: Value| -> Value {
        let known =
            keys::MODE.keys().filter_map(|key| Some((key.name.to_owned(), mode.get(key.name)?.clone())));
        let mut ordered: serde_json::Map<_, _> = known.collect();
        ordered.extend(mode.as_object().cloned().unwrap_or_default());
        ordered.into()
    };
    Ok((modes.iter().map(|mode| in_order(values::of(mode, ""))).collect(), reader.diagnostics))
}
