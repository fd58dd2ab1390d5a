//! Which radios and modes can be on together.

use super::device::{Member, Radio, all_together, whole_radios};
use super::keys;
use super::limits::MAX_GROUPS;
use super::node::{Node, Value};
use super::radios::name_key;
use super::reader::{Reader, quoted, suggestion};
use std::collections::{HashMap, HashSet};

/// Everything that a group may name. A radio's own name wins over another's `Radio/Mode`.
fn members(radios: &[Radio]) -> HashMap<String, Member> {
    let mut members: HashMap<String, Member> = HashMap::new();
    let modes = radios
        .iter()
        .flat_map(|radio| radio.modes.iter().map(move |mode| format!("{}/{}", radio.name, mode.name)));
    for (number, name) in modes.enumerate() {
        members.entry(member_key(&name)).or_insert(Member { name, modes: Vec::new() }).modes.push(number);
    }
    members.extend(whole_radios(radios).into_iter().map(|member| (name_key(&member.name), member)));
    members
}

fn member_key(name: &str) -> String {
    name_key(name).split('/').map(str::trim).collect::<Vec<_>>().join("/")
}

impl Reader {
    /// What one radio leaves of a sum decides the other's gain, so only one can be open.
    pub(super) fn require_one_open_gain(&mut self, groups: &[Vec<Member>], radios: &[Radio]) {
        let modes: Vec<_> = radios.iter().flat_map(|radio| &radio.modes).collect();
        for group in groups {
            let mut open = group.iter().filter_map(|member| {
                Some((
                    &member.name,
                    member.modes.iter().map(|&number| modes[number]).find(|mode| mode.gain_is_open)?,
                ))
            });
            if let Some(((first, _), (second, mode))) = open.next().zip(open.next()) {
                let message = format!(
                    "{} and {} both have `gain: max` and are on together, so more gain for one means less for the other",
                    quoted(first),
                    quoted(second)
                );
                self.error("conflict", &mode.places.gain, message, "state the gain of one of them");
            }
        }
    }

    pub(super) fn simultaneous(&mut self, node: &Node, radios: &[Radio]) -> Vec<Vec<Member>> {
        let Value::List(items) = &node.value else {
            let all = self.choice(Some(node), keys::TOGETHER, [true, false]) == Some(true);
            return if all { all_together(radios) } else { Vec::new() };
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
        let index = members(radios);
        let mut groups = Vec::new();
        for list in lists.iter().filter(|list| !list.items().is_empty()) {
            let (mut group, mut seen) = (Vec::new(), HashSet::new());
            for member in list.items() {
                let Some(name) = self.text(Some(member)) else { continue };
                match index.get(&name_key(&name)).or(index.get(&member_key(&name))) {
                    Some(known) if seen.insert(&known.name) => group.push(known.clone()),
                    Some(_) => self.error(
                        "repeated-name",
                        &member.place,
                        format!("{} is in this group twice", quoted(&name)),
                        "name each radio once",
                    ),
                    None => {
                        let radio = radios.iter().find(|radio| {
                            member_key(&name).starts_with(&format!("{}/", member_key(&radio.name)))
                        });
                        let names: Vec<String> = match radio {
                            Some(radio) => radio
                                .modes
                                .iter()
                                .take(100)
                                .map(|mode| format!("{}/{}", radio.name, mode.name))
                                .collect(),
                            None => radios.iter().take(100).map(|radio| radio.name.clone()).collect(),
                        };
                        let hint = suggestion(&name, names.iter().map(String::as_str));
                        self.error(
                            "unknown-radio",
                            &member.place,
                            format!(
                                "there is no {} named {}",
                                if radio.is_some() { "mode" } else { "radio" },
                                quoted(&name)
                            ),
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
