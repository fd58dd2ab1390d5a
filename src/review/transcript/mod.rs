//! What a report states: its sources with their inputs, and its claims, each with its place. It judges nothing.

mod cell;
mod expression;
mod grid;
mod header;
mod infer;
mod label;
mod measure;
mod mention;
mod prose;
mod record;
mod scan;
mod side_by_side;
#[allow(dead_code)]
mod statement;
mod stream;
mod token;
mod working;

pub use expression::{Expression, Shape, Worked};
pub use label::{Label, Role, Stage};
pub use measure::{DIPOLE, Kind, Measure};
pub use mention::{Id, Mention};
pub use token::Printed;

pub use scan::{Item, Reading, Record, Scan, Verdict, is_figure, names_a_unit};
#[allow(unused_imports)]
pub use statement::*;
