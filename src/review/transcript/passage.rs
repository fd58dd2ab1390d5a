//! Runs of prose as sources: the inputs up to a result, the result, and what is said of it.

use super::label::{Role, Stage};
use super::measure::Kind;
use super::mention::{Id, Mention};
use super::outline::Outline;
use super::scan::Item;
use super::source::{Reading, Source};

/// Prose without results is cut into passages of this many figures.
const LONGEST_PASSAGE: usize = 60;

/// The figure that ends a calculation, if `passage` has come to one.
fn result<'a>(passage: &[Id], mentions: &'a [Mention]) -> Option<&'a Mention> {
    let all = || passage.iter().map(|&id| &mentions[id]);
    let is_threshold = |mention: &&Mention| {
        mention.role == Role::Limit
            && mention.kind() == Kind::Power
            && (mention.stated || mention.worked.is_some())
    };
    all()
        .rfind(|mention| {
            matches!(mention.role, Role::Value | Role::LeastDistance | Role::Sum) && !mention.given
        })
        .or_else(|| all().skip_while(|mention| !mention.role.is_level()).find(is_threshold))
}

/// Whether `next` still speaks of the result of `passage`.
fn goes_on(passage: &[Id], next: &Mention, mentions: &[Mention]) -> bool {
    let Some(result) = result(passage, mentions) else { return next.role != Role::Sum };
    let last = passage.last().map_or(result, |&id| &mentions[id]);
    match next.role {
        _ if next.restates => true,
        Role::Bound => true,
        _ if result.role == Role::Sum => false,
        Role::Limit if next.kind() == Kind::Power => {
            result.role == Role::Limit && next.line() <= last.line() + 1 && !next.stated
        }
        Role::Limit | Role::Ratio | Role::Margin | Role::GreatestGain | Role::GreatestPower => true,
        Role::Value => result.role == Role::Value && next.kind() != result.kind(),
        Role::LeastDistance => result.role == Role::Value,
        Role::Frequency | Role::Distance => next.line() == last.line() && !next.stated && !next.given,
        _ => false,
    }
}

/// The readings of each table and each passage, in order.
pub fn parts(items: Vec<Item>, mentions: &[Mention], outline: &Outline) -> Vec<Vec<Reading>> {
    let (mut parts, mut passage) = (Vec::new(), Vec::<Id>::new());
    let close = |parts: &mut Vec<Vec<Reading>>, passage: &mut Vec<Id>| {
        if !passage.is_empty() {
            let source = Source { figures: std::mem::take(passage), ..Source::default() };
            parts.push(vec![Reading::new(vec![source], true)]);
        }
    };
    let place = |id: Id| outline.at(mentions[id].line());
    let is_exposure = |id: &Id| {
        let mention = &mentions[*id];
        !place(*id).is_foreign || mention.kind() == Kind::Density || mention.stage() == Some(Stage::Compared)
    };
    for item in items {
        match item {
            Item::Statement(id) if mentions[id].is_quoted() || !is_exposure(&id) => {}
            Item::Statement(id) => {
                let stays = passage.last().is_some_and(|&last| place(last).section == place(id).section);
                if !stays || passage.len() >= LONGEST_PASSAGE || !goes_on(&passage, &mentions[id], mentions) {
                    close(&mut parts, &mut passage);
                }
                passage.push(id);
            }
            Item::Table(readings) => {
                close(&mut parts, &mut passage);
                let sources = readings.iter().flat_map(|reading| &reading.sources);
                if sources.flat_map(|source| &source.figures).any(is_exposure) {
                    parts.push(readings);
                }
            }
        }
    }
    close(&mut parts, &mut passage);
    parts
}
