//! Which rules a document cites, and where; and which of their options it mentions.

use super::Allowance;
use crate::review::read::Document;
use crate::review::transcript::{Label, Measure, Mention};
use crate::rules::{
    Body, Conditions, IsedDistance, Method, Options, Population, RULE_SETS, RuleSet, SarExclusionPower,
};

/// The start of the ids of a market's rule sets, with the words and the phrases that cite them.
const MARKETS: [(&str, &[&str], &[&str]); 4] = [
    ("fcc", &["fcc", "kdb", "cfr", "oet"], &["447498", "1.1310", "2.109"]),
    ("ised", &["rss", "rss102", "ised", "ic", "canada"], &["safety code 6"]),
    ("eu", &["icnirp", "ce"], &["62311", "62479", "50663", "50665", "50385", "1999/519", "2013/35"]),
    ("au", &["arpansa", "rps"], &["as/nzs"]),
];

/// The FCC's three thresholds on power, each with what a report that uses it is bound to say.
const THRESHOLDS: [(Method, &[&str]); 3] = [
    (Method::SarExclusion, &["d01", "4.3.1", "exclusion", "v06", "v05"]),
    (
        Method::SarThreshold,
        &["sar-based", "sar based", "(i)(b)", "option b", " pth", "(pth", " p th ", "p_", "3060", "2040"],
    ),
    (
        Method::ErpThreshold,
        &[
            "mpe-based",
            "mpe based",
            "(i)(c)",
            "option c",
            "19.2",
            "0.0128",
            "threshold erp",
            "erp thr",
            "erpth",
        ],
    ),
];

#[derive(Debug)]
pub struct Setting {
    pub allowance: Allowance,
    /// Each line that cites a rule set or a market, with the start of the ids that it means.
    citations: Vec<(usize, &'static str)>,
    cited: Vec<&'static str>,
    /// The whole text in lower case.
    text: String,
    pub reflects: bool,
    /// Thresholds of which the text has no sign, though it has of another.
    unused: Vec<Method>,
    populations: Vec<Population>,
    bodies: Vec<Body>,
    options: Vec<Options>,
}

impl Setting {
    pub fn new(document: &Document) -> Self {
        let lines: Vec<String> = document.lines.iter().map(|line| line.text.to_lowercase()).collect();
        let text = lines.join(" ");
        let is_own = text.contains("calculated with rfexpo");
        let titles = RULE_SETS.map(|rules| (rules.id, rules.title.to_lowercase()));
        let mut citations = Vec::new();
        for (index, line) in lines.iter().enumerate() {
            let line = line.replace("fcc id", "").replace("ic:", "");
            let cites = |(_, words, phrases): &&(&str, &[&str], &[&str])| {
                phrases.iter().any(|phrase| line.contains(phrase))
                    || line.split(|c: char| !c.is_alphanumeric()).any(|word| words.contains(&word))
            };
            match is_own {
                true => citations.extend(
                    titles.iter().filter(|(_, title)| line.contains(title)).map(|(id, _)| (index, *id)),
                ),
                false => {
                    citations.extend(MARKETS.iter().rev().filter(cites).map(|(market, ..)| (index, *market)))
                }
            }
        }
        let cited = MARKETS
            .iter()
            .map(|market| market.0)
            .filter(|market| citations.is_empty() || citations.iter().any(|citation| citation.1 == *market))
            .collect();
        let says = |phrases: &[&str]| phrases.iter().any(|phrase| text.contains(phrase));
        let workers = says(&["occupational", "worker", " controlled", "/controlled"]);
        let populations = [
            (Population::General, !(is_own && says(&["occupational, controlled"]))),
            (Population::Occupational, workers),
        ];
        let limbs = says(&["extremit", "limb", "10-g", "10g", "wrist"]);
        let sar_exclusion_power = if says(&["applied to the higher of"]) {
            SarExclusionPower::Higher
        } else {
            SarExclusionPower::Conducted
        };
        let distances = match (is_own, says(&["interpolated between its distance"])) {
            (true, true) => vec![IsedDistance::Interpolate],
            (true, false) => vec![IsedDistance::Column],
            (false, _) => vec![IsedDistance::Column, IsedDistance::Interpolate],
        };
        let unsigned = THRESHOLDS.iter().filter(|(_, signs)| !says(signs)).map(|(method, _)| *method);
        let mut unused: Vec<Method> = unsigned.collect();
        match unused[..] {
            // A report may cite the new rules as a whole, and then use either of their thresholds.
            [.., Method::SarThreshold, Method::ErpThreshold] if says(&["d04", "1.1307"]) => {
                unused.retain(|&method| method == Method::SarExclusion)
            }
            [_, _, _] => unused.clear(),
            _ => {}
        }
        Self {
            unused: if is_own { Vec::new() } else { unused },
            allowance: if is_own { Allowance::Own } else { Allowance::Lab },
            reflects: says(&["reflection"]),
            populations: populations
                .iter()
                .filter(|(_, said)| *said)
                .map(|(population, _)| *population)
                .collect(),
            bodies: [Body::HeadBody].into_iter().chain(limbs.then_some(Body::Extremity)).collect(),
            options: distances
                .into_iter()
                .map(|ised_distance| Options { ised_distance, sar_exclusion_power, ..Options::default() })
                .collect(),
            citations,
            cited,
            text,
        }
    }

    pub fn says(&self, phrase: &str) -> bool {
        self.text.contains(phrase)
    }

    pub fn may_use(&self, method: Method) -> bool {
        !self.unused.contains(&method)
    }

    pub fn cites(&self, rules: &RuleSet) -> bool {
        self.citations.iter().any(|(_, start)| rules.id.starts_with(start))
    }

    fn named_by(label: &Label) -> Option<&'static str> {
        MARKETS.iter().find(|(_, words, _)| label.has_word(words)).map(|market| market.0)
    }

    /// The rule sets that a figure may be under, the likeliest first.
    pub fn rule_sets(&self, mention: &Mention) -> Vec<&'static RuleSet> {
        let before = self.citations[..self.citations.partition_point(|&(line, _)| line <= mention.line)]
            .last()
            .map(|citation| citation.1);
        let by_unit = match mention.unit {
            Measure::MW_CM2 => Some("fcc"),
            Measure::V_M => Some("eu"),
            _ => None,
        };
        let starts: Vec<&str> = match (
            self.allowance == Allowance::Own,
            Self::named_by(&mention.label).filter(|_| mention.in_table),
        ) {
            (true, _) if before.is_some() => before.into_iter().collect(),
            (_, Some(named)) => vec![named],
            _ => before
                .into_iter()
                .chain(by_unit.filter(|market| self.cited.contains(market)))
                .chain(self.cited.iter().copied())
                .collect(),
        };
        let mut sets: Vec<&'static RuleSet> = Vec::new();
        for rules in starts
            .iter()
            .flat_map(|start| RULE_SETS.into_iter().filter(move |rules| rules.id.starts_with(start)))
        {
            if sets.iter().all(|known| known.id != rules.id) {
                sets.push(rules);
            }
        }
        sets
    }

    /// Every reading of the exposure that the document leaves open.
    pub fn variants(&self) -> impl Iterator<Item = (Conditions, Body)> {
        let conditions = self.populations.iter().flat_map(|&population| {
            self.options.iter().map(move |&options| Conditions {
                population,
                options,
                ..Conditions::default()
            })
        });
        conditions.flat_map(|conditions| self.bodies.iter().map(move |&body| (conditions, body)))
    }
}
