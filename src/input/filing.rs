//! What shapes a filing: its number in each market, the parts left out, and the lab's further standards.

use super::keys;
use super::node::{Node, Value};
use super::reader::{Reader, present, quoted, suggestion};
use crate::diagnostic::Place;
use crate::rules::{self, Market};

/// A document that the lab cites beside those of the rule sets.
#[derive(Debug, Clone)]
pub struct LabStandard {
    pub name: String,
    pub subject: String,
    /// Empty for all.
    pub markets: Vec<&'static Market>,
}

impl Reader {
    fn market(&mut self, word: &str, place: &Place) -> Option<&'static Market> {
        let market = rules::market(word);
        if market.is_none() {
            let hint = suggestion(word, rules::markets().map(|market| market.code));
            self.error("unknown-choice", place, format!("{} is not a market", quoted(word)), hint);
        }
        market
    }

    /// The markets that a text or a list names.
    pub(super) fn named_markets(&mut self, node: Option<&Node>) -> Vec<&'static Market> {
        let mut markets = Vec::new();
        for item in present(node) {
            for word in self.scalar(item).unwrap_or_default().split([',', ';', '/', '+', '&']).map(str::trim)
            {
                match word.eq_ignore_ascii_case("all") {
                    true => markets.extend(rules::markets()),
                    false => markets.extend(self.market(word, &item.place)),
                }
            }
        }
        markets
    }

    /// The one number of all markets, or else that of each.
    pub(super) fn numbers(
        &mut self,
        node: Option<&Node>,
    ) -> (Option<String>, Vec<(&'static Market, String)>) {
        if !matches!(node, Some(Node { value: Value::Map(_), .. })) {
            return (self.text(node), Vec::new());
        }
        let mut numbers: Vec<(&Market, String)> = Vec::new();
        for (word, value) in self.free_rows(node) {
            let Some(market) = self.market(&word, &value.place) else { continue };
            if numbers.iter().any(|(earlier, _)| *earlier == market) {
                self.repeated_key(value, market.code);
            }
            numbers.extend(self.text(Some(value)).map(|number| (market, number)));
        }
        (None, numbers)
    }

    pub(super) fn omitted(&mut self, node: Option<&Node>) -> Vec<&'static str> {
        present(node)
            .filter_map(|item| self.choice(Some(item), keys::OPTIONAL_PARTS, keys::OPTIONAL_PARTS))
            .collect()
    }

    pub(super) fn standard(&mut self, node: &Node) -> Option<LabStandard> {
        let fields = self.section(node, &keys::STANDARD);
        let [name, subject] = ["name", "subject"].map(|key| self.text(fields.get(key)));
        let markets = self.named_markets(fields.get("markets"));
        Some(LabStandard { name: name?, subject: subject?.trim_end_matches('.').to_owned(), markets })
    }
}
