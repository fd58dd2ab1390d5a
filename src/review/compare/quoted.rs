//! A quoted table of limits, against the rule's own.

use super::Comparison;
use crate::review::figure::Finding;
use crate::review::read::Piece;
use crate::rules::{Conditions, DEFAULT_RULES, Method, Population};

/// A formula without its brackets, marks and spaces.
fn bare(formula: &str) -> String {
    formula
        .replace('²', "2")
        .to_lowercase()
        .chars()
        .filter(|c| c.is_ascii_alphanumeric() || matches!(c, '/' | '.'))
        .collect()
}

/// The ends of a range of frequencies.
fn ends(range: &str) -> Vec<f64> {
    range
        .replace(',', "")
        .split(|c: char| !c.is_ascii_digit() && c != '.')
        .filter_map(|end| end.parse().ok())
        .collect()
}

impl Comparison<'_> {
    /// A quoted formula must be the rule's for that range, and a formula of the rule must stand at its own range.
    fn misquoted(&self, row: &[Piece], rules: &[Vec<String>]) -> Option<Finding> {
        let (range, cells) = row.split_first()?;
        let [start, end] = ends(&range.text)[..] else { return None };
        let formulas = |rule: &Vec<String>| {
            rule[1..].iter().filter(|cell| cell.contains('f')).cloned().collect::<Vec<_>>()
        };
        let (piece, message) =
            cells.iter().filter(|cell| bare(&cell.text).contains('f')).find_map(|cell| {
                let quoted = bare(&cell.text);
                let same =
                    rules.iter().find(|rule| formulas(rule).iter().any(|formula| bare(formula) == quoted));
                if let Some(rule) = same {
                    let is_misplaced = !range.text.contains(',')
                        && ends(&rule[0]).first() != Some(&start)
                        && ends(&rule[0]).last() == Some(&end);
                    return is_misplaced.then(|| {
                        (
                            range,
                            format!(
                                "the limit table gives {} for {} MHz, but the rule has it for {} MHz",
                                cell.text, range.text, rule[0]
                            ),
                        )
                    });
                }
                // Plain text may have lost a raised digit.
                let may_be_lost = self.transcript.document.has_pages && cell.spot(0..1).area.is_none()
                    || cell.text.contains("f )");
                let is_akin = |formula: &String| {
                    bare(formula).split('/').next() == quoted.split('/').next()
                        && !(may_be_lost && bare(formula) == format!("{quoted}2"))
                };
                let right = rules
                    .iter()
                    .filter(|rule| ends(&rule[0]) == [start, end])
                    .flat_map(formulas)
                    .find(is_akin)?;
                Some((
                    cell,
                    format!(
                        "the limit table gives {} for {} MHz, where the rule has {right}",
                        cell.text, range.text
                    ),
                ))
            })?;
        Some(self.finding(
            "misquoted-limit",
            piece.spot(0..piece.text.len()),
            message,
            "compare the table with 47 CFR 1.1310",
        ))
    }

    pub(super) fn find_misquoted_limits(&mut self) {
        let Some(mpe) = DEFAULT_RULES
            .method(Method::Mpe)
            .filter(|_| self.transcript.outline.cites(DEFAULT_RULES) && !self.is_ours())
        else {
            return;
        };
        let tables = [Population::General, Population::Occupational]
            .map(|population| (mpe.limits)(&Conditions { population, ..Conditions::default() }).tables);
        let rules: Vec<Vec<String>> = tables.into_iter().flatten().flat_map(|table| table.rows).collect();
        let found: Vec<Finding> =
            self.transcript.quoted.iter().filter_map(|row| self.misquoted(row, &rules)).collect();
        found.into_iter().for_each(|finding| self.find(finding));
    }
}
