//! A sheet's rows as the keys of modes, just as if they had been typed in YAML.

use super::columns::{Column, Use, starts_with_number};
use super::cross_check::{self, Spare};
use super::heading::Meaning;
use crate::diagnostic::{Diagnostic, Place};
use crate::input::node::{Node, Value, is_absent};
use crate::input::reader::{Fields, Reader, quoted};
use crate::input::sheet::{Cell, Sheet};
use crate::units::Ratio;
use crate::units::parse::{self, normalise};

const LEVELS: [&str; 4] = ["power", "eirp", "erp", "field_strength"];

fn text(text: &str, place: &Place) -> Node {
    Node { value: Value::Text(text.into()), place: place.clone() }
}

#[derive(Clone, Copy, PartialEq)]
enum DecimalMark {
    Point,
    Comma,
    /// No number shows it, and semicolons between the cells suggest the comma.
    Doubtful,
}

/// The mark that the table has shown, by a number such as `3,5`.
fn decimal_mark(rows: &[Vec<Cell>], columns: &[Column], delimiter: Option<char>) -> DecimalMark {
    let figures = || {
        rows.iter().flat_map(|row| row.iter().zip(columns)).filter(|(_, column)| {
            !matches!(column.used, Use::Key("name" | "antenna" | "radio") | Use::Unused(_))
        })
    };
    let shows = |mark: char| {
        let numbers = figures()
            .flat_map(|(cell, _)| cell.text.split(|c: char| !c.is_ascii_digit() && c != ',' && c != '.'));
        numbers.filter_map(|number| number.rsplit_once(mark)).any(|(whole, fraction)| {
            !whole.is_empty()
                && (matches!(fraction.len(), 1 | 2) || whole == "0")
                && !fraction.contains([',', '.'])
        })
    };
    match (shows(','), shows('.')) {
        (true, false) => DecimalMark::Comma,
        (false, false) if delimiter == Some(';') => DecimalMark::Doubtful,
        _ => DecimalMark::Point,
    }
}

/// Whether `cell` has a number such as `2.402`, which may group thousands where commas mark decimals.
fn may_group(cell: &str) -> bool {
    let mut numbers = cell
        .split(|c: char| !c.is_ascii_digit() && c != ',' && c != '.')
        .filter_map(|number| number.split_once('.'));
    numbers.any(|(whole, rest)| {
        (1..=3).contains(&whole.len()) && !whole.starts_with('0') && rest.len() == 3 && !rest.contains(',')
    })
}

/// A percent column whose bare numbers never pass 1 may hold fractions, which would be read 20 dB too low.
fn duty_cycles_like_fractions(rows: &[Vec<Cell>], columns: &[Column]) -> Option<Diagnostic> {
    let at = columns.iter().position(|column| {
        column.used == Use::Key("duty_cycle") && column.heading.unit.as_deref() == Some("%")
    })?;
    let bare: Vec<(&Cell, Ratio)> = rows
        .iter()
        .filter_map(|row| row.get(at))
        .map(|cell| (cell, columns[at].heading.complete(&cell.text)))
        .filter(|(cell, with_unit)| *with_unit != cell.text)
        .filter_map(|(cell, with_unit)| Some((cell, parse::duty_cycle(&with_unit).ok()?)))
        .collect();
    let (Cell { text, place, .. }, _) =
        bare.first().filter(|_| bare.iter().all(|(_, share)| share.get() <= 0.01))?;
    let message =
        format!("the duty cycles in this column look like fractions, but {text} is read as {text} %");
    let hint = "write % in each cell, such as 98 % for the fraction 0.98";
    Some(Diagnostic::warning("implausible", message).with_hint(hint).at(place))
}

pub struct Rows<'a> {
    pub reader: &'a mut Reader,
    pub columns: &'a [Column],
    pub radio: &'a Fields<'a>,
    /// The radios that share this table, with whether each is the one being read.
    pub radios: &'a [(String, bool)],
}

