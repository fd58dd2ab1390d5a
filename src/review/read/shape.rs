//! What a cell looks like, whatever it means.

/// A number or several, perhaps with signs and short units.
pub fn is_figure(text: &str) -> bool {
    let bare =
        text.trim_start_matches(['<', '≤', '>', '≥', '=', '±', '+', '-', '/', '.', '(', ' ', '≈', '~']);
    let mut runs = bare.split(|c: char| !c.is_alphabetic()).filter(|run| !run.is_empty());
    // A name that starts with digits ends in a letter or two, or in a word of capitals.
    let is_name = |run: &str| {
        run.chars().count() > 4
            || run.len() > 2 && run.bytes().all(|b| b.is_ascii_uppercase()) && !run.ends_with('Z')
            || run.len() <= 2 && run.bytes().all(|b| b"abcgnxG".contains(&b)) && bare.ends_with(run)
    };
    text.len() < 60 && bare.starts_with(|c: char| c.is_ascii_digit()) && !runs.any(is_name)
}

/// Whether `text` has a symbol that follows no number, as a heading has its unit.
pub fn names_a_unit(text: &str) -> bool {
    let is_symbol = |word: &str| {
        let inner_capital = word.chars().skip(1).any(char::is_uppercase) && word.contains(char::is_lowercase);
        word.starts_with(char::is_alphabetic)
            && word.split('/').all(|part| part.chars().filter(|c| c.is_alphabetic()).count() <= 4)
            && (inner_capital && !word.starts_with(char::is_uppercase) || word.ends_with("Hz"))
    };
    let is_bracketed = |rest: &str| {
        let inner = rest.split([')', ']']).next().unwrap_or_default().trim();
        (1..=12).contains(&inner.len()) && inner.starts_with(|c: char| c.is_alphabetic() || c == '%')
    };
    let words = || text.split([' ', '(', ')', '[', ']', ',']).filter(|word| !word.is_empty());
    let befores = std::iter::once("").chain(words());
    text.split(['(', '[']).skip(1).any(is_bracketed)
        || words().zip(befores).any(|(word, before)| is_symbol(word) && !is_figure(before))
}

/// Whether the lines of a cell are figures of their own, and not one that wraps.
pub fn is_stack(lines: &[String]) -> bool {
    let stands_alone =
        |line: &String| !line.starts_with(['(', '~', '±']) && !line.ends_with(['-', '~', '±', '/', ',']);
    lines.len() > 1 && lines.iter().all(|line| is_figure(line) && stands_alone(line))
}

/// Whether `start`, which fills a line of its cell, and `end` on the next are one word that did not fit.
pub fn was_cut(start: &str, end: &str) -> bool {
    const SHORT_WORDS: &str =
        "of to at in on or up for and per the max min avg sum low mid top use cm mm ms m s d f g";
    let is_number = |text: &str| text.bytes().all(|b| b.is_ascii_digit() || b"-.".contains(&b));
    let is_ending = end.len() <= 3
        && end.bytes().all(|b| b.is_ascii_lowercase())
        && (SHORT_WORDS.split(' ').all(|word| word != end) || start.ends_with('u'));
    let is_unclosed = start.matches('(').count() > start.matches(')').count();
    is_ending && start.len() > 4 && start.ends_with(|c: char| c.is_ascii_lowercase())
        || is_number(start)
            && is_number(end)
            && start.contains('.') != end.contains('.')
            && start.len() > end.len()
        || is_unclosed && end.len() <= 8 && end.ends_with(')') && (start.contains('/') || end.len() < 3)
}
