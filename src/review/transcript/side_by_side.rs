//! A row that holds several sources: one group of columns for each antenna, or for each distance.

use super::{Id, Mention, Role, Source};

impl Source {
    /// Each source of the row, with the figures that all of them share.
    pub(super) fn side_by_side(self, mentions: &[Mention]) -> Vec<Self> {
        let role = |at: usize| (mentions[self.figures[at]].role, mentions[self.figures[at]].unit);
        let with = |wanted: Role| -> Vec<usize> {
            (0..self.figures.len()).filter(|&at| role(at).0 == wanted).collect()
        };
        let (values, distances) = (with(Role::Value), with(Role::Distance));
        let &[first, second, ..] = &values[..] else { return vec![self] };
        let (width, count) = (second - first, values.len());
        let repeats = |start: &usize| {
            start + count * width <= self.figures.len()
                && (*start..start + (count - 1) * width).all(|at| role(at) == role(at + width))
                && (*start..first).any(|at| matches!(role(at).0, Role::Power(_)))
        };
        let groups: Vec<Vec<usize>> = match ((first + 1).saturating_sub(width)..first).find(repeats) {
            Some(start) => {
                (0..count).map(|n| (start + n * width..start + (n + 1) * width).collect()).collect()
            }
            None if distances.len() == count && values.iter().all(|&at| role(at) == role(first)) => {
                distances.iter().zip(&values).map(|(&distance, &value)| vec![distance, value]).collect()
            }
            None => return vec![self],
        };
        let source = |own: &Vec<usize>| {
            // A ratio or a sum beyond the groups is of them all.
            let is_last = groups.last() == Some(own);
            let is_shared = |at: &usize| {
                groups.iter().all(|group| !group.contains(at))
                    && (is_last || !matches!(role(*at).0, Role::Ratio | Role::Sum | Role::Bound))
            };
            let places = (0..self.figures.len()).filter(|at| own.contains(at) || is_shared(at));
            Self { figures: places.map(|at| self.figures[at]).collect::<Vec<Id>>(), ..self.clone() }
        };
        groups.iter().map(source).collect()
    }
}
