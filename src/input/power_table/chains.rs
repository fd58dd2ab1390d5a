//! Whether the antennas of a row are chains that transmit together, or alternatives.

use super::keys::Defaults;
use super::ledger::Ledger;
use super::row::{Antennas, Fact, Row};
use crate::tables::{Chain, Heading, Origin, Role, Word, Words};
use std::collections::{HashMap, HashSet};

/// The chain that a row's antenna cell names, such as `Ant 1`, `0`, `1+2` or `Total`.
fn chain_named(fact: &Fact) -> Option<Chain> {
    let heading = Heading::new(&fact.text);
    let is_sum = heading.words.has_any(&[Word::Total, Word::Mimo])
        && heading.rest.is_empty()
        && heading.chains.is_none();
    match fact.role {
        Role::Antenna if fact.origin != Origin::Cell => None,
        Role::Antenna => {
            let bare = || {
                Heading::new(&format!("antenna {}", fact.text)).chain.filter(|_| {
                    fact.text.len() <= 7 && heading.words.without(&[Word::Filler, Word::Distance]).is_empty()
                })
            };
            heading.chain.clone().or_else(bare).or(is_sum.then_some(Chain::All))
        }
        _ => None,
    }
}

fn chains_of<'a>(row: &'a Row, wanted: fn(Role) -> bool) -> Vec<&'a str> {
    let mut ids = Vec::new();
    for fact in row.facts.iter().filter(|fact| wanted(fact.role)) {
        if let Some(Chain::One(id)) = &fact.chain {
            ids.extend((!ids.contains(&id.as_str())).then_some(id.as_str()));
        }
    }
    ids
}

/// The number of chains that a row has figures for, or that its words name.
pub fn count(row: &Row) -> Option<usize> {
    let listed =
        [Role::is_level as fn(_) -> _, |role| role == Role::Gain].map(|wanted| chains_of(row, wanted).len());
    let headings = row.facts.iter().filter_map(|fact| fact.column?.1.heading.chains);
    let noted = || row.table.notes.iter().find_map(|note| Heading::new(&note.text).chains);
    listed.into_iter().find(|count| *count > 1).or(row.described().chains).or(headings.max()).or_else(noted)
}

/// Gives neighbouring columns of one heading, and columns that the user maps to one key, a chain each.
fn number_lists(row: &mut Row) {
    let is_listed = |fact: &Fact| {
        fact.origin == Origin::Cell && (fact.role == Role::Gain || matches!(fact.role, Role::Level(..)))
    };
    let heading = |fact: &Fact| fact.column.map(|(number, column)| (number, column.heading.text.clone()));
    let is_sibling = |a: &Fact, b: &Fact| {
        let are_twins = heading(a).zip(heading(b)).is_some_and(|(a, b)| a.0.abs_diff(b.0) == 1 && a.1 == b.1);
        a.role == b.role
            && is_listed(b)
            && b.chain.is_none()
            && (a.is_mapped() && b.is_mapped() && heading(a) != heading(b) || are_twins)
    };
    let facts = row.facts.clone();
    for (at, fact) in
        row.facts.iter_mut().enumerate().filter(|(_, fact)| is_listed(fact) && fact.chain.is_none())
    {
        if facts.iter().any(|other| is_sibling(fact, other)) {
            fact.chain = Some(Chain::One(
                (1 + facts[..at].iter().filter(|other| other.role == fact.role).count()).to_string(),
            ));
        }
    }
}

/// What a table as a whole shows.
#[derive(Clone, Copy, Default)]
struct Habit {
    /// Some row has a total, or is called MIMO, so that one which is not is on one antenna.
    marks_chains: bool,
    noted: Words,
}

fn has_total(row: &Row) -> bool {
    row.facts.iter().any(|fact| fact.role.is_level() && fact.chain == Some(Chain::All))
}

fn says_together(described: &Heading) -> bool {
    !described.words.has(Word::Siso)
        && (described.words.has(Word::Mimo) || described.chains.is_some_and(|count| count > 1))
}

fn judge(row: &Row, habit: Habit, defaults: &Defaults) -> Antennas {
    let described = row.described();
    let of_chains =
        row.facts.iter().filter(|fact| fact.role.is_level() && matches!(fact.chain, Some(Chain::One(_))));
    let headed = of_chains.clone().fold(Words::default(), |all, fact| all.and(fact.words));
    let is_list = of_chains
        .clone()
        .any(|fact| fact.is_mapped() || fact.words.has(Word::Mimo) && !fact.words.has(Word::Siso));
    let is_per_chain = row.facts.iter().any(|fact| fact.role.is_level() && fact.words.has(Word::PerChain));
    let evidence = [
        (
            has_total(row) && !described.words.has(Word::Siso) || says_together(&described) || is_list,
            Antennas::Together,
        ),
        (described.words.has(Word::Siso) || described.chains == Some(1), Antennas::OneAtATime),
        (
            headed.has(Word::Mimo) || is_per_chain && count(row).is_some_and(|count| count > 1),
            Antennas::Together,
        ),
        (
            headed.has(Word::Siso)
                || habit.marks_chains
                || habit.noted.has(Word::Siso) && !habit.noted.has(Word::Mimo),
            Antennas::OneAtATime,
        ),
        (
            habit.noted.has(Word::Mimo) && !habit.noted.has(Word::Siso) || defaults.has("mimo"),
            Antennas::Together,
        ),
        (
            described
                .words
                .and(Words::in_text(defaults.text("name").unwrap_or_default()))
                .has(Word::OneChain),
            Antennas::OneAtATime,
        ),
    ];
    evidence.into_iter().find(|(holds, _)| *holds).map_or(Antennas::Unknown, |(_, antennas)| antennas)
}

