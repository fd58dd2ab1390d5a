//! Pictures, plots, and the bars of a chart, as drawings in a line of text.

use crate::markup::escape;
use crate::render::plot::{self, Label, Plot, Point, Stroke};
use crate::render::{INK, WARNING, hex, tint};
use crate::report::tree::{Align, Bar, Colour, Image};

/// The box that a picture in a line of text fits, in points.
pub const INLINE_BOUNDS: (f32, f32) = (110.0, 34.0);
const BAR_HEIGHT: f32 = 7.0;
/// The limit's line stands out above and below the bar.
const LINE: (f32, f32) = (0.8, 11.0);

/// Numbers the drawings of a file, and collects the pictures of the part being written.
pub struct Drawings {
    last_number: usize,
    pictures: Vec<(usize, Image)>,
}

fn emu(points: f32) -> u32 {
    (points * 12_700.0).round() as u32
}

fn extent((width, height): (f32, f32)) -> String {
    format!("cx=\"{}\" cy=\"{}\"", emu(width), emu(height))
}

fn solid(colour: Colour) -> String {
    format!("<a:solidFill><a:srgbClr val=\"{}\"/></a:solidFill>", hex(colour))
}

/// A rectangle that is centred on the height of the limit's line.
fn rectangle(x: f32, size: (f32, f32), fill: &str) -> String {
    format!(
        "<wps:wsp><wps:cNvSpPr/><wps:spPr><a:xfrm><a:off x=\"{}\" y=\"{}\"/><a:ext {}/></a:xfrm>\
         <a:prstGeom prst=\"rect\"><a:avLst/></a:prstGeom>{fill}<a:ln><a:noFill/></a:ln></wps:spPr><wps:bodyPr/></wps:wsp>",
        emu(x),
        emu((LINE.1 - size.1) / 2.0),
        extent(size)
    )
}

const UNSEEN: &str = "<a:noFill/><a:ln><a:noFill/></a:ln>";

fn shape(corner: Point, size: (f32, f32), flip: &str, outline: &str, paint: &str, body: &str) -> String {
    format!(
        "<wps:wsp><wps:cNvSpPr/><wps:spPr><a:xfrm{flip}><a:off x=\"{}\" y=\"{}\"/><a:ext {}/></a:xfrm>\
         <a:prstGeom prst=\"{outline}\"><a:avLst/></a:prstGeom>{paint}</wps:spPr>{body}</wps:wsp>",
        emu(corner.0),
        emu(corner.1),
        extent(size)
    )
}

fn stroke(stroke: &Stroke) -> String {
    let [(x0, y0), (x1, y1)] = stroke.ends;
    let flip = if (x1 - x0) * (y1 - y0) < 0.0 { " flipV=\"1\"" } else { "" };
    let paint = format!("<a:ln w=\"{}\">{}</a:ln>", emu(stroke.width), solid(stroke.colour));
    shape((x0.min(x1), y0.min(y1)), ((x1 - x0).abs(), (y1 - y0).abs()), flip, "line", &paint, "<wps:bodyPr/>")
}

fn label(label: &Label) -> String {
    let align = match label.align {
        Align::Left => "left",
        Align::Centre => "center",
        Align::Right => "right",
    };
    let body = format!(
        "<wps:txbx><w:txbxContent><w:p><w:pPr><w:spacing w:before=\"0\" w:after=\"0\" w:line=\"{}\" w:lineRule=\"exact\"/>\
         <w:jc w:val=\"{align}\"/></w:pPr><w:r><w:rPr><w:sz w:val=\"{}\"/></w:rPr><w:t>{}</w:t></w:r></w:p>\
         </w:txbxContent></wps:txbx><wps:bodyPr lIns=\"0\" tIns=\"0\" rIns=\"0\" bIns=\"0\"/>",
        (plot::LABEL_HEIGHT - 1.0) * 20.0,
        plot::TYPE_SIZE * 2.0,
        escape(&label.text)
    );
    shape(label.corner, (label.width, plot::LABEL_HEIGHT), "", "rect", UNSEEN, &body)
}

impl Drawings {
    pub fn numbered_after(last_number: usize) -> Self {
        Self { last_number, pictures: Vec::new() }
    }

