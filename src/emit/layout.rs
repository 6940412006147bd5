//! How JSON is laid out.

use std::str::FromStr;

use crate::{choice::Choice, document::Format};

/// Where JSON text breaks its lines.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Style {
    #[default]
    Expanded,
    Prettier,
    Compact,
    Jcs,
    /// Wherever the file has them.
    Keep,
}

impl Choice for Style {
    const NAMES: &'static [(&'static str, Self)] = &[
        ("expanded", Self::Expanded),
        ("prettier", Self::Prettier),
        ("compact", Self::Compact),
        ("jcs", Self::Jcs),
        ("keep", Self::Keep),
    ];
}

/// One level of indentation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Indent {
    Spaces(u8),
    Tab,
}

impl Default for Indent {
    fn default() -> Self {
        Self::Spaces(2)
    }
}

impl FromStr for Indent {
    type Err = &'static str;

    fn from_str(written: &str) -> Result<Self, Self::Err> {
        match written.parse() {
            Ok(spaces @ 0..=16) => Ok(Self::Spaces(spaces)),
            _ if written == "tab" => Ok(Self::Tab),
            _ => Err("use a number of spaces up to 16, or `tab`"),
        }
    }
}

/// The order in which the members of an object are written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum KeyOrder {
    #[default]
    Keep,
    Schema,
    Alpha,
}

impl Choice for KeyOrder {
    const NAMES: &'static [(&'static str, Self)] =
        &[("keep", Self::Keep), ("schema", Self::Schema), ("alpha", Self::Alpha)];
}

/// The line break that the user asks for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum LineEnding {
    #[default]
    Keep,
    Lf,
    Crlf,
}

impl Choice for LineEnding {
    const NAMES: &'static [(&'static str, Self)] =
        &[("keep", Self::Keep), ("lf", Self::Lf), ("crlf", Self::Crlf)];
}

/// Whether a file ends with a line break.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FinalNewline {
    Always,
    Never,
    Keep,
}

impl Choice for FinalNewline {
    const NAMES: &'static [(&'static str, Self)] =
        &[("always", Self::Always), ("never", Self::Never), ("keep", Self::Keep)];
}

impl FinalNewline {
    /// Ends a new text so, if `original` is what it replaces.
    pub fn apply(self, text: &mut String, original: &str, newline: &str) {
        let is_wanted =
            self == Self::Always || (self == Self::Keep && original.ends_with(['\r', '\n']));
        if !is_wanted {
            text.truncate(text.trim_end_matches(['\r', '\n']).len());
        } else if !text.is_empty() && !text.ends_with(['\r', '\n']) {
            text.push_str(newline);
        }
    }
}

/// What the command line or a config says about layout.
#[derive(Clone, Copy, Debug, Default)]
pub struct LayoutChoices {
    pub style: Option<Style>,
    pub indent: Option<Indent>,
    pub line_width: Option<u16>,
    pub key_order: Option<KeyOrder>,
    pub line_ending: Option<LineEnding>,
    pub final_newline: Option<FinalNewline>,
    /// Whether `fmt` rewrites no value.
    pub layout_only: Option<bool>,
}

impl LayoutChoices {
    /// These, and `weaker` where these say nothing.
    pub fn or(self, weaker: Self) -> Self {
        Self {
            style: self.style.or(weaker.style),
            indent: self.indent.or(weaker.indent),
            line_width: self.line_width.or(weaker.line_width),
            key_order: self.key_order.or(weaker.key_order),
            line_ending: self.line_ending.or(weaker.line_ending),
            final_newline: self.final_newline.or(weaker.final_newline),
            layout_only: self.layout_only.or(weaker.layout_only),
        }
    }

    pub fn is_kept(self) -> bool {
        self.style == Some(Style::Keep)
    }

    /// Whether `fmt` takes files of this format.
    pub fn takes(self, format: Format) -> bool {
        format.can_be_formatted() || self.is_kept()
    }

    pub fn rewrites_values_in(self, format: Format) -> bool {
        self.takes(format) && self.layout_only != Some(true)
    }

    /// The layout of a text that now is `original`. Its first line ending is the one to keep.
    pub fn for_text(self, original: &str) -> Layout {
        let has_crlf = || {
            memchr::memchr(b'\n', original.as_bytes())
                .is_some_and(|end| original[..end].ends_with('\r'))
        };
        Layout {
            style: self.style.unwrap_or_default(),
            indent: self.indent.unwrap_or_default(),
            line_width: self.line_width.map_or(80, usize::from),
            sorts_keys: self.key_order == Some(KeyOrder::Alpha),
            is_crlf: match self.line_ending.unwrap_or_default() {
                LineEnding::Keep => has_crlf(),
                chosen => chosen == LineEnding::Crlf,
            },
        }
    }
}

/// How one file is written, with every choice made.
#[derive(Clone, Copy, Debug, Default)]
pub struct Layout {
    pub style: Style,
    pub indent: Indent,
    pub line_width: usize,
    pub sorts_keys: bool,
    pub is_crlf: bool,
}

impl Layout {
    pub fn newline(&self) -> &'static str {
        if self.is_crlf { "\r\n" } else { "\n" }
    }

    /// Starts a line at this depth.
    #[inline]
    pub(super) fn break_line(&self, depth: usize, out: &mut String) {
        const SPACES: &str = "                                                                ";
        if self.is_crlf {
            out.push('\r');
        }
        out.push('\n');
        match self.indent {
            Indent::Spaces(width) if depth * usize::from(width) <= SPACES.len() => {
                out.push_str(&SPACES[..depth * usize::from(width)])
            }
            Indent::Spaces(width) => {
                out.extend(std::iter::repeat_n(' ', depth * usize::from(width)))
            }
            Indent::Tab => out.extend(std::iter::repeat_n('\t', depth)),
        }
    }
}
