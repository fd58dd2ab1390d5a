//! The lab's letterhead and the report's own details.

use super::device::{Figure, Lab, Layout, Paper, Party, ReportInfo, Revision, Signatories, Signatory};
use super::files::{FileKind, InputFile};
use super::node::Node;
use super::picture::Picture;
use super::reader::{Fields, Reader, present, quoted};
use super::{date, keys};
use crate::diagnostic::Diagnostic;
use crate::rules;
use crate::units::parse::ParseError;
use std::path::Path;
use std::sync::Arc;

impl Reader {
    /// Opens the file that `node` names, relative to `folder`.
    pub(super) fn file(&mut self, node: &Node, folder: &Path, kind: FileKind) -> Option<InputFile> {
        let name = self.scalar(node)?;
        if self.files.figures_only
            && matches!(kind, FileKind::Picture | FileKind::Signature | FileKind::Font | FileKind::Stationery)
        {
            return None;
        }
        self.files.open(folder, name, kind).map_err(|error| self.report(error.at(&node.place))).ok()
    }

    fn picture(
        &mut self,
        node: Option<&Node>,
        folder: &Path,
        kind: FileKind,
        label: String,
    ) -> Option<Picture> {
        let node = node?;
        let file = self.file(node, folder, kind)?;
        let hint = "save it again as a PNG or JPEG of ordinary size";
        let picture = Picture::read(label, file.bytes)
            .map_err(|problem| {
                self.error("wrong-file", &node.place, format!("{} {problem}", quoted(&file.name)), hint)
            })
            .ok()?;
        if picture.is_cut_off {
            let message = format!("{} is cut off, so part of the picture may be missing", quoted(&file.name));
            let warning = Diagnostic::warning("picture-cut-off", message);
            self.report(warning.with_hint("copy it again from where it came").at(&node.place));
        }
        Some(picture)
    }

    fn font(&mut self, node: Option<&Node>, folder: &Path) -> Option<Arc<[u8]>> {
        let node = node?;
        let file = self.file(node, folder, FileKind::Font)?;
        if ttf_parser::Face::parse(&file.bytes, 0).is_err() {
            self.error(
                "wrong-file",
                &node.place,
                format!("{} is not a readable font", quoted(&file.name)),
                "name a TTF or OTF file",
            );
            return None;
        }
        Some(file.bytes)
    }

    pub(super) fn party(&mut self, fields: &Fields) -> Party {
        let [name, address, contact] = ["name", "address", "contact"].map(|key| self.text(fields.get(key)));
        Party { name, address, contact }
    }

    fn signatories(&mut self, parent: &Fields, folder: &Path, defaults: &Signatories) -> Signatories {
        let fields = self.subsection(parent, "signatories", &keys::SIGNATORIES);
        let mut signatory = |role: &str, default: &Signatory| {
            let Some(node) = fields.get(role) else { return default.clone() };
            let person = self.section_or_text(node, &keys::SIGNATORY);
            Signatory {
                name: self.text(person.get("name")),
                title: self.text(person.get("title")),
                signature: self.picture(
                    person.get("signature"),
                    folder,
                    FileKind::Signature,
                    format!("signature-{role}"),
                ),
            }
        };
        Signatories {
            prepared: signatory("prepared", &defaults.prepared),
            reviewed: signatory("reviewed", &defaults.reviewed),
            approved: signatory("approved", &defaults.approved),
        }
    }

    /// The lab, from its own file or from keys in place.
    pub(super) fn lab(&mut self, node: &Node, folder: &Path) -> Option<Lab> {
        if node.text().is_none() {
            return Some(self.lab_keys(node, folder));
        }
        let file = self.file(node, folder, FileKind::Lab)?;
        let root = self.yaml(&file)?;
        Some(self.lab_keys(&root, file.path.parent().unwrap_or(folder)))
    }

