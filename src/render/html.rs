//! One self-contained HTML file, with MathML and no script.

use super::{INK, WARNING, hex, mathml, plot, tint};
use crate::diagnostic::Diagnostic;
use crate::markup::escape;
use crate::report::tree::{Align, Block, Document, Inline, Script, Style, Table, plain_text};
use std::fmt::Write;

const STYLE: &str = include_str!("report.css");
/// From this many columns a table is printed in smaller type.
const WIDE_TABLE: usize = 10;

pub fn render(document: &Document) -> Result<String, Diagnostic> {
    let setup = &document.setup;
    let logo = setup.logo.as_ref().map(|logo| format!("<img src=\"{}\" alt=\"\">", logo.data_uri()));
    let page_label: String = setup.header_right.replace('\n', " · ").chars().map(css_character).collect();
    let mut out = format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta name=\"generator\" content=\"{}\">\n<title>{}</title>\n<style>\n\
         :root {{ --accent: #{}; --tint: #{}; }}\n\
         @page {{ size: {}pt {}pt; margin: 18mm 16mm; font: 8pt sans-serif; @top-right {{ content: \"{page_label}\"; }}\n  \
         @bottom-right {{ content: \"Page \" counter(page) \" of \" counter(pages); }} }}\n{STYLE}</style>\n</head>\n<body>\n\
         <header>{}<span>{}</span>{}<span class=\"id\">{}</span></header>\n<main>\n",
        escape(&setup.producer),
        escape(&setup.title),
        hex(setup.accent),
        hex(tint(setup.accent, 9)),
        setup.paper.0,
        setup.paper.1,
        logo.unwrap_or_default(),
        escape(&setup.header_left),
        if setup.draft { "<span class=\"draft\">DRAFT</span>" } else { "" },
        escape(&setup.header_right),
    );
    blocks(&document.blocks, &mut out)?;
    out.push_str("</main>\n");
    if !setup.footer.is_empty() {
        let _ = writeln!(out, "<footer>{}</footer>", escape(&setup.footer));
    }
    Ok(out + "</body>\n</html>\n")
}

fn css_character(c: char) -> String {
    if c.is_alphanumeric() || " -.:·".contains(c) {
        c.to_string()
    } else {
        format!("\\{:06x}", u32::from(c))
    }
}

fn blocks(list: &[Block], out: &mut String) -> Result<(), Diagnostic> {
    for block in list {
        let html = match block {
            Block::Heading(heading) => {
                format!(
                    "<h{0} id=\"s{1}\">{2}</h{0}>",
                    heading.level,
                    heading.anchor,
                    inlines(&heading.text)?
                )
            }
            Block::Paragraph(text) => format!("<p>{}</p>", inlines(text)?),
            Block::Centred(text) => format!("<p class=\"centre\">{}</p>", inlines(text)?),
            Block::List { start, items } => {
                out.push_str(&start.map_or("<ul>\n".to_owned(), |start| format!("<ol start=\"{start}\">\n")));
                for item in items {
                    enclosed("<li>", item, "</li>\n", out)?;
                }
                (if start.is_some() { "</ol>" } else { "</ul>" }).to_owned()
            }
            Block::Table(content) => caption(content)? + &table(content)?,
            Block::Chart(content) => caption(content)? + &chart(content)?,
            Block::Plot(content) => caption(content)? + &plot(content),
            Block::Math(tex) => format!("<div class=\"scroll\">{}</div>", mathml::convert(tex, true)?),
            Block::Callout { warning, blocks } => enclosed(
                if *warning { "<blockquote class=\"warning\">" } else { "<blockquote>" },
                blocks,
                "</blockquote>",
                out,
            )?,
            Block::Figure { image, caption } => format!(
                "<figure><img src=\"{}\" alt=\"{}\"><figcaption>{}</figcaption></figure>",
                image.data_uri(),
                escape(plain_text(caption).trim()),
                inlines(caption)?
            ),
            Block::Cover(blocks) => enclosed("<section class=\"cover\">\n", blocks, "</section>", out)?,
            Block::Contents(headings) => {
                let links = headings.iter().map(|heading| {
                    format!(
                        "<a class=\"level-{}\" href=\"#s{}\">{}</a>\n",
                        heading.level,
                        heading.anchor,
                        escape(&plain_text(&heading.text))
                    )
                });
                format!("<nav>\n{}</nav>", links.collect::<String>())
            }
            Block::Rule => "<hr>".to_owned(),
            Block::PageBreak => "<div class=\"pagebreak\"></div>".to_owned(),
        };
        out.extend([&html, "\n"]);
    }
    Ok(())
}

/// Writes straight to `out`, and leaves nothing for the caller to add.
fn enclosed(open: &str, inner: &[Block], close: &str, out: &mut String) -> Result<String, Diagnostic> {
    out.push_str(open);
    blocks(inner, out)?;
    out.truncate(out.trim_end().len());
    out.push_str(close);
    Ok(String::new())
}

fn caption(table: &Table) -> Result<String, Diagnostic> {
    Ok(if table.caption.is_empty() {
        String::new()
    } else {
        format!("<p class=\"caption\">{}</p>\n", inlines(&table.caption)?)
    })
}

