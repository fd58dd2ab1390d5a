//! Which radios can be on together.

use super::device::Radio;
use super::keys;
use super::limits::MAX_GROUPS;
use super::node::{Node, Value};
use super::radios::name_key;
use super::reader::{Reader, quoted, suggestion};
use std::collections::{HashMap, HashSet};

impl Reader {
    pub(super) fn simultaneous(&mut self, node: &Node, radios: &[Radio]) -> Vec<Vec<usize>> {
        let Value::List(items) = &node.value else {
            let all = self.choice(Some(node), keys::TOGETHER, [true, false]) == Some(true);
            return if all && radios.len() > 1 { vec![(0..radios.len()).collect()] } else { Vec::new() };
        };
        let lists =
            if items.iter().all(|item| item.text().is_some()) { std::slice::from_ref(node) } else { items };
        if lists.len() > MAX_GROUPS {
            self.error(
                "too-large",
                &node.place,
                format!("there are more than {MAX_GROUPS} groups"),
                "list only the largest ones",
            );
            return Vec::new();
        }
        let index: HashMap<String, usize> =
            radios.iter().enumerate().map(|(n, radio)| (name_key(&radio.name), n)).collect();
        let mut groups = Vec::new();
        for list in lists.iter().filter(|list| !list.items().is_empty()) {
            let (mut group, mut seen) = (Vec::new(), HashSet::new());
            for member in list.items() {
                let Some(name) = self.text(Some(member)) else { continue };
                match index.get(&name_key(&name)) {
                    Some(&radio) if seen.insert(radio) => group.push(radio),
                    Some(_) => self.error(
                        "repeated-name",
                        &member.place,
                        format!("{} is in this group twice", quoted(&name)),
                        "name each radio once",
                    ),
                    None => {
                        let hint =
                            suggestion(&name, radios.iter().take(100).map(|radio| radio.name.as_str()));
                        self.error(
                            "unknown-radio",
                            &member.place,
                            format!("there is no radio named {}", quoted(&name)),
                            hint,
                        );
                    }
                }
            }
            if group.len() == 1 && list.items().len() == 1 {
                let hint = "list the radios that can be on together, like `- [Bluetooth, Wi-Fi]`, or write `simultaneous: none`";
                self.error("bad-value", &list.place, "this group has only one radio", hint);
            }
            groups.push(group);
        }
        groups
    }
}
