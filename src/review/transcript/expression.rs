//! Arithmetic written out with numbers, such as `(2.9/5) × √2.402`, and the formula that it follows.

use super::measure::Measure;
use super::token::{Kind, Printed, Token};
use crate::review::span::Span;
use std::f64::consts::PI;

const DEEPEST: usize = 24;
const MOST_FACTORS: usize = 32;

#[derive(Debug, Clone)]
pub enum Expression {
    Number(Printed),
    Pi,
    /// Terms, each with its sign.
    Sum(Vec<(f64, Expression)>),
    /// Factors, each with the exponent 1 or -1.
    Product(Vec<(f64, Expression)>),
    Power(Box<Expression>, Box<Expression>),
    Root(Box<Expression>),
    Log(Box<Expression>),
    /// The greatest of its parts, or with `false` the least.
    Extreme(bool, Vec<Expression>),
}

/// The formula that an expression follows.
#[derive(Debug, Clone)]
pub enum Shape {
    /// (P/d)·√f, with P in mW, d in mm and f in GHz.
    Exclusion {
        power: Printed,
        distance: Printed,
        frequency: Printed,
    },
    /// N·d/√f
    ExclusionThreshold {
        distance: Printed,
        frequency: Printed,
    },
    /// P·G/(4πR²), and whether something in it is squared.
    Density {
        squared: bool,
    },
    /// Shares of limits, added.
    Shares,
    /// Levels in dB, added and subtracted.
    Levels,
    Other,
}

#[derive(Debug, Clone)]
pub struct Worked {
    pub expression: Expression,
    pub shape: Shape,
    /// Nothing of it can have been lost, so a result that it does not give is wrong.
    pub complete: bool,
}

impl Expression {
    /// `operand` gives a number's span, and is told whether it stands in a power.
    pub fn value(&self, operand: &dyn Fn(&Printed, bool) -> Span) -> Span {
        let in_power = |number: &Printed, _| operand(number, true);
        match self {
            Self::Number(number) => {
                operand(number, false).scaled(if number.unit == Some(Measure::PERCENT) { 0.01 } else { 1.0 })
            }
            Self::Pi => Span::exact(PI),
            Self::Sum(terms) => terms
                .iter()
                .fold(Span::exact(0.0), |sum, (sign, term)| sum + term.value(operand).scaled(*sign)),
            Self::Product(factors) => factors.iter().fold(Span::exact(1.0), |product, (exponent, factor)| {
                if *exponent > 0.0 {
                    product * factor.value(operand)
                } else {
                    product / factor.value(operand)
                }
            }),
            Self::Power(base, exponent) => {
                base.value(&in_power).combine(exponent.value(&in_power), libm::pow)
            }
            Self::Root(inner) => inner.value(operand).powf(0.5),
            Self::Log(inner) => inner.value(operand).map(libm::log10),
            Self::Extreme(greatest, parts) => {
                let pick = |a: Span, b| a.combine(b, if *greatest { f64::max } else { f64::min });
                parts.iter().map(|part| part.value(operand)).reduce(pick).unwrap_or(Span::exact(f64::NAN))
            }
        }
    }

    /// The numbers of a plain product, each with its exponent. π has no number.
    pub fn factors(&self, exponent: f64) -> Option<Vec<(Option<&Printed>, f64)>> {
        match self {
            Self::Number(number) if (number.value - PI).abs() < 0.002 => Some(vec![(None, exponent)]),
            Self::Number(number) => Some(vec![(Some(number), exponent)]),
            Self::Pi => Some(vec![(None, exponent)]),
            Self::Root(inner) => inner.factors(exponent / 2.0),
            Self::Power(base, power) if matches!(&**power, Self::Number(_)) => {
                base.factors(exponent * power.value(&|number, _| Span::exact(number.value)).mid)
            }
            Self::Product(factors) => factors
                .iter()
                .map(|(own, factor)| factor.factors(exponent * own))
                .collect::<Option<Vec<_>>>()
                .map(|all| all.concat()),
            _ => None,
        }
    }

    pub fn terms(&self) -> Vec<&Self> {
        match self {
            Self::Sum(terms) => terms.iter().map(|(_, term)| term).collect(),
            _ => Vec::new(),
        }
    }

