//! A device as the filing for one market shows it.

use super::device::{Device, Member, Radio};
use super::product::Product;
use crate::distinct::distinct;
use crate::rules::{self, Market};

/// Beside a regulator's name, these make a row of `details` an identifier.
const IDENTIFYING: [&str; 7] = ["contains", "id", "no", "number", "cert", "certificate", "certification"];

/// The market whose identifier a row of `details` holds, as "Contains FCC ID" does.
fn market_of(label: &str) -> Option<&'static Market> {
    let words = || label.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    let identifies = words().count() == 1 || words().any(|word| IDENTIFYING.contains(&&*word.to_lowercase()));
    let is_named = |market: &&Market| {
        identifies && words().any(|word| market.aliases.iter().any(|alias| alias.to_uppercase() == word))
    };
    rules::markets().find(is_named)
}

impl Product {
    fn keep_identifiers_of(&mut self, market: &Market) {
        let own = market.identifier.as_ref().map(|identifier| identifier.key);
        let modules = self.contains.iter_mut().map(|module| (&mut module.fcc_id, &mut module.ised_id));
        for (fcc_id, ised_id) in modules.chain([(&mut self.fcc_id, &mut self.ised_id)]) {
            fcc_id.take_if(|_| own != Some("fcc_id"));
            ised_id.take_if(|_| own != Some("ised_id"));
        }
        self.contains
            .retain(|module| module.name.is_some() || module.fcc_id.is_some() || module.ised_id.is_some());
        self.details.retain(|detail| market_of(&detail.name).is_none_or(|named| named == market));
    }
}

impl Device {
    /// The markets of its rule sets, each once.
    pub(crate) fn markets(&self) -> Vec<&'static Market> {
        distinct(self.rules.iter().map(|choice| choice.rules.market))
    }

    /// Without the rule sets, modes and identifiers of other markets.
    pub(crate) fn for_market(&self, market: &Market) -> Self {
        let kept: Vec<usize> = self
            .modes()
            .enumerate()
            .filter(|(_, mode)| mode.is_for(market))
            .map(|(number, _)| number)
            .collect();
        let renumbered = |member: &Member| {
            let modes: Vec<usize> =
                member.modes.iter().filter_map(|old| kept.binary_search(old).ok()).collect();
            (!modes.is_empty()).then(|| Member { name: member.name.clone(), modes })
        };
        let mut device = self.clone();
        for group in device.simultaneous.iter_mut().flatten() {
            *group = group.iter().filter_map(renumbered).collect();
        }
        device.simultaneous.iter_mut().for_each(|groups| groups.retain(|group| group.len() > 1));
        device.radios.retain_mut(|Radio { modes, .. }| {
            modes.retain(|mode| mode.is_for(market));
            !modes.is_empty()
        });
        device.rules.retain(|choice| choice.rules.market == market);
        device.product.keep_identifiers_of(market);
        device
    }

    /// Where each market has a number of its own, the report bears those of its markets.
    pub(crate) fn settle_number(&mut self) {
        let (markets, numbers) = (self.markets(), &self.report.numbers);
        let mut own: Vec<&str> = numbers
            .iter()
            .filter(|(market, _)| markets.contains(market))
            .map(|(_, number)| &**number)
            .collect();
        own.dedup();
        if !numbers.is_empty() {
            self.report.number = (!own.is_empty()).then(|| own.join(" / "));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_an_identifier_belongs_to_a_market() {
        let code = |label| market_of(label).map(|market| market.code);
        assert_eq!(
            ["Contains FCC ID", "IC", "ISED cert. no."].map(code),
            [Some("us"), Some("ca"), Some("ca")]
        );
        assert_eq!(["Radio IC", "Memory (GB)", "Red LED number"].map(code), [None; 3]);
    }
}
