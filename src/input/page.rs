//! The lab's stationery and page margins.

use super::device::{Lab, Paper};
use super::files::FileKind;
use super::keys;
use super::node::Node;
use super::reader::{Fields, Reader, quoted};
use crate::diagnostic::{Diagnostic, Place};
use crate::stationery::{Problem, Sheet, Stationery};
use crate::units::parse;
use std::path::Path;
use std::sync::Arc;

const POINTS_PER_MM: f64 = 72.0 / 25.4;
/// The widest of each margin in mm. Together they still leave room for a table.
const WIDEST_MARGINS: [(&str, f64); 4] = [("top", 80.0), ("bottom", 60.0), ("left", 60.0), ("right", 60.0)];

impl Paper {
    /// Width and height in points.
    pub fn size(self) -> (f32, f32) {
        if self == Self::Letter { (612.0, 792.0) } else { (595.28, 841.89) }
    }

    /// Whether `sheet` has this paper's proportions, and so covers it.
    fn suits(self, sheet: &Sheet) -> bool {
        let (width, height) = self.size();
        (sheet.size.0 / sheet.size.1 - width / height).abs() < 0.01
    }
}

impl Reader {
    pub(super) fn stationery(&mut self, node: Option<&Node>, folder: &Path) -> Option<Arc<Stationery>> {
        let node = node?;
        let file = self.file(node, folder, FileKind::Stationery)?;
        let (problem, hint) = match Stationery::read(&file.bytes) {
            Ok(stationery) => return Some(Arc::new(stationery)),
            Err(Problem::Encrypted) => ("is encrypted", "save a copy without its password or restrictions"),
            Err(Problem::Damaged) => ("is not a readable PDF", "export it again, or print it to a new PDF"),
        };
        self.error("wrong-file", &node.place, format!("{} {problem}", quoted(&file.name)), hint);
        None
    }

    /// Top, bottom, left and right, in points.
    pub(super) fn page_margins(&mut self, lab: &Fields) -> [Option<f32>; 4] {
        let fields = self.subsection(lab, "page_margins", &keys::PAGE_MARGINS);
        WIDEST_MARGINS.map(|(side, widest)| {
            let mm = self.parsed(fields.get(side), parse::distance)?.mm();
            if mm > widest + 1e-6 {
                let message = format!("the {side} margin leaves too little of the page");
                self.error("bad-value", &fields.place_of(side), message, format!("give at most {widest} mm"));
            }
            Some((mm * POINTS_PER_MM) as f32)
        })
    }

    /// The paper that the report chose, or else the lab, or else that of the stationery.
    pub(super) fn paper_for(&mut self, chosen: Option<Paper>, lab: &Lab, place: &Place) -> Paper {
        let sheets = lab.stationery.as_ref().map_or(&[][..], |stationery| &stationery.sheets);
        let of_stationery =
            sheets.first().is_some_and(|sheet| Paper::Letter.suits(sheet)).then_some(Paper::Letter);
        let paper = chosen.or(lab.paper).or(of_stationery).unwrap_or_default();
        if let Some(sheet) = sheets.iter().find(|sheet| !paper.suits(sheet)) {
            let [width, height] = [sheet.size.0, sheet.size.1].map(|side| f64::from(side) / POINTS_PER_MM);
            let message =
                format!("the stationery is {width:.0} × {height:.0} mm, and is scaled to fit another paper");
            let hint = "set `paper` to its size, or export it at the report's";
            self.report(Diagnostic::warning("stationery-size", message).with_hint(hint).at(place));
        }
        paper
    }
}
