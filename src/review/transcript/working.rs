//! Where, in a run of prose, the arithmetic before a result starts.

use super::expression::{Expression, Worked, is_arithmetic};
use super::measure::Measure;
use super::token::{Printed, Token};

/// The expression that ends at the equals sign at `equals`, and where it starts.
pub fn working(tokens: &[Token], equals: usize, result: &Printed) -> Option<(Worked, usize)> {
    // `S = expression` may be followed by `S = result` on a line of its own.
    let repeated = tokens[..equals]
        .split_last()
        .filter(|(symbol, before)| symbol.word().is_some() && before.last().is_some_and(Token::is_break));
    let end = equals - usize::from(repeated.is_some());
    let first = end - tokens[..end].iter().rev().take_while(|token| is_arithmetic(token)).count();
    if repeated.is_some_and(|(symbol, _)| first < 2 || tokens[first - 2].word() != symbol.word()) {
        return None;
    }
    let opens = |at: &usize| {
        *at == first
            || tokens[at - 1].is_break()
            || tokens[at - 1].is(",")
            || tokens[*at].spaced && !tokens[at - 1].is("+-*/^(√")
    };
    // The figure that ends one line is no factor of the next.
    let ends_line = |at: usize| {
        let next = tokens[at + 1..].iter().take(4).find(|token| !token.is_break());
        at > 0
            && (tokens[at - 1].is("=:±") || tokens[at].number().is_some_and(|number| number.unit.is_some()))
            && tokens[at + 1].is_break()
            && next.is_some_and(|next| next.is("([") || next.number().is_some())
    };
    (first..end).filter(|at| opens(at) && !tokens[*at].is_break() && !ends_line(*at)).take(8).find_map(
        |start| {
            let after_label = start == 0 || tokens[start - 1].is("=:") || tokens[start - 1].is_break();
            let after_word = start == first
                && tokens[start].spaced
                && tokens[start.max(1) - 1].word().is_some_and(|word| word.len() > 1);
            let worked = Worked::read(
                &tokens[start..end],
                result,
                (after_label || after_word) && !tokens[start].is("+-"),
            )?;
            (!matches!(worked.expression, Expression::Number(_) | Expression::Pi)).then_some((worked, start))
        },
    )
}

/// Whether an operator follows the number at `at`. A slash before the same figure in another unit is none.
pub fn starts_working(tokens: &[Token], at: usize) -> bool {
    let unit = |at: usize| tokens.get(at).and_then(Token::number).and_then(|number| number.unit);
    let restated = unit(at).zip(unit(at + 2)).is_some_and(|(a, b)| a != b && a.kind == b.kind);
    let is_level = unit(at).is_some_and(Measure::is_level);
    let subtracts = |next: &Token| {
        next.number().is_some_and(|number| number.value < 0.0 && number.unit.is_some_and(Measure::is_level))
    };
    tokens.get(at + 1).is_some_and(|next| {
        next.is("*+^")
            || next.is("/") && !restated
            || is_level && (next.is("-") && unit(at + 2).is_some() || subtracts(next))
    })
}
