//! Each figure of each result row is changed in turn, and the audit must notice.
//!
//! A row in prose is the passage that ends in a result. A change matters unless the rule makes no use of it: a frequency or a distance where the limit is flat, a gain
//! under a method that takes conducted power, a number that only names something, or an input of a result
//! that has one digit. Nor does it where a row states the same number twice. An input that nothing is
//! worked from, such as a measured power, is raised until it would fail the device.

use crate::support::{audit, evaluate_file, fixtures, text};
use rfexpo::Format;
use serde_json::Value;
use std::collections::BTreeMap;
use std::ops::Range;

/// How far above a result in prose its inputs are sought.
const PASSAGE_LINES: usize = 12;

#[derive(Debug, Default)]
pub struct Tally {
    pub changes: usize,
    pub flagged: usize,
    /// The changes after which the review was complete, and agreed.
    pub silent: Vec<String>,
}

impl Tally {
    pub fn assert_sound(&self) {
        println!(
            "flagged {} of {} changes; {} passed in silence",
            self.flagged,
            self.changes,
            self.silent.len()
        );
        assert!(self.silent.is_empty(), "{}", self.silent.join("\n"));
        assert!(self.changes > 100 && 100 * self.flagged >= 95 * self.changes);
    }
}

/// The numbers of `line` that are no part of a word, of a clause number or of a unit.
fn numbers(line: &str) -> Vec<Range<usize>> {
    let (mut found, mut from) = (Vec::new(), 0);
    while let Some(start) = line[from..].find(|c: char| c.is_ascii_digit()).map(|at| from + at) {
        let length = line[start..]
            .find(|c: char| !c.is_ascii_digit() && c != '.' && c != ',')
            .unwrap_or(line.len() - start);
        let number = line[start..start + length].trim_end_matches(['.', ',']);
        let is_glued =
            line[..start].ends_with(|c: char| c.is_alphabetic() || c == '^') || line[..start].ends_with("E-");
        let sign = usize::from(
            line[..start].ends_with('-') && !line[..start - 1].ends_with(|c: char| c.is_ascii_digit()),
        );
        found.extend(
            (!is_glued && number.matches(['.', ',']).count() < 2).then(|| start - sign..start + number.len()),
        );
        from = start + length;
    }
    found
}

/// `number` moved by 30 to 70 %, or by 2 to 4 dB, in the same format. `seed` picks the amount and the direction.
fn changed(number: &str, is_level: bool, is_raised: bool, seed: usize) -> String {
    let decimals = number.split(['.', ',']).nth(1).map_or(0, str::len);
    let (value, step) = (number.replace(',', ".").parse::<f64>().unwrap(), 0.1_f64.powi(decimals as i32));
    let size = (seed.wrapping_mul(2_654_435_761) >> 7) % 5;
    let change =
        if is_level { 2.0 + 0.5 * size as f64 } else { (0.3 + 0.1 * size as f64) * value }.max(3.0 * step);
    let value = match () {
        () if is_raised && is_level => value + 60.0,
        () if is_raised => (value + step) * 1e6,
        () if seed.is_multiple_of(2) && (is_level || change < value) => value - change,
        () => value + change,
    };
    format!("{value:.decimals$}").replace('.', if number.contains(',') { "," } else { "." })
}

/// What a number on a result's line is to the audit of the unchanged report.
struct Part {
    is_level: bool,
    /// Nothing is worked from it, so only a large rise matters.
    is_idle: bool,
}

