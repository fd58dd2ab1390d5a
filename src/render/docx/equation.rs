//! TeX to a Word equation, by way of MathML.

use crate::diagnostic::Diagnostic;
use crate::markup::escape;
use crate::render::{bad_formula, mathml};
use roxmltree::Node;

pub fn convert(tex: &str) -> Result<String, Diagnostic> {
    let mathml = mathml::convert(tex, true)?;
    let document = roxmltree::Document::parse(&mathml).map_err(|error| bad_formula(tex, error))?;
    Ok(wrap("oMath", &element(document.root_element())))
}

fn wrap(tag: &str, content: &str) -> String {
    format!("<m:{tag}>{content}</m:{tag}>")
}

fn children<'a>(node: Node<'a, 'a>) -> Vec<Node<'a, 'a>> {
    node.children().filter(Node::is_element).collect()
}

fn text(node: Node) -> String {
    node.descendants().filter(Node::is_text).filter_map(|node| node.text()).collect()
}

fn run(text: &str, properties: &str) -> String {
    // MathML spells an italic word in the mathematical alphabet. Word slants plain letters itself.
    let plain: String = unicode_normalization::UnicodeNormalization::nfkc(text)
        .filter(|c| !matches!(c, '\u{2061}'..='\u{2064}' | '\u{FE00}'))
        .collect();
    format!(
        "<m:r>{properties}<w:rPr><w:rFonts w:ascii=\"Cambria Math\" w:hAnsi=\"Cambria Math\"/></w:rPr><m:t xml:space=\"preserve\">{}</m:t></m:r>",
        escape(&plain)
    )
}

fn is_operator(node: Node, among: &[&str]) -> bool {
    node.has_tag_name("mo") && among.contains(&text(node).as_str())
}

fn fenced(open: &str, close: &str, inside: &[Node]) -> String {
    let properties = format!("<m:begChr m:val=\"{open}\"/><m:endChr m:val=\"{close}\"/>");
    wrap("d", &(wrap("dPr", &properties) + &wrap("e", &sequence(inside))))
}

/// Elements side by side. Word wants brackets and sums to hold what they apply to.
fn sequence(nodes: &[Node]) -> String {
    let Some((&first, rest)) = nodes.split_first() else { return String::new() };
    if is_operator(first, &["(", "["]) {
        let mut depth = 1;
        let closes = |node: &Node| {
            depth += i32::from(is_operator(*node, &["(", "["])) - i32::from(is_operator(*node, &[")", "]"]));
            depth == 0
        };
        if let Some(end) = rest.iter().position(closes) {
            return fenced(&text(first), &text(rest[end]), &rest[..end]) + &sequence(&rest[end + 1..]);
        }
        // The closing bracket carries an exponent, which belongs to the whole bracket.
        let raised = |node: &Node| {
            node.has_tag_name("msup")
                && node.first_element_child().is_some_and(|base| is_operator(base, &[")"]))
        };
        if let Some((end, exponent)) =
            rest.iter().position(raised).and_then(|end| Some((end, rest[end].last_element_child()?)))
        {
            let power = wrap("e", &fenced("(", ")", &rest[..end])) + &wrap("sup", &element(exponent));
            return wrap("sSup", &power) + &sequence(&rest[end + 1..]);
        }
    }
    if is_operator(first, &["{"]) && rest.first().is_some_and(|next| next.has_tag_name("mtable")) {
        return fenced("{", "", &rest[..1]) + &sequence(&rest[1..]);
    }
    let parts = children(first);
    if let (Some(&sign), Some((&operand, after))) = (parts.first(), rest.split_first())
        && is_operator(sign, &["∑", "∏"])
        && !first.has_tag_name("mrow")
    {
        let limit = |index: usize| parts.get(index).map(|&limit| element(limit)).unwrap_or_default();
        let hidden = if parts.len() < 3 { "<m:supHide m:val=\"1\"/>" } else { "" };
        let properties = format!("<m:chr m:val=\"{}\"/><m:limLoc m:val=\"undOvr\"/>{hidden}", text(sign));
        let content = [
            wrap("naryPr", &properties),
            wrap("sub", &limit(1)),
            wrap("sup", &limit(2)),
            wrap("e", &element(operand)),
        ];
        return wrap("nary", &content.concat()) + &sequence(after);
    }
    element(first) + &sequence(rest)
}

fn element(node: Node) -> String {
    let parts = children(node);
    let arranged = |tag: &str, roles: &[&str]| {
        wrap(
            tag,
            &roles.iter().zip(&parts).map(|(role, &part)| wrap(role, &element(part))).collect::<String>(),
        )
    };
    match node.tag_name().name() {
        "mi" if text(node).is_ascii() && (text(node).len() > 1 || node.has_attribute("mathvariant")) => {
            run(&text(node), "<m:rPr><m:nor/></m:rPr>")
        }
        "mi" | "mn" | "mo" if text(node).is_empty() => String::new(),
        "mi" | "mn" | "mo" => run(&text(node), ""),
        "mtext" => run(&text(node), "<m:rPr><m:nor/></m:rPr>"),
        "mspace" => run(
            if node.attribute("width").is_some_and(|width| width.starts_with(['1', '2'])) {
                "        "
            } else {
                " "
            },
            "<m:rPr><m:nor/></m:rPr>",
        ),
        "mfrac" => arranged("f", &["num", "den"]),
        "msub" => arranged("sSub", &["e", "sub"]),
        "msup" => arranged("sSup", &["e", "sup"]),
        "msubsup" | "munderover" => arranged("sSubSup", &["e", "sub", "sup"]),
        "munder" => arranged("limLow", &["e", "lim"]),
        "mover" => arranged("limUpp", &["e", "lim"]),
        "msqrt" => wrap(
            "rad",
            &format!("<m:radPr><m:degHide m:val=\"1\"/></m:radPr><m:deg/>{}", wrap("e", &sequence(&parts))),
        ),
        "mroot" => wrap(
            "rad",
            &["deg", "e"]
                .iter()
                .zip(parts.iter().rev())
                .map(|(role, &part)| wrap(role, &element(part)))
                .collect::<String>(),
        ),
        "mtable" => {
            let count = parts.iter().map(|&row| children(row).len()).max().unwrap_or(1);
            let columns = format!(
                "<m:mPr><m:mcs><m:mc><m:mcPr><m:count m:val=\"{count}\"/><m:mcJc m:val=\"left\"/></m:mcPr></m:mc></m:mcs></m:mPr>"
            );
            wrap("m", &(columns + &sequence(&parts)))
        }
        "mtr" => wrap("mr", &sequence(&parts)),
        "mtd" => wrap("e", &sequence(&parts)),
        _ => sequence(&parts),
    }
}