    fn shape(&self) -> Shape {
        if let Self::Sum(terms) = self {
            let in_db = |term: &Self| matches!(term, Self::Number(number) if number.unit.is_some_and(Measure::is_level));
            let is_share = |(sign, term): &(f64, Self)| {
                *sign > 0.0 && term.factors(1.0).is_some_and(|parts| parts.len() <= 2)
            };
            return match () {
                () if terms.iter().any(|(_, term)| in_db(term))
                    && terms.iter().all(|(_, term)| matches!(term, Self::Number(_))) =>
                {
                    Shape::Levels
                }
                () if terms.len() > 1 && terms.iter().all(is_share) => Shape::Shares,
                () => Shape::Other,
            };
        }
        let factors = self.factors(1.0).unwrap_or_default();
        let with = |exponent: f64| {
            factors
                .iter()
                .filter(|factor| factor.1 == exponent)
                .filter_map(|factor| factor.0)
                .cloned()
                .collect::<Vec<_>>()
        };
        let mut roots = [with(0.5), with(-0.5)];
        // √(2402/1000) is √2.402.
        if let ([megahertz], [thousand]) = (&roots[0][..], &roots[1][..])
            && thousand.value == 1000.0
        {
            roots = [vec![Printed { unit: Some(Measure::MHZ), ..megahertz.clone() }], Vec::new()];
        }
        match (&with(1.0)[..], &with(-1.0)[..], &roots[0][..], &roots[1][..]) {
            _ if factors.iter().any(|&(number, exponent)| number.is_none() && exponent == -1.0) => {
                Shape::Density {
                    squared: !with(-2.0).is_empty()
                        || with(-1.0).windows(2).any(|pair| pair[0].value == pair[1].value),
                }
            }
            ([power], [distance], [frequency], []) => Shape::Exclusion {
                power: power.clone(),
                distance: distance.clone(),
                frequency: frequency.clone(),
            },
            ([numeric, distance], [], [], [frequency]) if [3.0, 7.5].contains(&numeric.value) => {
                Shape::ExclusionThreshold { distance: distance.clone(), frequency: frequency.clone() }
            }
            _ => Shape::Other,
        }
    }
}

/// What a text may have lost on its way out of a PDF.
#[derive(Clone, Copy, PartialEq)]
enum Repair {
    Nothing,
    /// `202` for 20², or `(…)2`.
    Square,
    /// The root sign before a frequency.
    Root,
    /// The brackets around a denominator.
    Denominator,
}

struct Parser<'a> {
    tokens: Vec<&'a Token>,
    at: usize,
    repair: Repair,
}

impl Parser<'_> {
    fn take(&mut self, signs: &str) -> bool {
        let found = self.tokens.get(self.at).is_some_and(|token| token.is(signs));
        self.at += usize::from(found);
        found
    }

    fn number_ahead(&self) -> Option<&Printed> {
        self.tokens.get(self.at)?.number()
    }

    fn sum(&mut self, depth: usize) -> Option<Expression> {
        let mut terms = Vec::new();
        loop {
            let sign = match () {
                () if self.take("-") => -1.0,
                () if self.take("+")
                    || terms.is_empty()
                    || self.number_ahead().is_some_and(|number| number.value < 0.0) =>
                {
                    1.0
                }
                () => break,
            };
            terms.push((sign, self.product(depth)?));
        }
        if terms.len() == 1 && terms[0].0 > 0.0 {
            terms.pop().map(|(_, term)| term)
        } else {
            Some(Expression::Sum(terms))
        }
    }

    fn product(&mut self, depth: usize) -> Option<Expression> {
        let (mut factors, mut exponent) = (vec![(1.0, self.power(depth)?)], 1.0);
        while factors.len() < MOST_FACTORS {
            let (next, after_bracket) =
                (self.tokens.get(self.at).copied(), self.tokens[self.at - 1].is(")π"));
            let divides = next.is_some_and(|next| next.is("/"));
            // Factors side by side stay together, so that `/ 4(π)(20)²` divides by all three.
            exponent = match () {
                () if self.take("/") => -1.0,
                () if self.take("*") => {
                    if self.repair == Repair::Denominator {
                        exponent
                    } else {
                        1.0
                    }
                }
                () if next.is_some_and(|next| next.is("√")) => 1.0,
                () if next.is_some_and(|next| {
                    next.is("(π")
                        || next.word().is_some()
                        || after_bracket && next.number().is_some_and(|number| number.value > 0.0)
                }) =>
                {
                    exponent
                }
                () => break,
            };
            let factor = self.power(depth)?;
            let is_frequency = factor.factors(1.0).is_some_and(|parts| matches!(parts[..], [(Some(number), 1.0)] if number.value <= 6.0 && !number.is_whole()));
            factors.push(match self.repair == Repair::Root && self.at == self.tokens.len() && is_frequency {
                true => (
                    if self.tokens.iter().filter(|token| token.is("/")).count() > usize::from(divides) {
                        1.0
                    } else {
                        exponent
                    },
                    Expression::Root(factor.into()),
                ),
                false => (exponent, factor),
            });
        }
        if factors.len() == 1 {
            factors.pop().map(|(_, factor)| factor)
        } else {
            Some(Expression::Product(factors))
        }
    }

    fn power(&mut self, depth: usize) -> Option<Expression> {
        let base = self.atom(depth)?;
        let two = || {
            Box::new(Expression::Number(Printed {
                text: "2".into(),
                value: 2.0,
                half: 0.5,
                ..Printed::default()
            }))
        };
        if self.take("^") {
            return Some(Expression::Power(base.into(), self.atom(depth)?.into()));
        }
        Some(match base {
            _ if self.repair != Repair::Square => base,
            Expression::Number(number)
                if number.is_whole() && number.value > 50.0 && number.value % 10.0 == 2.0 =>
            {
                Expression::Power(
                    Expression::Number(Printed { value: (number.value - 2.0) / 10.0, ..number }).into(),
                    two(),
                )
            }
            _ if self.number_ahead().is_some_and(|number| number.text == "2") => {
                self.at += 1;
                Expression::Power(base.into(), two())
            }
            _ => base,
        })
    }

    fn atom(&mut self, depth: usize) -> Option<Expression> {
        let (token, depth) = (*self.tokens.get(self.at).filter(|_| depth < DEEPEST)?, depth + 1);
        self.at += 1;
        match &token.kind {
            Kind::Number(number) => Some(Expression::Number(number.clone())),
            Kind::Sign('π') => Some(Expression::Pi),
            Kind::Sign('√') => Some(Expression::Root(self.atom(depth)?.into())),
            Kind::Sign('(') => self.sum(depth).filter(|_| self.take(")")),
            Kind::Word(word, _) if word.starts_with('l') => Some(Expression::Log(self.atom(depth)?.into())),
            Kind::Word(word, _) if self.take("(") => {
                let mut parts = vec![self.sum(depth)?];
                while self.take(",") {
                    parts.push(self.sum(depth)?);
                }
                self.take(")").then(|| Expression::Extreme(word == "max", parts))
            }
            _ => None,
        }
    }
}

