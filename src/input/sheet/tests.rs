use super::*;
use crate::diagnostic::SourceText;
use std::sync::Arc;

const WORKBOOKS: [(&str, &[u8]); 3] = [
    ("xlsx", include_bytes!("../../../tests/suite/workbooks/powers.xlsx")),
    ("xls", include_bytes!("../../../tests/suite/workbooks/powers.xls")),
    ("ods", include_bytes!("../../../tests/suite/workbooks/powers.ods")),
];

/// Each row as one text. `<` and `^` mark merged parts, `?` what is hidden, and `~` what is struck out.
fn drawn(sheet: &Sheet) -> Vec<String> {
    let cell = |cell: &Cell| {
        let merged = match cell.merged {
            Merged::No => "",
            Merged::Left => "<",
            Merged::Above => "^",
        };
        let concealed = cell.concealed.map_or("", |how| if how == Concealment::Hidden { "?" } else { "~" });
        format!("{merged}{concealed}{}", cell.text)
    };
    sheet.rows.iter().map(|row| row.iter().map(cell).collect::<Vec<_>>().join("|")).collect()
}

#[test]
fn every_format_gives_the_same_cells() {
    for (kind, bytes) in WORKBOOKS {
        assert!(is_workbook(bytes));
        let (names, sheets) = workbook(kind, bytes, &|_, _, _| true).unwrap();
        assert_eq!(names, ["Powers", "Notes"]);
        assert_eq!((sheets[0].is_hidden, sheets[1].is_hidden), (false, true), "{kind}");
        assert_eq!(
            drawn(&sheets[0])[1..],
            ["GFSK|2402|4.25 dBm|±1.5|50 %", "^GFSK|2480|6 dBm|±1.5|50 %"],
            "{kind}"
        );
        let unworked = if kind == "xls" { "=FORMULA" } else { "=SQRT(4)" };
        let wide = format!("{unworked}|?|wide & tall|<wide & tall");
        let notes = ["~old|?unseen|17¹|~17 18", "", "?folded", &wide, "-3|?|^wide & tall|^wide & tall"];
        assert_eq!(drawn(&sheets[1]), notes, "{kind}");
        let commented = &sheets[1].rows[3][2];
        assert_eq!(commented.place.cell(), Some("Notes!C5"));
        // The writer of the XLS file has no comments.
        assert_eq!(commented.comment.as_deref(), (kind != "xls").then_some("plus 2 dB"));
    }
}

#[test]
fn only_wanted_sheets_are_read() {
    for (kind, bytes) in WORKBOOKS {
        let (names, sheets) =
            workbook(kind, bytes, &|_, number, is_visible| number == 2 && !is_visible).unwrap();
        assert_eq!((names.len(), sheets.len(), sheets[0].name.as_deref()), (2, 1, Some("Notes")));
    }
}

#[test]
fn a_changed_byte_never_panics() {
    for (_, bytes) in WORKBOOKS {
        for at in (0..bytes.len()).step_by(23) {
            let mut changed = bytes.to_vec();
            changed[at] ^= 0xA5;
            let mut book = Book::new(&|_, _, _| true);
            if read(&changed, &mut book).is_ok() {
                assert!(book.into_sheets("changed").1.len() <= 2);
            }
        }
    }
}

#[test]
fn a_run_of_empty_lines_is_one_empty_row() {
    for end in ["\n", "\r\n"] {
        let text = "\na,b\n1,2\n\n\n,\nc\n\n,d\n,\n".replace('\n', end);
        let sheet = delimited(&Arc::new(SourceText { name: "t.csv".into(), text }), b',').unwrap();
        assert_eq!(drawn(&sheet), ["a|b", "1|2", "", "c", "", "|d"]);
        assert_eq!(sheet.rows[5][1].place.line(), 9);
    }
}
