//! The straight lines on a page, and the cells that they enclose.

use hayro_interpret::kurbo::Rect;

/// Rules that end within this many points of each other meet.
const REACH: f32 = 2.5;

/// A rule at `at` on one axis, running `from`..`to` on the other.
#[derive(Clone, Copy)]
struct Rule {
    at: f32,
    from: f32,
    to: f32,
}

/// In whole points. Sorted, they are in reading order.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Bounds {
    pub top: i32,
    pub left: i32,
    pub bottom: i32,
    pub right: i32,
}

pub struct Rules {
    across: Vec<Rule>,
    down: Vec<Rule>,
}

/// Sorted by position, with the pieces of each line joined.
fn joined(mut rules: Vec<Rule>) -> Vec<Rule> {
    rules.sort_by(|a, b| a.at.total_cmp(&b.at));
    let mut lines: Vec<Rule> = Vec::new();
    for level in rules.chunk_by_mut(|a, b| b.at - a.at < 1.0) {
        let (at, first) = (level[0].at, lines.len());
        level.sort_by(|a, b| a.from.total_cmp(&b.from));
        for rule in level {
            match lines[first..].last_mut() {
                Some(last) if rule.from <= last.to + REACH => last.to = last.to.max(rule.to),
                _ => lines.push(Rule { at, ..*rule }),
            }
        }
    }
    lines
}

/// The nearest rule on each side of `at` that covers `from`..`to`.
fn enclosing(rules: &[Rule], at: f32, from: f32, to: f32) -> (Option<Rule>, Option<Rule>) {
    let (before, after) = rules.split_at(rules.partition_point(|rule| rule.at < at));
    let covers = |rule: &&Rule| rule.from <= from && to <= rule.to;
    (before.iter().rev().take(300).find(covers).copied(), after.iter().take(300).find(covers).copied())
}

impl Rules {
    pub fn new(areas: impl Iterator<Item = Rect>) -> Self {
        let rule = |at: f64, from: f64, to: f64| Rule { at: at as f32, from: from as f32, to: to as f32 };
        let (flat, tall): (Vec<Rect>, Vec<Rect>) = areas.partition(|area| area.width() > area.height());
        Self {
            across: joined(flat.iter().map(|area| rule(area.center().y, area.x0, area.x1)).collect()),
            down: joined(tall.iter().map(|area| rule(area.center().x, area.y0, area.y1)).collect()),
        }
    }

    /// The cell around a point. A table may be open at its sides, and at a page break.
    pub fn cell_at(&self, x: f32, y: f32) -> Option<Bounds> {
        let (left, right) = enclosing(&self.down, x, y, y);
        let side = left.or(right)?;
        let (from, to) = (left.map_or(x, |rule| rule.at + REACH), right.map_or(x, |rule| rule.at - REACH));
        let (top, bottom) = enclosing(&self.across, y, from, to);
        let across = top.or(bottom)?;
        let ends = left.zip(right).map(|(left, right)| (left.from.min(right.from), left.to.max(right.to)));
        // A rule beyond the ends of the cell's sides belongs to something else.
        let (start, end) = ends.unwrap_or((side.from, side.to));
        let top_edge = top.map(|rule| rule.at.max(start)).or(ends.map(|_| start))?;
        let bottom_edge = bottom.map(|rule| rule.at.min(end)).or(ends.map(|_| end))?;
        let whole = |edge: f32| edge.clamp(-1e5, 1e5).round() as i32;
        Some(Bounds {
            top: whole(top_edge),
            left: whole(left.map_or(across.from, |rule| rule.at)),
            bottom: whole(bottom_edge),
            right: whole(right.map_or(across.to, |rule| rule.at)),
        })
    }

    /// From where to where the rules between two heights run.
    pub fn between(&self, above: f32, below: f32) -> Option<(f32, f32)> {
        let rules = self.across[self.across.partition_point(|rule| rule.at < above)..].iter();
        let ends = rules.take_while(|rule| rule.at < below).map(|rule| (rule.from, rule.to));
        ends.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
    }
}