    fn lab_keys(&mut self, node: &Node, folder: &Path) -> Lab {
        let fields = self.section(node, &keys::LAB);
        self.format_is_known(node);
        let faces = fields.get("font").map(|node| self.section_or_text(node, &keys::FONT));
        let mut ids: Vec<&'static str> = rules::unconfirmed().map(|value| value.id).collect();
        ids.sort_unstable();
        Lab {
            party: self.party(&fields),
            accreditation: self.text(fields.get("accreditation")),
            footer: self.text(fields.get("footer")),
            logo: self.picture(fields.get("logo"), folder, FileKind::Picture, "logo".to_owned()),
            accent: self.parsed(fields.get("accent"), colour),
            signatories: self.signatories(&fields, folder, &Signatories::default()),
            fonts: ["regular", "bold", "italic", "bold_italic"]
                .map(|style| self.font(faces.as_ref()?.get(style), folder)),
            stationery: self.stationery(fields.get("stationery"), folder),
            page_margins: self.page_margins(&fields),
            paper: self.paper(&fields),
            layout: self.layout(&fields),
            word_template: self.word_template(fields.get("word_template"), folder),
            confirmed: present(fields.get("confirmed"))
                .filter_map(|id| Some(ids[self.one_of(id, &ids)?]))
                .collect(),
        }
    }

    fn paper(&mut self, fields: &Fields) -> Option<Paper> {
        self.choice(fields.get("paper"), keys::PAPERS, [Paper::A4, Paper::Letter])
    }

    fn layout(&mut self, fields: &Fields) -> Option<Layout> {
        self.choice(fields.get("layout"), keys::LAYOUTS, [Layout::Exhibit, Layout::Full])
    }

    fn revision(&mut self, node: &Node) -> Revision {
        let fields = self.section(node, &keys::REVISION);
        let [version, change, author] = ["version", "change", "author"].map(|key| self.text(fields.get(key)));
        Revision { version, date: self.parsed(fields.get("date"), date::parse), change, author }
    }

    fn figure(&mut self, node: &Node, folder: &Path, number: usize) -> Option<Figure> {
        let fields = self.section(node, &keys::FIGURE);
        let picture =
            self.picture(fields.get("file"), folder, FileKind::Picture, format!("figure-{number}"))?;
        Some(Figure { picture, caption: self.text(fields.get("caption"))? })
    }

    pub(super) fn report_info(&mut self, fields: &Fields, folder: &Path, lab: &Lab) -> ReportInfo {
        let layout = self.layout(fields).or(lab.layout).unwrap_or_default();
        let (number, numbers) = self.numbers(fields.get("number"));
        let [title, replaces, performed, location, deviations, uncertainty] =
            ["title", "replaces", "performed", "location", "deviations", "uncertainty"]
                .map(|key| self.text(fields.get(key)));
        let paper = self.paper(fields);
        ReportInfo {
            number,
            numbers,
            omit: self.omitted(fields.get("omit")),
            standards: present(fields.get("standards")).filter_map(|node| self.standard(node)).collect(),
            title: title.unwrap_or_else(|| "RF Exposure Evaluation".to_owned()),
            date: self.parsed(fields.get("date"), date::parse),
            layout,
            draft: self.choice(fields.get("status"), keys::STATUSES, [false, true]).unwrap_or(false),
            paper: self.paper_for(paper, lab, &fields.place_of("paper")),
            replaces,
            revisions: present(fields.get("revisions")).map(|node| self.revision(node)).collect(),
            received: self.parsed(fields.get("received"), date::parse),
            performed,
            location: location.or_else(|| lab.party.address.clone()),
            deviations,
            uncertainty,
            signatories: self.signatories(fields, folder, &lab.signatories),
            figures: present(fields.get("figures"))
                .zip(1..)
                .filter_map(|(node, n)| self.figure(node, folder, n))
                .collect(),
            chart: self.flag(fields.get("chart")).unwrap_or(layout == Layout::Full),
            manual_statement: self.flag(fields.get("manual_statement")).unwrap_or(layout == Layout::Full),
            embed_source: self.flag(fields.get("embed_source")).unwrap_or(false),
        }
    }
}

fn colour(text: &str) -> Result<[u8; 3], ParseError> {
    let digits = text.trim_start_matches('#');
    match u32::from_str_radix(digits, 16).map(u32::to_be_bytes) {
        Ok([_, red, green, blue]) if digits.len() == 6 => Ok([red, green, blue]),
        _ => Err(ParseError::new("is not a colour", "write six hex digits in quotes, like \"#1f4e79\"")),
    }
}
