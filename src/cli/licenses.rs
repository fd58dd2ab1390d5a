//! `rfexpo licenses`. An installed binary has no files beside it, so it carries the notices itself.

use super::{Outcome, Status, terminal};

pub fn run() -> Outcome {
    terminal::print(include_str!("../../LICENSE-FONTS"))?;
    Ok(Status::Pass)
}
