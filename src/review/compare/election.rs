//! How a table's rows vote on a reading, and how the result binds each row.

use super::Comparison;
use super::sheet::Work;
use super::vote::{Votes, Way};
use crate::review::transcript::{Id, Source};
use std::collections::HashSet;

/// More rows than these tell nothing new.
const VOTERS: usize = 100;
const MOST_GUESSES: usize = 4;
impl Votes {
    /// `None` for a source that stands alone.
    pub fn cast<'a>(so_far: &Comparison<'a>, sources: &'a [Source]) -> Option<Self> {
        let voters = &sources[..sources.len().min(VOTERS)];
        (voters.len() > 1).then_some(())?;
        let mut votes = Self { is_open: true, ..Self::default() };
        let round = |votes: &Self| -> Vec<_> {
            voters
                .iter()
                .map(|source| Work::run(so_far, source, Some(votes)))
                .map(|work| (work.fits, work.guesses))
                .collect()
        };
        let mut ballots = round(&votes);
        votes.guesses = ballots.iter().flat_map(|(_, guesses)| guesses).take(MOST_GUESSES).copied().collect();
        if !votes.guesses.is_empty() {
            ballots = round(&votes);
        }
        // Rows that print the same figure are one witness.
        let figure = |id: Id| (so_far.mention(id).column, so_far.mention(id).number.value.to_bits());
        let fits: HashSet<_> =
            ballots.into_iter().flat_map(|(fits, _)| fits).map(|(id, key)| (figure(id), key)).collect();
        fits.into_iter().for_each(|((column, _), key)| *votes.fits.entry((column, key)).or_default() += 1);
        let figures: HashSet<_> =
            voters.iter().flat_map(|source| &source.figures).map(|&id| figure(id)).collect();
        figures.into_iter().for_each(|(column, _)| *votes.figures.entry(column).or_default() += 1);
        Some(Self { is_open: false, ..votes })
    }
}

impl Work<'_, '_> {
    /// Keeps those of `ways` that the table's reading allows, and gives the first that fits the figure `id`.
    pub fn elect<W: Way>(&mut self, id: Id, ways: &mut Vec<W>) -> Option<usize> {
        let column = self.mention(id).column;
        match self.votes {
            Some(votes) if votes.is_open => {
                let fitting: Vec<_> = ways
                    .iter()
                    .filter(|way| self.accepts(way.gives(), id))
                    .map(|way| (id, way.key()))
                    .collect();
                self.fits.extend(fitting);
            }
            Some(votes) => {
                let stands = |way: &W| {
                    votes.is_established(column, way.key())
                        || votes.is_unanimous(column, way.key()) && !way.is_solved()
                };
                ways.retain(|way| way.key().assumed.is_none() || stands(way));
                let best = ways.iter().rev().map(Way::key).max_by_key(|key| votes.count(column, *key));
                ways.retain(|way| Some(way.key()) == best);
            }
            None => {}
        }
        let fitting = ways.iter().position(|way| self.accepts(way.gives(), id));
        if fitting.is_none() && self.votes.is_none() {
            ways.retain(|way| way.key().assumed.is_none());
        }
        fitting
    }
}