/// The rows that differ only in their chain, each set as one row whose figures carry the chain.
fn sets(rows: Vec<Row>) -> Vec<(Row, Vec<Row>)> {
    let mut sets: Vec<(Row, Vec<Row>)> = Vec::new();
    let mut open: HashMap<String, usize> = HashMap::new();
    for row in rows {
        let Some(chain) = row.facts.iter().find_map(chain_named) else {
            sets.push((row, Vec::new()));
            continue;
        };
        let identity = row.facts.iter().filter(|fact| fact.role.identifies() && fact.role != Role::Antenna);
        let identity = format!("{:p}{:?}", row.table, identity.map(|fact| &fact.text).collect::<Vec<_>>());
        let own = row.facts.iter().filter(|fact| fact.role != Role::Antenna).map(|fact| {
            match fact.role.is_level() || fact.role == Role::Gain {
                true => Fact { chain: fact.chain.clone().or(Some(chain.clone())), ..fact.clone() },
                false => fact.clone(),
            }
        });
        let is_new = |set: &(Row, Vec<Row>)| {
            set.1.iter().all(|member| member.facts.iter().find_map(chain_named).as_ref() != Some(&chain))
        };
        match open.get(&identity).and_then(|&at| sets.get_mut(at)).filter(|set| is_new(set)) {
            Some((joined, members)) => {
                joined.facts.extend(own.filter(|fact| !fact.role.identifies()));
                members.push(row);
            }
            None => {
                open.insert(identity, sets.len());
                sets.push((Row { facts: own.collect(), ..row.clone() }, vec![row]));
            }
        }
    }
    sets
}

/// A row for each antenna, where each has a power and a gain of its own.
fn by_antenna<'a>(row: Row<'a>) -> Vec<Row<'a>> {
    let ids = chains_of(&row, Role::is_level);
    if ids.is_empty() || !ids.iter().all(|id| chains_of(&row, |role| role == Role::Gain).contains(id)) {
        return vec![row];
    }
    let one = |id: &&str| {
        let is_own =
            |fact: &&Fact| fact.chain.as_ref().is_none_or(|chain| *chain == Chain::One((*id).to_owned()));
        let mut facts: Vec<Fact> = row.facts.iter().filter(is_own).cloned().collect();
        let name = facts.first().map(|first| Fact {
            role: Role::Name,
            text: format!("antenna {id}"),
            column: None,
            ..first.clone()
        });
        facts.extend(name);
        Row { facts, ..row.clone() }
    };
    ids.iter().map(one).collect()
}

/// Joins the rows of chains, parts alternative antennas, and says of each row which it has.
pub fn sorted_out<'a>(mut rows: Vec<Row<'a>>, defaults: &Defaults, ledger: &mut Ledger) -> Vec<Row<'a>> {
    rows.iter_mut().for_each(number_lists);
    let sets = sets(rows);
    let marked: HashSet<_> = sets
        .iter()
        .filter(|(row, _)| has_total(row) || says_together(&row.described()))
        .map(|(row, _)| std::ptr::from_ref(row.table))
        .collect();
    let mut habits = HashMap::new();
    let mut sorted = Vec::new();
    for (mut row, members) in sets {
        let habit = *habits.entry(std::ptr::from_ref(row.table)).or_insert_with_key(|table| Habit {
            marks_chains: marked.contains(table)
                || row
                    .table
                    .columns
                    .iter()
                    .any(|column| column.role.is_level() && column.heading.chain == Some(Chain::All)),
            noted: row
                .table
                .notes
                .iter()
                .fold(Words::default(), |all, note| all.and(Words::in_text(&note.text))),
        });
        row.antennas = judge(&row, habit, defaults);
        let second = chains_of(&row, Role::is_level).get(1).map(|id| Chain::One((*id).to_owned()));
        if let Some(fact) =
            row.facts.iter().find(|fact| fact.chain.is_some() && fact.chain == second && fact.role.is_level())
            && row.antennas == Antennas::Unknown
        {
            let hint = "write SISO or MIMO in each mode's name, or add their total";
            ledger.doubt(
                fact,
                "has antennas that may be alternatives or chains, and their powers are added",
                hint,
            );
            row.antennas = Antennas::Together;
        }
        let antennas = row.antennas;
        match (antennas, members.len()) {
            (Antennas::Together, 0 | 2..) => {
                members
                    .iter()
                    .flat_map(|member| member.with(Role::Antenna))
                    .for_each(|fact| ledger.reconciled(fact, "it tells the chains apart"));
                sorted.push(row);
            }
            (_, 0) => sorted.extend(by_antenna(row)),
            _ => sorted.extend(members.into_iter().map(|member| Row { antennas, ..member })),
        }
    }
    sorted
}