fn table(table: &Table) -> Result<String, Diagnostic> {
    let row = |cells: &[Vec<Inline>], is_header: bool| -> Result<String, Diagnostic> {
        if !is_header && table.is_group_row(cells) {
            let (span, name) = (table.alignments.len(), inlines(&cells[0])?);
            return Ok(format!("<tr class=\"group\"><td colspan=\"{span}\">{name}</td></tr>\n"));
        }
        let mut out = "<tr>".to_owned();
        for (column, (cell, align)) in cells.iter().zip(&table.alignments).enumerate() {
            let (tag, scope) = match (is_header, table.header.is_empty() && column == 0) {
                (true, _) => ("th", " scope=\"col\""),
                (_, true) => ("th", " scope=\"row\""),
                _ => ("td", ""),
            };
            let class = match align {
                Align::Left => "",
                Align::Centre => " class=\"centre\"",
                Align::Right => " class=\"right\"",
            };
            out.extend(["<", tag, scope, class, ">", &inlines(cell)?, "</", tag, ">"]);
        }
        Ok(out + "</tr>\n")
    };
    let class = if table.alignments.len() >= WIDE_TABLE { " class=\"wide\"" } else { "" };
    let head = if table.header.is_empty() {
        String::new()
    } else {
        format!("<thead>{}</thead>", row(&table.header, true)?)
    };
    let body: String = table.rows.iter().map(|cells| row(cells, false)).collect::<Result<_, _>>()?;
    Ok(format!("<div class=\"scroll\"><table{class}>{head}<tbody>\n{body}</tbody></table></div>"))
}

fn chart(table: &Table) -> Result<String, Diagnostic> {
    let (bars, limit) = table.bars();
    let (limit, ink, warning) = (limit * 100.0, hex(INK), hex(WARNING));
    let mut out = format!(
        "<div class=\"chart\">\n<span></span><svg aria-hidden=\"true\"><pattern id=\"hatch\" width=\"5\" height=\"5\" \
         patternUnits=\"userSpaceOnUse\" patternTransform=\"rotate(45)\"><rect width=\"3\" height=\"5\" fill=\"#{warning}\"/></pattern>\
         <text x=\"{limit:.2}%\" y=\"75%\" text-anchor=\"middle\">Limit</text></svg><span></span>\n"
    );
    for bar in bars {
        let fill = if bar.over { "url(#hatch)" } else { "var(--accent)" };
        let text =
            if bar.over { format!("<strong>{}</strong>", escape(&bar.text)) } else { escape(&bar.text) };
        let _ = writeln!(
            out,
            "<span>{}</span><svg aria-hidden=\"true\"><rect y=\"22%\" width=\"{limit:.2}%\" height=\"56%\" fill=\"var(--tint)\"/>\
             <rect y=\"22%\" width=\"{:.2}%\" height=\"56%\" fill=\"{fill}\"/>\
             <line x1=\"{limit:.2}%\" x2=\"{limit:.2}%\" y2=\"100%\" stroke=\"#{ink}\"/></svg><span class=\"right\">{text}</span>",
            inlines(bar.label)?,
            (bar.length * 100.0).max(0.2),
        );
    }
    Ok(out + "</div>")
}

fn plot(table: &Table) -> String {
    const WIDTH: f32 = 480.0;
    // Black stands for the accent, which the style sheet holds.
    const ACCENT: [u8; 3] = [0; 3];
    let drawn = plot::Plot::new(table, WIDTH, ACCENT);
    let mut out = format!(
        "<svg viewBox=\"0 0 {WIDTH} {}\" font-size=\"{}\" role=\"img\" aria-label=\"{}\" style=\"width: 100%\">\n",
        plot::HEIGHT,
        plot::TYPE_SIZE,
        escape(&plain_text(&table.caption))
    );
    for alike in drawn.strokes.chunk_by(|a, b| (a.colour, a.width) == (b.colour, b.width)) {
        let segments = alike.iter().map(|stroke| stroke.ends);
        let path: String =
            segments.map(|[(x0, y0), (x1, y1)]| format!("M{x0:.1} {y0:.1}L{x1:.1} {y1:.1}")).collect();
        let (colour, width) = (alike[0].colour, alike[0].width);
        let colour = if colour == ACCENT { "var(--accent)".to_owned() } else { format!("#{}", hex(colour)) };
        let _ = writeln!(out, "<path d=\"{path}\" stroke=\"{colour}\" stroke-width=\"{width}\"/>");
    }
    for label in &drawn.labels {
        let (anchor, share) = match label.align {
            Align::Left => ("start", 0.0),
            Align::Centre => ("middle", 0.5),
            Align::Right => ("end", 1.0),
        };
        let (x, y) = (label.corner.0 + label.width * share, label.corner.1 + plot::TYPE_SIZE);
        let _ = writeln!(
            out,
            "<text x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"{anchor}\">{}</text>",
            escape(&label.text)
        );
    }
    out + "</svg>"
}

fn inlines(list: &[Inline]) -> Result<String, Diagnostic> {
    if let [Inline::Text(text, style)] = list
        && *style == Style::default()
    {
        return Ok(escape(text));
    }
    let mut out = String::new();
    for inline in list {
        match inline {
            Inline::Text(text, style) => {
                let tags = [
                    (style.bold, "strong"),
                    (style.italic, "em"),
                    (style.script == Script::Sub, "sub"),
                    (style.script == Script::Super, "sup"),
                ];
                let wrap = |text, (_, tag): (bool, &str)| format!("<{tag}>{text}</{tag}>");
                out.push_str(&tags.into_iter().filter(|(on, _)| *on).fold(escape(text), wrap));
            }
            Inline::Math(tex) => out.push_str(&mathml::convert(tex, false)?),
            Inline::Image(image) => {
                out.push_str(&format!("<img src=\"{}\" alt=\"Signature\">", image.data_uri()))
            }
            Inline::Break => out.push_str("<br>"),
        }
    }
    Ok(out)
}