impl Rows<'_> {
    pub fn modes(&mut self, sheet: &Sheet, first: usize) -> Vec<Node> {
        let (rows, header) = (&sheet.rows[first..], &sheet.rows[first - 1]);
        let mark = decimal_mark(rows, self.columns, sheet.delimiter);
        if let Some(warning) = duty_cycles_like_fractions(rows, self.columns) {
            self.reader.report(warning);
        }
        let (mut modes, mut above, mut section) = (Vec::new(), vec![None; self.columns.len()], None);
        for row in rows
            .iter()
            .filter(|row| !row.iter().map(|cell| &cell.text).eq(header.iter().map(|cell| &cell.text)))
        {
            if let Some(lone) = self.lone_text(row) {
                section = self.sub_heading(lone).or(section);
                above.fill(None);
                continue;
            }
            if let Some(extra) = row.iter().skip(self.columns.len()).find(|cell| !cell.text.is_empty()) {
                let hint = "give it a heading; in a CSV, put quotes around a value that holds a comma";
                self.reader.error(
                    "bad-value",
                    &extra.place,
                    format!("{} is under no heading", quoted(&extra.text)),
                    hint,
                );
                continue;
            }
            let cells = self.filled(row, &mut above);
            if self.is_ours(&cells, row) {
                modes.push(self.mode(&cells, section, mark, &row[0].place));
            }
        }
        modes
    }

    /// The only text of a row that holds no figure.
    fn lone_text<'c>(&self, row: &'c [Cell]) -> Option<&'c Cell> {
        let mut filled = row
            .iter()
            .enumerate()
            .filter(|(_, cell)| !cell.text.is_empty() && cell.merged == crate::tables::Merged::No);
        let (at, cell) = filled.next().filter(|_| filled.next().is_none())?;
        let is_name = self
            .columns
            .get(at)
            .is_some_and(|column| matches!(column.used, Use::Key("name" | "radio") | Use::Unused(_)));
        let is_alone = row.iter().all(|other| other.text.is_empty() || other.text == cell.text);
        (is_alone && (is_name || !starts_with_number(&cell.text) && self.columns.len() > 1)).then_some(cell)
    }

    fn sub_heading<'c>(&mut self, cell: &'c Cell) -> Option<&'c Cell> {
        let lower = cell.text.to_lowercase();
        if ["note", "remark", "*", "#"].iter().any(|start| lower.starts_with(start))
            || cell.text.split(' ').count() > 5
        {
            return None;
        }
        let warning = Diagnostic::warning(
            "row-skipped",
            format!("the row {} has no figures, and is taken as a heading", quoted(&cell.text)),
        );
        self.reader.report(
            warning.with_hint("if it is a mode, fill it in; if not, move it into a column").at(&cell.place),
        );
        Some(cell)
    }

    /// A CSV leaves the rest of a merged cell empty, so a row without a name goes on from the one above.
    fn filled<'c>(&mut self, row: &'c [Cell], above: &mut [Option<&'c Cell>]) -> Vec<Option<&'c Cell>> {
        let own = |at: usize| row.get(at).filter(|cell| !cell.text.is_empty());
        let first_name = self.columns.iter().position(|column| column.used == Use::Key("name"));
        let goes_on = first_name.is_some_and(|at| own(at).is_none());
        let is_merged = first_name.and_then(own).is_some_and(|cell| cell.merged != crate::tables::Merged::No);
        for (at, column) in self.columns.iter().enumerate() {
            let carries = match (&column.used, above[at]) {
                (Use::Key("radio"), _) => true,
                (Use::Key("name" | "antenna"), _) => goes_on,
                (Use::Key(key @ ("gain" | "distance" | "frequency" | "tolerance")), Some(cell))
                    if (goes_on || is_merged) && own(at).is_none() && !is_absent(&cell.text) =>
                {
                    let taken =
                        if goes_on { "to be the same" } else { "from the radio, as the two are not merged" };
                    let warning = Diagnostic::warning(
                        "cell-repeated",
                        format!("an empty `{key}` below this one is taken {taken}"),
                    );
                    self.reader.report(
                        warning.with_hint("repeat the value, or write / for the radio's own").at(&cell.place),
                    );
                    goes_on
                }
                _ => false,
            };
            above[at] = own(at).or(above[at].filter(|_| carries));
        }
        above.iter().map(|cell| cell.filter(|cell| !is_absent(&cell.text))).collect()
    }

    fn is_ours(&mut self, cells: &[Option<&Cell>], row: &[Cell]) -> bool {
        let Some(at) = self.columns.iter().position(|column| column.used == Use::Key("radio")) else {
            return true;
        };
        let (name, place) = cells[at].map_or(("", &row[0].place), |cell| (&cell.text, &cell.place));
        let found = self
            .radios
            .iter()
            .find(|(radio, _)| normalise(radio).to_lowercase() == normalise(name).to_lowercase());
        if found.is_none() {
            let hint = "add a radio of that name with the same `modes`, or map this column to `name` under `columns`";
            self.reader.error(
                "unknown-radio",
                place,
                format!("no radio named {} takes its modes from this table", quoted(name)),
                hint,
            );
        }
        found.is_some_and(|(_, is_ours)| *is_ours)
    }

    fn figure(&mut self, cell: &Cell, column: &Column, mark: DecimalMark) -> String {
        let is_milliwatts = column.heading.unit.as_ref().is_some_and(|unit| unit.eq_ignore_ascii_case("mw"));
        let may_be_comma = mark == DecimalMark::Comma || mark == DecimalMark::Doubtful && is_milliwatts;
        if may_be_comma && may_group(&cell.text) && !column.heading.is_level() {
            let message = format!(
                "{} is ambiguous: in a table like this, the point may separate thousands",
                quoted(&cell.text)
            );
            self.reader.error("bad-value", &cell.place, message, "write it without a point");
        }
        let is_single = cell.text.matches([',', '.']).count() == 1
            && !cell.text.contains(", ")
            && cell.text.split(',').next().is_some_and(|whole| whole.len() < 3);
        let is_megahertz = column.heading.unit.as_ref().is_some_and(|unit| unit.eq_ignore_ascii_case("mhz"));
        column.heading.complete(&if mark == DecimalMark::Comma && is_single && !is_megahertz {
            cell.text.replace(',', ".")
        } else {
            cell.text.clone()
        })
    }

    fn mode(
        &mut self,
        cells: &[Option<&Cell>],
        section: Option<&Cell>,
        mark: DecimalMark,
        place: &Place,
    ) -> Node {
        let mut entries: Vec<(&str, Vec<(String, &Place)>)> = Vec::new();
        entries.extend(section.map(|cell| ("name", vec![(cell.text.clone(), &cell.place)])));
        let (mut edges, mut others) = (Vec::new(), Vec::new());
        for (cell, column) in
            cells.iter().zip(self.columns).filter_map(|(cell, column)| Some(((*cell)?, column)))
        {
            if column.used == Use::CrossCheck || cross_check::applies_to(column) {
                others.push(Spare { value: self.figure(cell, column, mark), cell, column });
            }
            let (key, values) = match column.used {
                Use::Key("radio") => continue,
                Use::Key(key @ ("name" | "antenna")) => (key, vec![column.heading.complete(&cell.text)]),
                Use::Key(key @ ("power" | "gain" | "measured")) => (
                    key,
                    cell.text
                        .split(';')
                        .map(|part| {
                            self.figure(&Cell { text: part.trim().to_owned(), ..cell.clone() }, column, mark)
                        })
                        .collect(),
                ),
                Use::Key(key) => (key, vec![self.figure(cell, column, mark)]),

                _ => continue,
            };
            let values = values.into_iter().map(|value| (value, &cell.place));
            match entries.iter_mut().find(|(known, _)| *known == key) {
                _ if matches!(column.meaning, Some(Meaning::LowFrequency | Meaning::HighFrequency)) => {
                    edges.extend(values.map(|edge| (column.meaning == Some(Meaning::HighFrequency), edge)))
                }
                Some((_, list)) => list.extend(values),
                None => entries.push((key, values.collect())),
            }
        }
        edges.sort_by_key(|(is_high, _)| *is_high);
        if let Some((_, (_, place))) = edges.first() {
            let range = edges.iter().map(|(_, (edge, _))| edge.as_str()).collect::<Vec<_>>().join(" - ");
            entries.retain(|(key, _)| *key != "frequency");
            entries.push(("frequency", vec![(if edges.len() == 2 { range } else { range + " - " }, place)]));
        }
        let level = LEVELS.into_iter().find(|level| entries.iter().any(|(key, _)| key == level));
        entries.retain(|(key, _)| !LEVELS.contains(key) || Some(*key) == level);
        if level.is_none()
            && let Some(Spare { cell, .. }) = others.iter().find(|spare| spare.column.used == Use::CrossCheck)
        {
            self.reader.error(
                "missing-key",
                &cell.place,
                "this row has a power, but not in the column that is read",
                "fill in that column too",
            );
        }
        let values = |wanted: &str| {
            let own = entries.iter().filter(|(key, _)| *key == wanted).flat_map(|(_, values)| values);
            let own: Vec<&str> = own.map(|(value, _)| value.as_str()).collect();
            if own.is_empty() {
                self.radio.get(wanted).and_then(Node::text).into_iter().collect()
            } else {
                own
            }
        };
        for warning in cross_check::mismatches(&values, level, &others) {
            self.reader.report(warning);
        }
        let is_averaged = |column: &Column| {
            level.is_some_and(|level| column.used == Use::Key(level)) && column.heading.is_time_averaged()
        };
        if self.columns.iter().any(is_averaged) {
            entries.retain(|(key, _)| *key != "duty_cycle");
            entries.extend(
                self.radio.get("duty_cycle").map(|_| ("duty_cycle", vec![("100 %".to_owned(), place)])),
            );
        }
        let entry = |(key, values): (&str, Vec<(String, &Place)>)| {
            let place = values[0].1;
            let value = match &values[..] {
                [(only, _)] => text(only, place),
                _ if matches!(key, "name" | "antenna") => {
                    text(&values.iter().map(|(part, _)| part.as_str()).collect::<Vec<_>>().join(" "), place)
                }
                _ => Node {
                    value: Value::List(values.iter().map(|(value, place)| text(value, place)).collect()),
                    place: place.clone(),
                },
            };
            (text(key, place), value)
        };
        Node { value: Value::Map(entries.into_iter().map(entry).collect()), place: place.clone() }
    }
}
