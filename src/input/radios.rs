//! Radios, and where each one's modes come from.

use super::device::Radio;
use super::inherited::Inherited;
use super::keys;
use super::limits::MAX_MODES;
use super::node::Node;
use super::power_table::Sharer;
use super::product::Category;
use super::reader::{Fields, Reader, present, quoted};
use crate::rules::MOBILE_DISTANCE;
use crate::units::{Distance, parse};
use std::collections::HashSet;
use std::path::Path;

/// Radio names are matched without regard to case or width.
pub fn name_key(name: &str) -> String {
    parse::normalise(name).to_lowercase()
}

/// A mode without a distance is shown at the nearest of the others, or else where its category puts it.
pub fn stand_in_distances(radios: &mut [Radio], category: Option<Category>) {
    let stated = radios
        .iter()
        .flat_map(|radio| &radio.modes)
        .filter(|mode| mode.has_distance)
        .map(|mode| mode.distance);
    let by_category = category.filter(|category| *category != Category::Portable).map(|_| MOBILE_DISTANCE);
    let distance = stated.reduce(Distance::min).or(by_category).unwrap_or_default();
    let lacking = radios.iter_mut().flat_map(|radio| &mut radio.modes).filter(|mode| !mode.has_distance);
    lacking.for_each(|mode| mode.distance = distance);
}

impl Reader {
    pub(super) fn radios(&mut self, node: &Node, exposure: &Fields, folder: &Path) -> Vec<Radio> {
        let (mut radios, mut names, mut count) = (Vec::new(), HashSet::new(), 0);
        if present(Some(node)).next().is_none() {
            self.error("missing-key", &node.place, "`radios` is empty", "list at least one radio");
        }
        for item in present(Some(node)) {
            let fields = self.section(item, &keys::RADIO);
            let name = self.text(fields.get("name")).unwrap_or_default();
            if !name.is_empty() && !names.insert(name_key(&name)) {
                let hint = "give each radio its own name, or list its alternatives under `modes`";
                self.error(
                    "repeated-name",
                    &fields.place_of("name"),
                    format!("there is already a radio named {}", quoted(&name)),
                    hint,
                );
            }
            let listed = self.mode_nodes(&fields, exposure, node, folder);
            count += listed.as_ref().map_or(1, Vec::len);
            if count > MAX_MODES {
                self.error(
                    "too-large",
                    &item.place,
                    format!("the device has more than {MAX_MODES} modes"),
                    "list only the worst of each band",
                );
                break;
            }
            let antennas = &fields.get("antennas").map(|node| self.antennas(node)).unwrap_or_default();
            let mut modes: Vec<_> = match &listed {
                None => self.modes(&Inherited { own: &fields, radio: &fields, exposure, antennas }),
                Some(nodes) => nodes
                    .iter()
                    .flat_map(|node| {
                        let own = self.section(node, &keys::MODE);
                        self.modes(&Inherited { own: &own, radio: &fields, exposure, antennas })
                    })
                    .collect(),
            };
            count = count - listed.as_ref().map_or(1, Vec::len)
                + modes.len().max(listed.as_ref().map_or(1, Vec::len));
            self.settle_mimo(&fields, &mut modes);
            self.fit_charger(&fields, &mut modes, folder);
            radios.push(Radio { name, modes });
        }
        radios
    }

    /// The modes that a radio lists or has in a table. `all` are the device's radios.
    pub(super) fn mode_nodes(
        &mut self,
        radio: &Fields,
        exposure: &Fields,
        all: &Node,
        folder: &Path,
    ) -> Option<Vec<Node>> {
        let node = radio.get("modes");
        if let Some(stray) =
            radio.get("sheet").or(radio.get("columns")).filter(|_| node.and_then(Node::text).is_none())
        {
            self.error(
                "conflict",
                &stray.place,
                "`sheet` and `columns` go with a table",
                "add it like `modes: powers.xlsx`",
            );
        }
        let nodes = match node?.text() {
            None => present(node).cloned().collect(),
            Some(file) => {
                let sharing = all.items().iter().filter(|other| other.text_of("modes") == Some(file));
                let sharers: Vec<_> = sharing
                    .filter_map(|other| {
                        Some(Sharer { name: other.text_of("name")?, sheet: other.text_of("sheet") })
                    })
                    .collect();
                self.table_modes(node?, radio, exposure, &sharers, folder).unwrap_or_default()
            }
        };
        if nodes.is_empty() && !self.has_errors() {
            self.error(
                "missing-key",
                &node?.place,
                "`modes` is empty",
                "list at least one mode, or remove the key",
            );
        }
        Some(nodes)
    }
}
