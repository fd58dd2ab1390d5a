//! The markets that a mode can be limited to.

/// A country or region with rules of its own.
#[derive(Debug, PartialEq, Eq)]
pub struct Market {
    pub code: &'static str,
    pub name: &'static str,
    /// Other words that labs use for it.
    pub aliases: &'static [&'static str],
}

pub static UNITED_STATES: Market = Market { code: "us", name: "United States", aliases: &["usa", "fcc"] };
pub static CANADA: Market = Market { code: "ca", name: "Canada", aliases: &["ised", "ic"] };
pub static EUROPEAN_UNION: Market =
    Market { code: "eu", name: "European Union", aliases: &["europe", "ce", "red", "etsi"] };
pub static UNITED_KINGDOM: Market = Market { code: "uk", name: "United Kingdom", aliases: &["gb", "ukca"] };
pub static AUSTRALIA: Market = Market { code: "au", name: "Australia", aliases: &["acma"] };
pub static NEW_ZEALAND: Market = Market { code: "nz", name: "New Zealand", aliases: &[] };
pub static JAPAN: Market = Market { code: "jp", name: "Japan", aliases: &["mic"] };

pub static MARKETS: [&Market; 7] =
    [&UNITED_STATES, &CANADA, &EUROPEAN_UNION, &UNITED_KINGDOM, &AUSTRALIA, &NEW_ZEALAND, &JAPAN];

/// The market with this code, name or alias, or that of the rule set with this id.
pub fn market(word: &str) -> Option<&'static Market> {
    let is = |name: &&str| name.eq_ignore_ascii_case(word);
    let named =
        MARKETS.into_iter().find(|market| [market.code, market.name].iter().chain(market.aliases).any(is));
    named.or(super::rule_set(&word.to_lowercase()).map(|rules| rules.market))
}
