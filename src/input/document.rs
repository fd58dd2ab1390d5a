//! The top level of a device file.

use super::device::{Device, Exposed, Party, Places, RuleChoice, all_together};
use super::files::InputFile;
use super::node::{Node, Value, fold};
use super::radios::stand_in_distances;
use super::reader::{Fields, Reader, present, quoted};
use super::{comments, encoding, keys, yaml};
use crate::rules::{DEFAULT_RULES, IsedDistance, Options, RULE_SETS, SarExclusionPower};
use crate::units::{Distance, parse};
use std::path::Path;

impl Reader {
    pub(super) fn yaml(&mut self, file: &InputFile) -> Option<Node> {
        let parsed = encoding::decode(&file.path, &file.bytes).and_then(|(source, guess)| {
            guess.into_iter().for_each(|warning| self.report(warning));
            let root = yaml::parse(&source)?;
            comments::cut_values(&root, &source.text).into_iter().for_each(|warning| self.report(warning));
            Ok(root)
        });
        parsed.map_err(|error| self.report(error)).ok()
    }

    /// Checked before any key, since a later format's keys would all look unknown.
    pub(super) fn format_is_known(&mut self, root: &Node) -> bool {
        let Value::Map(entries) = &root.value else { return true };
        let stated = entries
            .iter()
            .find(|(key, value)| key.text().is_some_and(|key| fold(key) == "format") && !value.is_absent());
        let Some((_, node)) = stated else { return true };
        let text = node.text().unwrap_or_default();
        let hint = match parse::normalise(text).trim_end_matches(".0").parse::<u64>() {
            Ok(1) => return true,
            Ok(2..) => "this file was written for a newer rfexpo: upgrade to read it",
            _ => "write `format: 1`",
        };
        self.error(
            "format",
            &node.place,
            format!("format {} is unknown: this version reads format {}", quoted(text), keys::FORMAT),
            hint,
        );
        false
    }

    pub(super) fn device(&mut self, root: &Node, folder: &Path) -> Option<Device> {
        if !self.format_is_known(root) {
            return None;
        }
        let file = self.section(root, &keys::FILE);
        let lab = file.get("lab").and_then(|node| self.lab(node, folder)).unwrap_or_default();
        let report = self.subsection(&file, "report", &keys::REPORT);
        let product_keys = self.subsection(&file, "device", &keys::DEVICE);
        let exposure = self.subsection(&file, "exposure", &keys::EXPOSURE);
        let mut radios =
            file.get("radios").map(|node| self.radios(node, &exposure, folder)).unwrap_or_default();
        // A bad default is a mistake even where every mode replaces it.
        self.parsed(exposure.get("distance"), parse::distance);
        let product = self.product(&product_keys);
        stand_in_distances(&mut radios, product.category);
        let simultaneous = file.get("simultaneous").map(|node| self.simultaneous(node, &radios));
        self.require_one_open_gain(simultaneous.as_deref().unwrap_or(&all_together(&radios)), &radios);
        let (exposed, occupational_distance) = self.exposed(&exposure);
        Some(Device {
            report: self.report_info(&report, folder, &lab),
            lab,
            applicant: self.company(file.get("applicant")),
            manufacturer: self.company(file.get("manufacturer")),
            factories: present(file.get("factory")).map(|node| self.company(Some(node))).collect(),
            product,
            exposed,
            occupational_distance,
            options: self.options(&file),
            rules: self.rules(&file),
            simultaneous,
            radios,
            notes: present(file.get("notes")).filter_map(|note| self.text(Some(note))).collect(),
            files: Vec::new(),
            tables: Vec::new(),
            findings: Vec::new(),
            places: Places {
                report: file.place_of("report"),
                lab: file.place_of("lab"),
                device: file.place_of("device"),
                applicant: file.place_of("applicant"),
                category: product_keys.place_of("category"),
                fcc_id: product_keys.place_of("fcc_id"),
                ised_id: product_keys.place_of("ised_id"),
                simultaneous: file.place_of(if file.get("simultaneous").is_some() {
                    "simultaneous"
                } else {
                    "radios"
                }),
            },
        })
    }

    fn exposed(&mut self, exposure: &Fields) -> (Exposed, Option<Distance>) {
        let choices = [Exposed::General, Exposed::Occupational, Exposed::Both];
        let exposed = self.choice(exposure.get("population"), keys::POPULATIONS, choices).unwrap_or_default();
        let distance = self.parsed(exposure.get("occupational_distance"), parse::distance);
        if distance.is_some() && exposed != Exposed::Both {
            let message = "`occupational_distance` is for a report on both populations";
            let hint = "add `population: both`, or give the one distance as `distance`";
            self.error("conflict", &exposure.place_of("occupational_distance"), message, hint);
        }
        (exposed, distance)
    }

    fn company(&mut self, node: Option<&Node>) -> Party {
        let fields = node.map(|node| self.section_or_text(node, &keys::PARTY));
        fields.map(|fields| self.party(&fields)).unwrap_or_default()
    }

    fn options(&mut self, file: &Fields) -> Options {
        let fields = self.subsection(file, "options", &keys::OPTIONS);
        let powers = [SarExclusionPower::Conducted, SarExclusionPower::Higher];
        let distances = [IsedDistance::Column, IsedDistance::Interpolate];
        Options {
            sar_exclusion_power: self
                .choice(fields.get("sar_exclusion_power"), keys::EXCLUSION_POWERS, powers)
                .unwrap_or_default(),
            ground_reflection: self.flag(fields.get("ground_reflection")).unwrap_or(false),
            ised_distance: self
                .choice(fields.get("ised_distance"), keys::ISED_DISTANCES, distances)
                .unwrap_or_default(),
            antenna_spacing: self.parsed(fields.get("antenna_spacing"), parse::distance),
        }
    }

    fn rules(&mut self, file: &Fields) -> Vec<RuleChoice> {
        let mut choices = Vec::new();
        for item in present(file.get("rules")) {
            match &item.value {
                Value::Map(entries) => {
                    entries.iter().for_each(|(set, method)| self.add_rules(&mut choices, set, Some(method)))
                }
                _ => self.add_rules(&mut choices, item, None),
            }
        }
        if choices.is_empty() {
            choices.push(RuleChoice { rules: DEFAULT_RULES, method: None, place: file.place.clone() });
        }
        choices
    }

    pub(super) fn add_rules(&mut self, choices: &mut Vec<RuleChoice>, set: &Node, method: Option<&Node>) {
        let Some(rules) = self.choice(Some(set), RULE_SETS.map(|rules| rules.id), RULE_SETS) else { return };
        if choices.iter().any(|choice| choice.rules.id == rules.id) {
            return self.repeated_key(set, rules.id);
        }
        let names: Vec<&str> = rules.methods.iter().map(|rule| rule.method.id()).chain(["auto"]).collect();
        let index = method.filter(|node| !node.is_absent()).and_then(|node| self.one_of(node, &names));
        let method = index.and_then(|index| rules.methods.get(index)).map(|rule| rule.method);
        choices.push(RuleChoice { rules, method, place: set.place.clone() });
    }
}
