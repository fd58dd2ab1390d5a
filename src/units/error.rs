//! Why a text is not a quantity.

/// Why a text is not the quantity asked for.
#[derive(Debug, Clone, PartialEq)]
pub struct ParseError {
    /// Completes a sentence that starts with the text.
    pub problem: String,
    pub hint: String,
    /// The text is fine but for its missing unit, which a table's heading may supply.
    pub lacks_unit: bool,
}

impl ParseError {
    pub fn new(problem: impl Into<String>, hint: impl Into<String>) -> Self {
        Self { problem: problem.into(), hint: hint.into(), lacks_unit: false }
    }
}

pub type Parsed<T> = Result<T, ParseError>;
