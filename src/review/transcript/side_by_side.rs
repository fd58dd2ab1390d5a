//! A row that holds several sources: one group of columns for each antenna, or for each distance.

use super::{Id, Mention, Record, Role};

impl Record {
    /// Each source of the row, with the figures that all of them share.
    pub fn sources(&self, mentions: &[Mention]) -> Vec<Self> {
        let role = |at: usize| (mentions[self.ids[at]].role, mentions[self.ids[at]].unit);
        let with =
            |wanted: Role| -> Vec<usize> { (0..self.ids.len()).filter(|&at| role(at).0 == wanted).collect() };
        let (values, distances) = (with(Role::Value), with(Role::Distance));
        let &[first, second, ..] = &values[..] else { return vec![self.clone()] };
        let (width, count) = (second - first, values.len());
        let repeats = |start: &usize| {
            start + count * width <= self.ids.len()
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
            None => return vec![self.clone()],
        };
        let source = |own: &Vec<usize>| {
            // A ratio beyond the groups may be of any of them, or of all.
            let is_shared =
                |at: &usize| groups.iter().all(|group| !group.contains(at)) && role(*at).0 != Role::Ratio;
            let places = (0..self.ids.len()).filter(|at| own.contains(at) || is_shared(at));
            Self { ids: places.map(|at| self.ids[at]).collect::<Vec<Id>>(), ..self.clone() }
        };
        groups.iter().map(source).collect()
    }
}