    pub fn take_pictures(&mut self) -> Vec<(usize, Image)> {
        std::mem::take(&mut self.pictures)
    }

    fn inline(&mut self, name: &str, size: (f32, f32), uri: &str, graphic: &str) -> String {
        self.last_number += 1;
        format!(
            "<w:drawing><wp:inline distT=\"0\" distB=\"0\" distL=\"0\" distR=\"0\"><wp:extent {}/>\
             <wp:docPr id=\"{id}\" name=\"{name} {id}\"/><a:graphic><a:graphicData uri=\"{uri}\">{graphic}\
             </a:graphicData></a:graphic></wp:inline></w:drawing>",
            extent(size),
            id = self.last_number
        )
    }

    /// The content of a run that shows `image` as large as fits `bounds`.
    pub fn picture(&mut self, image: &Image, bounds: (f32, f32)) -> String {
        let (id, size) = (self.last_number + 1, image.fitted(bounds.0, bounds.1));
        self.pictures.push((id, image.clone()));
        let graphic = format!(
            "<pic:pic><pic:nvPicPr><pic:cNvPr id=\"{id}\" name=\"Picture {id}\"/><pic:cNvPicPr/></pic:nvPicPr>\
             <pic:blipFill><a:blip r:embed=\"image{id}\"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill>\
             <pic:spPr><a:xfrm><a:off x=\"0\" y=\"0\"/><a:ext {}/></a:xfrm>\
             <a:prstGeom prst=\"rect\"><a:avLst/></a:prstGeom></pic:spPr></pic:pic>",
            extent(size)
        );
        self.inline("Picture", size, "http://schemas.openxmlformats.org/drawingml/2006/picture", &graphic)
    }

    /// The content of a run that shows `bar` against a line at `limit`, on a scale of `width` points.
    pub fn bar(&mut self, bar: &Bar, limit: f32, width: f32, accent: Colour) -> String {
        let span = width - LINE.0;
        // Hatched, so that a bar over the limit shows in greyscale too.
        let hatched = format!(
            "<a:pattFill prst=\"wdUpDiag\"><a:fgClr><a:srgbClr val=\"ffffff\"/></a:fgClr>\
             <a:bgClr><a:srgbClr val=\"{}\"/></a:bgClr></a:pattFill>",
            hex(WARNING)
        );
        let fill = if bar.over { hatched } else { solid(accent) };
        let shapes = [
            rectangle(0.0, (limit * span, BAR_HEIGHT), &solid(tint(accent, 9))),
            rectangle(0.0, ((bar.length * span).max(0.6), BAR_HEIGHT), &fill),
            rectangle(limit * span, LINE, &solid(INK)),
        ];
        // A group is stretched to its extent, so that is no wider than its shapes.
        let size = ((limit * span + LINE.0).max(bar.length * span), LINE.1);
        self.group("Bar", size, &shapes.concat())
    }

    /// The content of a run that shows `plot`, which is `width` points wide.
    pub fn plot(&mut self, plot: &Plot, width: f32) -> String {
        // A group is stretched to its extent, so an unseen shape fills that.
        let canvas = shape((0.0, 0.0), (width, plot::HEIGHT), "", "rect", UNSEEN, "<wps:bodyPr/>");
        let shapes = plot.strokes.iter().map(stroke).chain(plot.labels.iter().map(label));
        self.group("Plot", (width, plot::HEIGHT), &(canvas + &shapes.collect::<String>()))
    }

    fn group(&mut self, name: &str, size: (f32, f32), shapes: &str) -> String {
        let group = format!(
            "<wpg:wgp><wpg:cNvGrpSpPr/><wpg:grpSpPr><a:xfrm><a:off x=\"0\" y=\"0\"/><a:ext {0}/>\
             <a:chOff x=\"0\" y=\"0\"/><a:chExt {0}/></a:xfrm></wpg:grpSpPr>{1}</wpg:wgp>",
            extent(size),
            shapes
        );
        let uri = "http://schemas.microsoft.com/office/word/2010/wordprocessingGroup";
        let drawing = self.inline(name, size, uri, &group);
        format!(
            "<mc:AlternateContent><mc:Choice Requires=\"wpg\">{drawing}</mc:Choice></mc:AlternateContent>"
        )
    }
}