/// Whether `token` can stand in an expression that holds numbers only.
pub fn is_arithmetic(token: &Token) -> bool {
    token.word().map_or(
        token.number().is_some() || token.unit().is_some() || token.is_break() || token.is("+-*/^()√π,"),
        |word| matches!(word, "log" | "log10" | "lg" | "max" | "min"),
    )
}

impl Worked {
    /// Reads all of `tokens` as the working of `result`, mending what was lost if that makes it hold.
    pub fn read(tokens: &[Token], result: &Printed, complete: bool) -> Option<Self> {
        tokens.iter().all(is_arithmetic).then_some(())?;
        let read = |repair| {
            let mut parser = Parser {
                tokens: tokens.iter().filter(|token| !token.is_break() && token.unit().is_none()).collect(),
                at: 0,
                repair,
            };
            let expression = parser.sum(0).filter(|_| parser.at == parser.tokens.len())?;
            let shape = expression.shape();
            // A repair is a guess, so it must at least lead to a known formula.
            let is_plausible = match repair {
                Repair::Root => matches!(shape, Shape::Exclusion { .. } | Shape::ExclusionThreshold { .. }),
                Repair::Denominator => matches!(shape, Shape::Density { .. }),
                _ => true,
            };
            is_plausible.then_some(Self { shape, expression, complete })
        };
        let readings: Vec<Self> = [Repair::Nothing, Repair::Square, Repair::Root, Repair::Denominator]
            .into_iter()
            .filter_map(read)
            .collect();
        let holds = |worked: &&Self| {
            worked
                .expression
                .value(&|number, _| Span::exact(number.value))
                .widened(0.01)
                .meets(Span::around(result.value, result.half))
        };
        let known =
            |worked: &&Self| !matches!(worked.shape, Shape::Other | Shape::Density { squared: false });
        let names_a_frequency = tokens.iter().any(|token| {
            token.is("√")
                || token.number().is_some_and(|number| {
                    number.unit == Some(Measure::GHZ) || (2.4..=2.484).contains(&number.value)
                })
        });
        let mended = readings.iter().find(|worked| {
            known(worked) && (names_a_frequency || !matches!(worked.shape, Shape::Exclusion { .. }))
        });
        readings.iter().find(holds).or(mended).or(readings.first()).cloned()
    }
}

#[cfg(test)]
mod tests {
    use super::super::token::{DecimalMark, lex};
    use super::*;
    use crate::review::read::Piece;

    #[test]
    fn lost_signs_are_mended_where_the_result_calls_for_it() {
        for (text, expected) in [
            ("(2 mW / 5 mm) x √2.25 GHz", 0.6),
            ("(2/5) * 2.25", 0.6),
            ("1600 * 3.1416 / 4(3.1416)(20)^2", 1.0),
            ("(800*6.2832) / (4 * 202 * π)", 1.0),
            ("5026.5 / 4 * π * 20^2", 1.0),
            ("max(1, 2.5) -1 + 20 × log(10)", 21.5),
        ] {
            let result = Printed { value: expected, half: 0.005, ..Printed::default() };
            let worked =
                Worked::read(&lex(&[(&Piece::new(text, 0), "")], DecimalMark::Point), &result, true).unwrap();
            assert!(
                (worked.expression.value(&|number, _| Span::exact(number.value)).mid - expected).abs() < 1e-3,
                "{text}"
            );
        }
    }
}
