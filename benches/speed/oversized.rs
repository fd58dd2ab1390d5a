//! The refusal of workbooks, pictures, Word files and PDFs that are past the limits.

#[path = "../../tests/suite/workbooks/oversized.rs"]
mod workbooks;

use crate::measure::{Bench, Target, show};
use flate2::{Compression, write::ZlibEncoder};
use std::io::Write;
use workbooks::{Oversized, WORKBOOKS, ods, xlsx, zipped};

/// 1 GB of spaces.
fn deflated() -> Vec<u8> {
    let (mut encoder, spaces) = (ZlibEncoder::new(Vec::new(), Compression::new(2)), vec![b' '; 1 << 20]);
    (0..1024).for_each(|_| encoder.write_all(&spaces).unwrap());
    encoder.finish().unwrap()
}

/// Makes an archive say that each part unpacks to 1,000 bytes.
fn understated(mut zip: Vec<u8>) -> Vec<u8> {
    let entries: Vec<usize> = (0..zip.len()).filter(|at| zip[*at..].starts_with(b"PK\x01\x02")).collect();
    entries.into_iter().for_each(|at| zip[at + 24..at + 28].copy_from_slice(&1000_u32.to_le_bytes()));
    zip
}

fn png(side: u32, chunks: &[(&[u8], &[u8])]) -> Vec<u8> {
    let header = [&side.to_be_bytes()[..], &side.to_be_bytes(), &[8, 2, 0, 0, 0]].concat();
    let mut png = b"\x89PNG\r\n\x1a\n".to_vec();
    for (kind, data) in [&[(&b"IHDR"[..], &header[..])], chunks, &[(b"IDAT", b""), (b"IEND", b"")]].concat() {
        let mut crc = flate2::Crc::new();
        crc.update(&[kind, data].concat());
        png.extend([&(data.len() as u32).to_be_bytes(), kind, data, &crc.sum().to_be_bytes()].concat());
    }
    png
}

fn jpeg(side: u16) -> Vec<u8> {
    let mut jpeg = Vec::new();
    image::RgbImage::new(8, 8).write_with_encoder(image::codecs::jpeg::JpegEncoder::new(&mut jpeg)).unwrap();
    let frame = jpeg.windows(2).position(|marker| marker == [0xFF, 0xC0]).unwrap();
    jpeg[frame + 5..frame + 9].copy_from_slice(&side.to_be_bytes().repeat(2));
    jpeg
}

fn docx(body: &str) -> Vec<u8> {
    zipped(&[("word/document.xml", &format!("<document><body>{body}</body></document>"))])
}

fn pdf(pages: i64, packed_content: Vec<u8>) -> Vec<u8> {
    use lopdf::{Document, Object, Stream, dictionary};
    let mut pdf = Document::with_version("1.4");
    let tree = pdf.new_object_id();
    let content = pdf.add_object(Stream::new(dictionary! {"Filter" => "FlateDecode"}, packed_content));
    let page = dictionary! {"Type" => "Page", "Parent" => tree, "Contents" => content};
    let kids: Vec<Object> = (0..pages).map(|_| pdf.add_object(page.clone()).into()).collect();
    pdf.set_object(tree, dictionary! {"Type" => "Pages", "Kids" => kids, "Count" => pages});
    let catalog = pdf.add_object(dictionary! {"Type" => "Catalog", "Pages" => tree});
    pdf.trailer.set("Root", catalog);
    let mut bytes = Vec::new();
    pdf.save_to(&mut bytes).unwrap();
    bytes
}

const OTHERS: [Oversized; 14] = [
    ("XLSX that unpacks to 100 MB", "xlsx", || xlsx(&" ".repeat(100 << 20), "", "")),
    ("XLSX that hides that it does", "xlsx", || understated(xlsx(&" ".repeat(100 << 20), "", ""))),
    ("XLSX of a million cells", "xlsx", || {
        xlsx(&format!("<row>{}</row>", "<c><v>1</v></c>".repeat(100)).repeat(10_000), "", "")
    }),
    ("ODS that unpacks to 100 MB", "ods", || ods(&" ".repeat(100 << 20))),
    ("PNG of 900 million pixels", "png", || png(30_000, &[])),
    ("PNG whose profile unpacks to 1 GB", "png", || {
        png(30_000, &[(b"iCCP", &[b"a\0\0", &deflated()[..]].concat())])
    }),
    ("JPEG of 256 million pixels", "jpg", || jpeg(16_000)),
    ("Word file that unpacks to 100 MB", "docx", || docx(&" ".repeat(100 << 20))),
    ("Word file of 10 million elements", "docx", || docx(&"<p/>".repeat(10_000_000))),
    ("Word file nested 100,000 deep", "docx", || docx(&"<p>".repeat(100_000))),
    ("Word file that merges 1 MB into 6,400 cells", "docx", || {
        let row = |merge, text: &str| {
            format!(
                "<tr><tc><tcPr><gridSpan val='64'/><vMerge val='{merge}'/></tcPr><p><t>{text}</t></p></tc></tr>"
            )
        };
        docx(&format!(
            "<tbl>{}{}</tbl>",
            row("restart", &"a".repeat(1 << 20)),
            row("continue", "").repeat(99)
        ))
    }),
    ("PDF over 128 MB", "pdf", || [&b"%PDF-1.4\n"[..], &vec![b' '; 129 << 20]].concat()),
    ("PDF of 20,000 pages", "pdf", || pdf(20_000, Vec::new())),
    ("PDF whose page unpacks to 1 GB", "pdf", || pdf(1, deflated())),
];

/// The peak memory of each is at least what making the largest file so far took.
pub fn refusals(bench: &Bench) {
    for (name, ending, make) in WORKBOOKS.into_iter().chain(OTHERS) {
        let file = format!("oversized.{ending}");
        bench.write(&file, make());
        let keys = match ending {
            "png" | "jpg" => {
                format!("lab: {{name: Example, logo: {file}}}\n{}", crate::measure::device(1, 0))
            }
            _ => format!("device: {{name: Example}}\nradios: [{{name: Radio, modes: {file}}}]"),
        };
        bench.write("naming.yaml", keys);
        let arguments =
            if matches!(ending, "docx" | "pdf") { &format!("audit {file}") } else { "check naming.yaml" };
        let cost = bench.run(3, bench.command(arguments), 2);
        show(name, cost.ms, "ms", Target::AtMost(1000.0));
        show("  peak memory", cost.peak_mb, "MB", Target::AtMost(500.0));
    }
}
