//! A PDF's pages as one run of prose and tables, whatever page breaks fall in them.

use super::aligned;
use super::outline::union;
use super::page::{Layer, Page, body_size};
use super::row::Row;
use super::ruled::{self, Table};
use super::running::Running;
use super::word::{Word, joined, mark_gaps};
use super::{Block, Document};

struct Flow {
    document: Document,
    /// The latest ruled table, which may yet go on.
    table: Option<Table>,
    /// The lines since then.
    loose: Vec<Row>,
    body_size: f32,
    body_is_bold: bool,
}

pub fn document(mut pages: Vec<Page>) -> Document {
    let words = || pages.iter().flat_map(Page::words);
    let mut flow = Flow {
        document: Document { has_pages: true, ..Document::default() },
        table: None,
        loose: Vec::new(),
        body_size: body_size(words()),
        body_is_bold: 4 * words().filter(|word| word.is_bold).count() > 3 * words().count(),
    };
    let running = Running::new(&pages);
    for (index, page) in pages.iter_mut().enumerate() {
        for mut layer in std::mem::take(&mut page.layers) {
            flow.number_lines(&mut layer, index as u32 + 1);
            flow.add(&layer, &running.lines(&layer, index));
        }
        if !page.unread.is_empty() {
            flow.flush();
            flow.document.unread.append(&mut page.unread);
        }
    }
    flow.flush();
    flow.document
}

impl Flow {
    fn number_lines(&mut self, layer: &mut Layer, page: u32) {
        let before =
            self.document.lines.last().filter(|line| line.page == Some(page)).map_or(0, |line| line.number);
        for (line, number) in layer.lines.iter().zip(before as usize + 1..) {
            let words = &mut layer.words[line.clone()];
            let text: String =
                words.iter().flat_map(|word| [if word.apart { "   " } else { " " }, &word.text]).collect();
            let index = self.document.add_line(Some(page), number, text.trim_start());
            let boxes = words.iter().filter_map(|word| Some(word.outline?.part(0.0, 1.0)));
            self.document.lines[index].edges = boxes.reduce(union);
            words.iter_mut().for_each(|word| word.line = index);
        }
    }

    fn flush(&mut self) {
        self.document.blocks.extend(self.table.take().map(|table| Block::Table(table.grid())));
        aligned::arrange(std::mem::take(&mut self.loose), &mut self.document);
    }

    fn is_heading(&self, words: &[Word]) -> bool {
        let stands_out =
            |word: &Word| word.is_bold && !self.body_is_bold || word.size > 1.18 * self.body_size;
        words.len() <= 12
            && words.iter().all(stands_out)
            && words.iter().any(|word| word.text.contains(char::is_alphabetic))
            && !words.iter().any(|word| word.text.contains(['=', '<', '≤']))
    }

    fn add_table(&mut self, table: Table, layer: &Layer, opens_page: bool) {
        let says_continued = |row: &Row| {
            let text = joined(&row.words).to_lowercase();
            row.words.len() < 14
                && ["continued", "cont.", "cont'd", "cont’d"].iter().any(|word| text.contains(word))
        };
        let table = match self.table.as_mut().filter(|_| opens_page && self.loose.iter().all(says_continued))
        {
            Some(earlier) => earlier.extend(table, &layer.rules),
            None => Some(table),
        };
        match table {
            Some(table) => {
                self.flush();
                self.table = Some(table);
            }
            None => self.loose.clear(),
        }
    }

    /// `running` says which of the layer's lines are headers and footers.
    fn add(&mut self, layer: &Layer, running: &[bool]) {
        let first_line = layer.words.first().map_or(0, |word| word.line);
        let is_running = |word: usize| running[layer.words[word].line - first_line];
        let (mut tables, mut table_of) = (Vec::new(), vec![None; layer.words.len()]);
        for (mut table, words) in
            ruled::tables(&layer.words, &layer.rules).into_iter().filter(|(table, _)| !table.is_layout())
        {
            words.iter().for_each(|&word| table_of[word] = Some(tables.len()));
            table.drop_running(|word| running[word.line - first_line]);
            tables.push((!words.into_iter().all(is_running)).then_some(table));
        }
        let (mut opens_page, mut above) = (true, None);
        for (line, &is_running) in layer.lines.iter().zip(running) {
            for table in line.clone().filter_map(|word| tables[table_of[word]?].take()) {
                self.add_table(table, layer, std::mem::take(&mut opens_page));
            }
            let loose = line.clone().filter(|&word| table_of[word].is_none());
            let mut words: Vec<Word> = loose.map(|word| layer.words[word].clone()).collect();
            mark_gaps(&mut words);
            let Some(first) = words.first().filter(|_| !is_running) else { continue };
            let above = above.replace(first.baseline);
            // An underline lies closer to the line above than a rule does.
            let rule =
                |above: f32| layer.rules.between(above + 0.2 * first.size, first.baseline - 0.5 * first.size);
            self.loose.push(Row {
                line: first.line,
                is_heading: self.is_heading(&words),
                drop: Some(above.map_or(f32::INFINITY, |above| (first.baseline - above) / first.size)),
                rule_above: above.and_then(rule),
                words,
            });
        }
    }
}
