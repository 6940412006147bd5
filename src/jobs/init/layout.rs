//! The layout that the JSON files of a tree already have.

use crate::{
    analysis::Chunk,
    choice::Choice,
    document::{self, Format},
    emit::{self, Comments, Indent, LayoutChoices, Style},
    workspace::{Input, Workspace},
};

const MOST_SAMPLES: usize = 400;
const STYLES: [(Style, u16); 5] = [
    (Style::Expanded, 80),
    (Style::Prettier, 80),
    (Style::Prettier, 100),
    (Style::Prettier, 120),
    (Style::Compact, 80),
];

/// How one file is laid out.
struct Sample {
    /// Absent if no line is indented.
    indent: Option<Indent>,
    /// For each of [`STYLES`], whether it would leave the file as it is.
    fits: [bool; STYLES.len()],
    has_final_newline: bool,
}

/// The lines of `[format]` under which `fmt` changes next to nothing.
pub fn of(workspace: &Workspace, inputs: &[Input]) -> Vec<String> {
    let is_json =
        |input: &&Input| matches!(workspace.format_of(input), Format::Json | Format::Jsonc);
    let step = inputs.iter().filter(is_json).count().div_ceil(MOST_SAMPLES).max(1);
    let chosen: Vec<Input> = inputs.iter().filter(is_json).step_by(step).cloned().collect();
    let samples = workspace.map(&chosen, |_, input| {
        workspace.read_alone(input, |chunk| sample(&chunk)).ok().flatten()
    });
    let samples: Vec<Sample> = samples.into_iter().flatten().collect();
    let mut indents: Vec<Indent> = samples.iter().filter_map(|sample| sample.indent).collect();
    indents.dedup();
    let fitting = |indent: Indent, style: usize| {
        samples
            .iter()
            .filter(|own| own.fits[style] && own.indent.is_none_or(|own| own == indent))
            .count()
    };
    let choices = [Indent::default()]
        .into_iter()
        .chain(indents)
        .flat_map(|indent| (0..STYLES.len()).map(move |style| (indent, style)));
    let best = choices.rev().max_by_key(|&(indent, style)| fitting(indent, style));
    let Some((indent, style)) =
        best.filter(|&(indent, style)| fitting(indent, style) * 20 >= samples.len() * 19)
    else {
        return vec![r#"style = "keep"    # the files differ; "expanded" or "prettier" would lay all out alike"#.to_owned()];
    };
    let (style, width) = STYLES[style];
    let mut lines = vec![format!("style = \"{}\"", style.name())];
    match indent {
        _ if style == Style::Compact => {}
        Indent::Tab => lines.push(r#"indent = "tab""#.to_owned()),
        Indent::Spaces(spaces) => lines.push(format!("indent = {spaces}")),
    }
    if style == Style::Prettier {
        lines.push(format!("line-width = {width}"));
    }
    match samples.iter().filter(|sample| sample.has_final_newline).count() {
        all if all == samples.len() => {}
        0 => lines.push(r#"final-newline = "never""#.to_owned()),
        _ => lines.push(r#"final-newline = "keep""#.to_owned()),
    }
    lines
}

fn sample(chunk: &Chunk<'_>) -> Option<Sample> {
    let (text, document) = (chunk.text, document::read(chunk.text, chunk.format).ok()?);
    let indent =
        text.lines().find(|line| line.starts_with([' ', '\t'])).and_then(|line| {
            match line.starts_with('\t') {
                true => Some(Indent::Tab),
                false => (line.len() - line.trim_start_matches(' ').len()).to_string().parse().ok(),
            }
        });
    let comments = Comments::of(&document, document.root(), &[]);
    let fits = STYLES.map(|(style, width)| {
        let choices = LayoutChoices {
            style: Some(style),
            indent,
            line_width: Some(width),
            ..LayoutChoices::default()
        };
        let mut written = String::new();
        emit::json::write(document.root(), &choices.for_text(text), &comments, &mut written);
        written.trim_end_matches(['\r', '\n'])
            == text.strip_suffix('\n').unwrap_or(text).trim_end_matches('\r')
    });
    Some(Sample { indent, fits, has_final_newline: text.ends_with('\n') })
}
