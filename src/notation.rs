//! How a report writes what the review must read back, and what a line may not break inside.

/// Opens the note for the columns that are the same in every row of a table.
pub const ALL_ROWS: &str = "For all sources:";
/// Around a row's name, opens the note for the columns that it alone fills.
pub const ONE_ROW: [&str; 2] = ["For ", " only:"];

const UNITS: [&str; 26] = [
    "Hz", "kHz", "MHz", "GHz", "mm", "cm", "m", "dB", "dBm", "dBi", "dBd", "dBµV", "mW", "W", "kW", "V", "A",
    "µT", "s", "ms", "min", "minutes", "g", "%", "mV", "mA",
];

/// With a no-break space between each number and its unit.
pub fn with_units_held(text: &str) -> String {
    let is_unit = |rest: &str| {
        rest.split(|c: char| !c.is_alphabetic() && c != '%').next().is_some_and(|word| UNITS.contains(&word))
    };
    let space = |(at, c): (usize, char)| {
        let holds =
            c == ' ' && text[..at].ends_with(|c: char| c.is_ascii_digit()) && is_unit(&text[at + 1..]);
        if holds { '\u{a0}' } else { c }
    };
    text.char_indices().map(space).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_a_unit_is_held_to_its_number() {
        assert_eq!(
            super::with_units_held("20 cm, 2 modes, 0.5 mW/cm², 5 %").replace('\u{a0}', "~"),
            "20~cm, 2 modes, 0.5~mW/cm², 5~%"
        );
    }
}
