//! The value of a formula of plain arithmetic, for workbooks that were saved without calculating.

use super::position::{Position, position};

const MAX_DEPTH: usize = 32;
const MAX_RANGE: u64 = 1_000;

/// What a formula finds in a cell.
pub enum Operand {
    Number(f64),
    Empty,
    Unknown,
}

fn call(name: &str, arguments: &[f64]) -> Option<f64> {
    let all = arguments.iter().copied();
    match (name.to_ascii_uppercase().as_str(), arguments) {
        ("SUM", [_, ..]) => Some(all.sum()),
        ("MAX", _) => all.reduce(f64::max),
        ("MIN", _) => all.reduce(f64::min),
        ("ROUND", &[number, digits]) => {
            let scale = libm::pow(10.0, digits.trunc());
            // A decimal half may lie just under the half in binary.
            Some((number * scale * (1.0 + 4.0 * f64::EPSILON)).round() / scale)
        }
        ("LOG10" | "LOG", &[number]) => Some(libm::log10(number)),
        ("LOG", &[number, base]) => Some(libm::log10(number) / libm::log10(base)),
        ("POWER", &[base, exponent]) => Some(libm::pow(base, exponent)),
        _ => None,
    }
}

type Operation = fn(f64, f64) -> f64;

/// From the loosest to the tightest. All group to the left, and a sign binds tighter still.
const OPERATORS: [&[(char, Operation)]; 3] = [
    &[('+', |a, b| a + b), ('-', |a, b| a - b)],
    &[('*', |a, b| a * b), ('/', |a, b| a / b)],
    &[('^', libm::pow)],
];

struct Parser<'a> {
    rest: &'a str,
    cell: &'a mut dyn FnMut(Position) -> Operand,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn eat(&mut self, sign: char) -> bool {
        self.rest.trim_start().strip_prefix(sign).map(|rest| self.rest = rest).is_some()
    }

    fn word(&mut self) -> &'a str {
        let text = self.rest.trim_start();
        let end = text.find(|c: char| !c.is_ascii_alphanumeric() && c != '.' && c != '$');
        let (word, rest) = text.split_at(end.unwrap_or(text.len()));
        self.rest = rest;
        word
    }

    fn expression(&mut self, level: usize) -> Option<f64> {
        let Some(operators) = OPERATORS.get(level) else {
            self.depth += 1;
            let value = (self.depth <= MAX_DEPTH).then(|| self.operand())??;
            self.depth -= 1;
            return Some(if self.eat('%') { value / 100.0 } else { value });
        };
        let mut value = self.expression(level + 1)?;
        while let Some((_, operation)) = operators.iter().find(|(sign, _)| self.eat(*sign)) {
            value = operation(value, self.expression(level + 1)?);
        }
        value.is_finite().then_some(value)
    }

    fn operand(&mut self) -> Option<f64> {
        if let Some((_, operation)) = OPERATORS[0].iter().find(|(sign, _)| self.eat(*sign)) {
            return Some(operation(0.0, self.expression(OPERATORS.len())?));
        }
        if self.eat('(') {
            return self.expression(0).filter(|_| self.eat(')'));
        }
        let word = self.word();
        if self.eat('(') {
            return call(word, &self.arguments()?);
        }
        // An empty cell is not taken for zero.
        match position(word).map(|at| (self.cell)(at)) {
            Some(Operand::Number(number)) => Some(number),
            Some(_) => None,
            None => word.parse().ok(),
        }
    }

    fn arguments(&mut self) -> Option<Vec<f64>> {
        let mut values = Vec::new();
        loop {
            let start = self.rest;
            if let Some(first) = position(self.word()).filter(|_| self.eat(':')) {
                let last = position(self.word())?;
                let span = |from: u32, to: u32| to.checked_sub(from).map(|span| u64::from(span) + 1);
                (span(first.0, last.0)? * span(first.1, last.1)? <= MAX_RANGE).then_some(())?;
                for at in
                    (first.0..=last.0).flat_map(|row| (first.1..=last.1).map(move |column| (row, column)))
                {
                    match (self.cell)(at) {
                        Operand::Number(number) => values.push(number),
                        Operand::Empty => {}
                        Operand::Unknown => return None,
                    }
                }
            } else {
                self.rest = start;
                values.push(self.expression(0)?);
            }
            if !self.eat(',') {
                return self.eat(')').then_some(values);
            }
        }
    }
}

/// `None` unless all of `formula` is understood and every cell in it is known.
pub fn evaluate(formula: &str, cell: &mut dyn FnMut(Position) -> Operand) -> Option<f64> {
    let mut parser = Parser { rest: formula, cell, depth: 0 };
    parser.expression(0).filter(|_| parser.rest.trim().is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn value(formula: &str) -> Option<f64> {
        evaluate(formula, &mut |at| match at {
            (0, column @ 0..=1) => Operand::Number(f64::from(column) + 17.0),
            (0, _) => Operand::Empty,
            _ => Operand::Unknown,
        })
    }

    #[test]
    fn arithmetic_follows_the_spreadsheets() {
        for (formula, expected) in [
            ("18+1.5", 19.5),
            ("2+3*4-6/2", 11.0),
            ("-2^2", 4.0),
            ("2^3^2", 64.0),
            ("50%*$A$1", 8.5),
            ("max(A1:C1) + SUM(1, B1)", 37.0),
            ("ROUND(10*LOG10(POWER(10,A1/10)+10^(A1/10)),2)", 20.01),
            ("ROUND(1.005,2)", 1.01),
            ("MIN(LOG(100),LOG(8,2))", 2.0),
        ] {
            assert_eq!(value(formula), Some(expected), "{formula}");
        }
    }

    #[test]
    fn what_is_not_known_has_no_value() {
        let deep = "(".repeat(100_000);
        for formula in
            ["", "C1", "A2+1", "SUM(A1:A2)", "SUM(C1:D1)", "Other!A1", "1/0", "IF(1,2,3)", "1 2", &deep]
        {
            assert_eq!(value(formula), None, "{formula}");
        }
    }
}
