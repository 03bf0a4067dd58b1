//! A chain as a picture: the subsets as nested boxes, and beside each border the step across it.

use super::sheet::{Row, Sheet, Stage};

/// The width of a character of the 13-pixel monospace font, rounded up.
const CHARACTER: usize = 8;
const LINE: usize = 18;
const MARGIN: usize = 20;
/// From the top of a box to the top of the next.
const BAND: usize = 52;
/// From the side of a box to the side of the next.
const INSET: usize = 7;

/// The fill and the ink of successive stages.
const COLOURS: [(&str, &str); 4] = [
    ("#dbe9f7", "#1f5a96"),
    ("#fbe8d0", "#9a5200"),
    ("#dcefdc", "#25682a"),
    ("#eae0f4", "#643c91"),
];
const INK: &str = "#222222";
const BRANCH_INK: &str = "#b3261e";

/// Shapes, and the extent of those drawn so far.
#[derive(Default)]
struct Canvas {
    shapes: String,
    right: usize,
}

/// Where the boxes lie.
struct Frame {
    left: usize,
    right: usize,
    bottom: usize,
}

impl Sheet {
    /// Returns the picture as an SVG document.
    pub(crate) fn svg(&self) -> String {
        let mut subsets = vec![(format!("{}, order {}", self.group, self.order), 0)];
        for (place, stage) in self.stages.iter().enumerate() {
            subsets.extend(stage.rows.iter().map(|row| (subset(stage, row), place)));
        }
        let steps = subsets.len() - 1;
        let branches = self.rows().filter(|row| row.branch.is_some()).count();
        let left = MARGIN + branches * 2 * MARGIN;
        let widest = subsets
            .iter()
            .map(|(text, _)| width(text))
            .fold(0, usize::max);
        let frame = Frame {
            left,
            right: left + widest + 2 * INSET * steps + 3 * MARGIN,
            bottom: top(steps + 1) - LINE + INSET * steps,
        };

        let mut canvas = Canvas::default();
        canvas.text(MARGIN, MARGIN + 8, INK, &self.title());
        for (index, (text, stage)) in subsets.iter().enumerate() {
            canvas.subset(&frame, index, text, COLOURS[stage % COLOURS.len()]);
        }
        for (place, stage) in self.stages.iter().enumerate() {
            for row in &stage.rows {
                canvas.step(&frame, steps, row, COLOURS[place % COLOURS.len()].1);
            }
        }
        let margin = canvas.right + MARGIN;
        for (place, stage) in self.stages.iter().enumerate() {
            canvas.stage(margin, place, stage);
        }
        let mut footer: Vec<String> = Vec::new();
        for row in self.rows() {
            if let Some((states, to)) = row.branch {
                canvas.branch(&frame, footer.len(), row.number, to - 1);
                footer.push(format!("Dashed: {states} of the states skip to step {to}."));
            }
        }
        footer.extend(self.costs());
        for (line, text) in footer.iter().enumerate() {
            canvas.text(MARGIN, frame.bottom + MARGIN + 8 + line * LINE, INK, text);
        }
        let (width, height) = (
            canvas.right + MARGIN,
            frame.bottom + MARGIN + footer.len() * LINE,
        );
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" font-family=\"monospace\" font-size=\"13\">\n\
             <title>{}</title>\n\
             <rect width=\"{width}\" height=\"{height}\" fill=\"#ffffff\"/>\n{}</svg>\n",
            escape(&self.title()),
            canvas.shapes,
        )
    }
}

/// Describes the subset that `g` lies in after a step.
fn subset(stage: &Stage, row: &Row) -> String {
    let within = |subject: &str| match (&row.subgroup, row.size) {
        (Some((name, order)), _) => format!("{subject} in {name}, order {order}"),
        (None, Some(size)) => format!("g among {size} elements"),
        (None, None) => format!("{subject} passes the test"),
    };
    let is_last = stage
        .rows
        .last()
        .is_some_and(|last| last.number == row.number);
    match (&stage.class, is_last, stage.centraliser) {
        (Some(_), true, Some(order)) => format!("g in C(a), order {order}"),
        (Some(_), true, None) => "g in C(a)".into(),
        (Some(_), false, _) => within("a^g"),
        (None, true, _) => "g = 1".into(),
        (None, false, _) => within("g"),
    }
}

