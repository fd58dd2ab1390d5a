//! The markets that rule sets are for. Each is declared beside its rules.

use super::RULE_SETS;

/// A country or region with rules of its own.
#[derive(Debug)]
pub struct Market {
    pub code: &'static str,
    pub name: &'static str,
    /// Its name within a sentence.
    pub in_prose: &'static str,
    /// Other words that labs use for it.
    pub aliases: &'static [&'static str],
    pub identifier: Option<Identifier>,
    /// A user manual needs its statement in French too.
    pub needs_french: bool,
    /// Why one filing may not use two of its rule sets.
    pub no_mixing: Option<&'static str>,
}

/// The number under which a market approves a device.
#[derive(Debug)]
pub struct Identifier {
    /// Its key under `device`.
    pub key: &'static str,
    /// With its article.
    pub name: &'static str,
    pub is_valid: fn(&str) -> bool,
    pub pattern: &'static str,
}

impl PartialEq for Market {
    fn eq(&self, other: &Self) -> bool {
        self.code == other.code
    }
}

impl Market {
    /// A market that asks for nothing but the evaluation.
    pub(super) const fn new(
        code: &'static str,
        name: &'static str,
        aliases: &'static [&'static str],
    ) -> Self {
        Self { code, name, in_prose: name, aliases, identifier: None, needs_french: false, no_mixing: None }
    }
}

/// Each market once.
pub fn markets() -> impl Iterator<Item = &'static Market> + Clone {
    RULE_SETS.chunk_by(|a, b| a.market == b.market).map(|sets| sets[0].market)
}

/// The market with this code, name or alias, or that of the rule set with this id.
pub fn market(word: &str) -> Option<&'static Market> {
    let is = |name: &&str| name.eq_ignore_ascii_case(word);
    let named = markets().find(|market| [market.code, market.name].iter().chain(market.aliases).any(is));
    named.or(super::rule_set(&word.to_lowercase()).map(|rules| rules.market))
}

pub(super) fn is_capital_or_digit(c: char) -> bool {
    c.is_ascii_uppercase() || c.is_ascii_digit()
}
