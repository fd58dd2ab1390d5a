//! Boxes on a PDF's page.

/// A word's box on a PDF's page, by the corners at which it starts and ends.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Outline {
    pub start: [f32; 2],
    pub end: [f32; 2],
    pub runs_across: bool,
}

impl Outline {
    /// This word run on to the end of `next`.
    pub fn through(mut self, next: Self) -> Self {
        let axis = usize::from(!self.runs_across);
        self.end[axis] = next.end[axis];
        self
    }

    /// The box of the part between two shares of its length.
    pub fn part(&self, from: f32, to: f32) -> [f32; 4] {
        let (axis, mut start, mut end) = (usize::from(!self.runs_across), self.start, self.end);
        let length = end[axis] - start[axis];
        (start[axis], end[axis]) = (start[axis] + from * length, start[axis] + to * length);
        union([start[0], start[1], start[0], start[1]], [end[0], end[1], end[0], end[1]])
    }
}

pub fn union(a: [f32; 4], b: [f32; 4]) -> [f32; 4] {
    [a[0].min(b[0]), a[1].min(b[1]), a[2].max(b[2]), a[3].max(b[3])]
}
