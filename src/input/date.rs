//! Dates in the spellings that labs use.

use crate::units::parse::{ParseError, normalise};
use chrono::NaiveDate;

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

pub fn parse(text: &str) -> Result<NaiveDate, ParseError> {
    let unclear = |problem: &str| ParseError::new(problem, "write it as year-month-day, like `2026-12-21`");
    let text = normalise(text).to_lowercase();
    let month =
        text.split(|c: char| !c.is_ascii_alphabetic()).filter(|word| word.len() >= 3).find_map(|word| {
            MONTHS.iter().position(|month| month.starts_with(word)).map(|index| index as u32 + 1)
        });
    // A time of day, as a spreadsheet appends it, is dropped.
    let day_part =
        text.find(':').map_or(&*text, |at| text[..at].trim_end_matches(|c: char| c.is_ascii_digit()));
    let parts: Vec<&str> =
        day_part.split(|c: char| !c.is_ascii_digit()).filter(|part| !part.is_empty()).collect();
    let numbers: Vec<u32> = parts.iter().map(|part| part.parse().unwrap_or(0)).collect();
    let is_year = |number: u32| (1900..3000).contains(&number);
    let (year, month, day) = match (month, &numbers[..]) {
        (Some(month), &[year, day] | &[day, year]) if is_year(year) => (year, month, day),
        (None, &[packed]) if is_year(packed / 10_000) => (packed / 10_000, packed / 100 % 100, packed % 100),
        (None, &[year, month, day]) if is_year(year) => (year, month, day),
        // Dots put the day first wherever they are used.
        (None, &[day, month, year])
            if is_year(year) && (day > 12 || day == month || text.contains('.') && month <= 12) =>
        {
            (year, month, day)
        }
        (None, &[month, day, year]) if is_year(year) && day > 12 => (year, month, day),
        (None, &[_, _, year]) if is_year(year) => {
            return Err(unclear("is ambiguous: either number may be the month"));
        }
        _ => return Err(unclear("is not a date with a four-digit year")),
    };
    NaiveDate::from_ymd_opt(year as i32, month, day).ok_or_else(|| unclear("is not a day of the calendar"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn usual_spellings_give_one_day() {
        for text in [
            "2026-12-21",
            "2026/12/21",
            "21.12.2026",
            "21/12/2026",
            "12/21/2026",
            "21 December 2026",
            "Dec. 21st, 2026",
            "21-Dec-2026",
            "2026年12月21日",
            "2026. 12. 21.",
            "20261221",
            "2026-12-21T09:30:00Z",
        ] {
            assert_eq!(parse(text).ok(), NaiveDate::from_ymd_opt(2026, 12, 21), "{text}");
        }
    }

    #[test]
    fn doubtful_dates_are_refused() {
        for text in ["03/04/2026", "03-04-2026", "21/12/26", "2026-02-30", "soon"] {
            assert!(parse(text).is_err(), "{text}");
        }
    }
}