fn part(number: &str, after: &str, row: &[&Value], is_on_line: bool) -> Option<Part> {
    let method = row.iter().find_map(|figure| figure["method"].as_str()).unwrap_or_default();
    let inputs = row.iter().flat_map(|figure| figure["inputs"].as_object().unwrap());
    let input = inputs
        .map(|(name, text)| (name, text.as_str().unwrap()))
        .find(|(_, text)| text.split(' ').next() == Some(number));
    // The same digits may stand in a name, or for another quantity.
    let unit: String = after.trim_start_matches(' ').chars().take_while(char::is_ascii_alphabetic).collect();
    let input = input.filter(|(_, text)| !["m", "G"].contains(&&*unit) || text.ends_with(" m"));
    let is_coarse = row.iter().any(|figure| {
        figure["quantity"] == "value"
            && figure["printed"].as_str().unwrap().trim_start_matches(['0', '.']).len() < 2
    });
    let claim = row.iter().find(|figure| is_on_line && figure["printed"] == number);
    let is_step_a = row.iter().any(|figure| figure["quantity"] == "value" && figure["unit"] == "");
    match (input, claim) {
        (_, None) if is_coarse || unit.starts_with('G') && input.is_none() => None,
        (Some((name, _)), _) if name == "frequency" && !is_step_a => None,
        (Some((name, text)), _)
            if name == "distance"
                && (method != "mpe" && !is_step_a || text == "5 mm" || text == "5.00 mm") =>
        {
            None
        }
        (_, Some(claim)) => {
            let is_idle = claim["inputs"].as_object().unwrap().is_empty()
                && claim["quantity"] == "value"
                && input.is_none();
            Some(Part { is_level: claim["unit"].as_str().unwrap().starts_with("dB"), is_idle })
        }
        (Some((_, text)), None) => Some(Part { is_level: text.contains(" dB"), is_idle: false }),
        (None, None)
            if is_on_line
                && number.contains(['.', ','])
                && method != "sar-exclusion"
                && method != "evaluated" =>
        {
            let value = number.replace(',', ".").parse::<f64>().unwrap();
            (value < 60.0).then_some(Part { is_level: true, is_idle: true })
        }
        (None, None) => None,
    }
}

fn faults(review: &Value) -> Vec<String> {
    let differing =
        review["figures"].as_array().unwrap().iter().filter(|figure| figure["status"] == "differs");
    let findings = review["findings"].as_array().unwrap().iter();
    differing
        .map(|figure| format!("{} {} {}", figure["line"], figure["printed"], figure["computed"]))
        .chain(findings.map(|finding| finding["message"].to_string()))
        .collect()
}

/// Changes the figures of `report`, in at most `most_rows` of its rows.
pub fn mutate(name: &str, report: &str, most_rows: usize, tally: &mut Tally) {
    let (review, lines) = (audit(name, report.as_bytes()), report.split('\n').collect::<Vec<_>>());
    let mut rows: BTreeMap<usize, Vec<&Value>> = BTreeMap::new();
    for figure in review["figures"].as_array().unwrap() {
        rows.entry(figure["line"].as_u64().unwrap_or(0) as usize).or_default().push(figure);
    }
    let is_result = |figure: &&Value| {
        figure["quantity"] == "value" || figure["quantity"] == "min_distance" && figure["method"] == "mpe"
    };
    rows.retain(|_, row| row.iter().any(is_result) && row.iter().all(|figure| figure["status"] == "match"));
    let known = faults(&review);
    for (line, row) in rows.iter().step_by(rows.len().div_ceil(most_rows).max(1)) {
        let is_in_table = lines[line - 1].starts_with('|') || numbers(lines[line - 1]).len() > 4;
        let passage = line.saturating_sub(if is_in_table { 1 } else { PASSAGE_LINES })..*line;
        let count = |number: &str| {
            lines[passage.clone()]
                .iter()
                .flat_map(|line| numbers(line).into_iter().filter(|range| &line[range.clone()] == number))
                .count()
        };
        for at in passage.clone() {
            for range in numbers(lines[at]) {
                let (number, is_on_line) = (&lines[at][range.clone()], at + 1 == *line);
                let Some(part) =
                    part(number, &lines[at][range.end..], row, is_on_line).filter(|_| count(number) == 1)
                else {
                    continue;
                };

                let (mut altered, mut all) = (lines[at].to_owned(), lines.clone());
                altered.replace_range(range, &changed(number, part.is_level, part.is_idle, tally.changes));
                all[at] = &altered;
                let after = audit(name, all.join("\n").as_bytes());
                let is_flagged = faults(&after).iter().any(|fault| !known.contains(fault));
                (tally.changes, tally.flagged) = (tally.changes + 1, tally.flagged + usize::from(is_flagged));
                let is_silent = !is_flagged && after["complete"] == true && after["agrees"] == true;
                let change = format!(
                    "{name}:{}: {number} in `{}`",
                    at + 1,
                    altered.split_whitespace().collect::<Vec<_>>().join(" ")
                );
                if !is_flagged {
                    println!("not flagged: {change}");
                }
                tally.silent.extend(is_silent.then_some(change));
            }
        }
    }
}

#[test]
fn a_changed_figure_in_our_own_reports_is_flagged() {
    let mut tally = Tally::default();
    for path in fixtures().into_iter().filter(|path| !path.ends_with("terminal.yaml")) {
        mutate(
            &format!("{}.md", path.file_stem().unwrap().display()),
            &text(&evaluate_file(&path), Format::Markdown),
            3,
            &mut tally,
        );
    }
    tally.assert_sound();
}