/// Returns the top of the box with this index. The whole group's is 0.
fn top(index: usize) -> usize {
    MARGIN + 24 + index * BAND
}

fn width(text: &str) -> usize {
    text.chars().count() * CHARACTER
}

fn escape(text: &str) -> String {
    let text = text.replace('&', "&amp;");
    text.replace('<', "&lt;").replace('>', "&gt;")
}

impl Canvas {
    fn text(&mut self, x: usize, y: usize, ink: &str, text: &str) {
        self.right = self.right.max(x + width(text));
        let text = escape(text);
        self.shapes += &format!("<text x=\"{x}\" y=\"{y}\" fill=\"{ink}\">{text}</text>\n");
    }

    fn stroke(&mut self, path: &str, ink: &str, style: &str) {
        self.shapes += &format!("<path d=\"{path}\" fill=\"none\" stroke=\"{ink}\" {style}/>\n");
    }

    fn fill(&mut self, path: &str, ink: &str) {
        self.shapes += &format!("<path d=\"{path}\" fill=\"{ink}\"/>\n");
    }

    fn subset(&mut self, frame: &Frame, index: usize, text: &str, (fill, ink): (&str, &str)) {
        let (x, y) = (frame.left + index * INSET, top(index));
        let width = frame.right - index * INSET - x;
        let height = frame.bottom - index * INSET - y;
        self.shapes += &format!(
            "<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" rx=\"8\" \
             fill=\"{fill}\" stroke=\"{ink}\"/>\n"
        );
        self.text(x + 12, y + 22, INK, text);
    }

    /// Draws an arrow across the top of the step's box, and describes the step beside it.
    fn step(&mut self, frame: &Frame, steps: usize, row: &Row, ink: &str) {
        let (x, y) = (frame.right - steps * INSET - MARGIN, top(row.number));
        self.stroke(&format!("M{x} {} v24", y - 16), ink, "stroke-width=\"2\"");
        self.fill(&format!("M{x} {} l-5 -9 h10 z", y + 16), ink);
        let column = frame.right + MARGIN;
        self.stroke(
            &format!("M{x} {y} H{}", column - 6),
            ink,
            "stroke-width=\"1\"",
        );
        let mut search = format!("{}. p = {}, {}", row.number, row.p, row.search);
        if let Some(mean) = row.multiplications {
            search += &format!(", {mean:.1} multiplications");
        }
        self.text(column, y - 4, ink, &search);
        self.text(column, y + LINE - 4, INK, &format!("test: {}", row.test));
    }

    /// Draws a bracket along the stage's steps.
    fn stage(&mut self, x: usize, place: usize, stage: &Stage) {
        let ink = COLOURS[place % COLOURS.len()].1;
        let y = top(stage.rows[0].number) - LINE;
        let height = (stage.rows.len() - 1) * BAND + 2 * LINE + 2;
        self.stroke(
            &format!("M{x} {y} h8 v{height} h-8"),
            ink,
            "stroke-width=\"2\"",
        );
        let middle = y + height / 2;
        self.text(x + MARGIN, middle - 4, ink, &format!("stage {}", place + 1));
        let subject = match &stage.class {
            Some(class) => format!("a: {class}"),
            None => "no a".into(),
        };
        self.text(x + MARGIN, middle + LINE - 4, ink, &subject);
    }

    /// Draws an arrow round the left of the boxes, from one to another.
    fn branch(&mut self, frame: &Frame, lane: usize, from: usize, to: usize) {
        let side = |index: usize| (frame.left + index * INSET, top(index) + LINE);
        let ((x, y), (end, level)) = (side(from), side(to));
        let path = format!("M{x} {y} H{} V{level} H{end}", MARGIN + lane * 2 * MARGIN);
        self.stroke(
            &path,
            BRANCH_INK,
            "stroke-width=\"2\" stroke-dasharray=\"6 4\"",
        );
        self.fill(&format!("M{} {level} l-10 -5 v10 z", end + 6), BRANCH_INK);
    }
}
