//! The charger of a draft device file.

use crate::review::figure::Position;
use crate::review::transcript::{FieldCell, Transcript};
use crate::tables::FieldUnit;
use std::collections::HashSet;

fn reading(cell: &FieldCell) -> Option<String> {
    let (entry, quoted) = (&cell.entry, |text: &str| serde_json::Value::from(text).to_string());
    let (unit, number) = (entry.unit?, cell.number.as_ref().filter(|_| cell.strength().is_some())?);
    let distance = entry.distance.as_ref().map(|(text, _)| format!(", distance: {}", quoted(text)));
    let mode =
        Some(&entry.mode).filter(|mode| !mode.is_empty()).map(|mode| format!(", mode: {}", quoted(mode)));
    Some(format!(
        "{{position: {}{}{}, {}: {} {}}}",
        quoted(&entry.position),
        mode.unwrap_or_default(),
        distance.unwrap_or_default(),
        if unit.is_electric() { "e" } else { "h" },
        number.value,
        unit.symbol()
    ))
}

/// One radio with every reading of the report, or nothing if it has none.
pub fn radio(transcript: &Transcript) -> String {
    let Some(first) = transcript.field_tables.first() else { return String::new() };
    let mut out = String::from("  - name: Charger\n");
    out += &match first.bands.first() {
        Some(bands) => {
            let bands: Vec<String> = bands.iter().map(|band| format!("{band} MHz")).collect();
            format!("    frequency: [{}]\n", bands.join(", "))
        }
        None => "    # frequency: not found in the report\n".to_owned(),
    };
    out += "    # distance: not read from the report\n    charger:\n";
    out += "      # coil_power: not read from the report\n      readings:\n";
    let mut seen = HashSet::new();
    for table in &transcript.field_tables {
        let has_h = table
            .cells
            .iter()
            .any(|cell| cell.strength().is_some() && cell.entry.unit == Some(FieldUnit::AmperePerM));
        for cell in table.cells.iter().filter(|cell| !has_h || cell.entry.unit != Some(FieldUnit::Microtesla))
        {
            if let Some(line) = reading(cell).filter(|line| seen.insert(line.clone())) {
                out += &format!("        - {line}  # {}\n", Position::new(transcript.document, cell.spot));
            }
        }
    }
    out
}
