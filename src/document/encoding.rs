//! Bytes to text. What a file marks (a byte-order mark, the zero bytes of UTF-16 and UTF-32) is
//! followed; a code page is never guessed.

use std::{borrow::Cow, str::FromStr};

use encoding_rs::{DecoderResult, UTF_8, UTF_16BE, UTF_16LE};

use crate::diagnostic::{Code, Finding, Severity, Span, wording};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    /// An encoding of the WHATWG standard: UTF-8, UTF-16 or a legacy one.
    Web(&'static encoding_rs::Encoding),
    Utf32Le,
    Utf32Be,
}

impl FromStr for Encoding {
    type Err = String;

    fn from_str(label: &str) -> Result<Self, String> {
        match label.to_ascii_lowercase().as_str() {
            "utf-32" | "utf-32le" => Ok(Self::Utf32Le),
            "utf-32be" => Ok(Self::Utf32Be),
            "latin-1" => "latin1".parse(),
            _ => encoding_rs::Encoding::for_label_no_replacement(label.as_bytes())
                .map(Self::Web)
                .ok_or_else(|| {
                    let label = wording::name(label);
                    format!("unknown encoding {label}; try windows-1252, shift_jis or utf-16le")
                }),
        }
    }
}

impl Encoding {
    fn name(self) -> &'static str {
        match self {
            Self::Web(encoding) => encoding.name(),
            Self::Utf32Le => "UTF-32LE",
            Self::Utf32Be => "UTF-32BE",
        }
    }

    fn newline(self) -> &'static [u8] {
        match self {
            Self::Utf32Le => b"\n\0\0\0",
            Self::Utf32Be => b"\0\0\0\n",
            Self::Web(encoding) if encoding == UTF_16LE => b"\n\0",
            Self::Web(encoding) if encoding == UTF_16BE => b"\0\n",
            Self::Web(_) => b"\n",
        }
    }
}

/// How to decode one file.
#[derive(Clone, Copy, Debug)]
pub struct Decoder {
    encoding: Encoding,
    /// The length of the byte-order mark, which is no part of the text.
    pub mark: usize,
    declared: bool,
}

/// Bytes that are not text in the file's encoding.
pub struct Undecodable {
    /// The text as far as it could be read, and one replacement character.
    pub text: String,
    pub finding: Box<Finding>,
}

impl Decoder {
    /// `declared` is the user's word on files that mark no encoding and are not UTF-8.
    pub fn detect(start: &[u8], declared: Option<Encoding>) -> Self {
        let (encoding, mark) = match start {
            [0xEF, 0xBB, 0xBF, ..] => (Encoding::Web(UTF_8), 3),
            [0xFF, 0xFE, 0, 0, ..] => (Encoding::Utf32Le, 4),
            [0, 0, 0xFE, 0xFF, ..] => (Encoding::Utf32Be, 4),
            [0xFF, 0xFE, ..] => (Encoding::Web(UTF_16LE), 2),
            [0xFE, 0xFF, ..] => (Encoding::Web(UTF_16BE), 2),
            // A document starts with an ASCII character, so the zeros around it give its width.
            [9..=126, 0, 0, 0, ..] => (Encoding::Utf32Le, 0),
            [0, 0, 0, 9..=126, ..] => (Encoding::Utf32Be, 0),
            [9..=126, 0] | [9..=126, 0, _, 0, ..] | [b'"', 0, _, _, ..] => {
                (Encoding::Web(UTF_16LE), 0)
            }
            [0, 9..=126] | [0, 9..=126, 0, ..] | [0, b'"', _, _, ..] => {
                (Encoding::Web(UTF_16BE), 0)
            }
            _ => {
                let encoding = declared.unwrap_or(Encoding::Web(UTF_8));
                return Self { encoding, mark: 0, declared: true };
            }
        };
        Self { encoding, mark, declared: false }
    }

    /// The bytes of a line break.
    pub fn newline(self) -> &'static [u8] {
        self.encoding.newline()
    }

    /// Whether a byte that looks like a quote or a comma always is one.
    pub fn keeps_ascii(self) -> bool {
        matches!(self.encoding, Encoding::Web(encoding) if encoding.is_ascii_compatible())
    }

    /// The warning for a file that is readable, but not the plain UTF-8 that other programs expect.
    pub fn warning(self) -> Option<Finding> {
        let message = match self.encoding {
            _ if self.declared => return None,
            Encoding::Web(encoding) if encoding == UTF_8 => {
                "the file starts with a byte-order mark, which many programs reject".to_owned()
            }
            other => format!("the file is {}, and most programs expect UTF-8", other.name()),
        };
        let finding = Finding::new(Code::Encoding, Span::default(), message);
        Some(Finding {
            severity: Some(Severity::Warning),
            ..finding.help("save it as plain UTF-8")
        })
    }

    /// Decodes whole lines of the file, after its byte-order mark.
    pub fn decode(self, bytes: &[u8]) -> Result<Cow<'_, str>, Undecodable> {
        // ISO-2022-JP has only the bytes of ASCII, and escapes that change their meaning.
        if (self.keeps_ascii() || (self.newline().len() == 1 && !bytes.contains(&0x1B)))
            && let Ok(text) = simdutf8::basic::from_utf8(bytes)
        {
            return Ok(Cow::Borrowed(text));
        }
        let (text, read) = match self.encoding {
            Encoding::Web(encoding) => decode_web(encoding, bytes),
            Encoding::Utf32Le => decode_utf32(bytes, u32::from_le_bytes),
            Encoding::Utf32Be => decode_utf32(bytes, u32::from_be_bytes),
        };
        match bytes.get(read) {
            None => Ok(Cow::Owned(text)),
            Some(byte) => Err(self.undecodable(text, *byte, bytes)),
        }
    }

    /// Absent if the encoding lacks one of the characters.
    pub fn encode(self, text: &str) -> Option<Vec<u8>> {
        Some(match self.encoding {
            Encoding::Utf32Le => {
                text.chars().flat_map(|character| u32::from(character).to_le_bytes()).collect()
            }
            Encoding::Utf32Be => {
                text.chars().flat_map(|character| u32::from(character).to_be_bytes()).collect()
            }
            Encoding::Web(encoding) if encoding == UTF_16LE => {
                text.encode_utf16().flat_map(u16::to_le_bytes).collect()
            }
            Encoding::Web(encoding) if encoding == UTF_16BE => {
                text.encode_utf16().flat_map(u16::to_be_bytes).collect()
            }
            Encoding::Web(encoding) => match encoding.encode(text) {
                (bytes, _, false) => bytes.into_owned(),
                (_, _, true) => return None,
            },
        })
    }

    fn undecodable(self, mut text: String, byte: u8, bytes: &[u8]) -> Undecodable {
        let start = text.len();
        text.push(char::REPLACEMENT_CHARACTER);
        let name = self.encoding.name();
        let finding = |message| Finding::new(Code::Encoding, start..text.len(), message);
        let finding = if self.newline().len() == 1 && bytes.contains(&0) {
            finding(format!("the file is binary, not {name} text"))
                .help("unpack it if it is compressed, or leave it out with `exclude`; `--encoding` reads text in other encodings")
        } else {
            finding(format!("the byte 0x{byte:02X} is not valid {name}")).help(
                "save the file as UTF-8, or name its encoding, as in `--encoding windows-1252`",
            )
        };
        Undecodable { text, finding: Box::new(finding) }
    }
}

/// The text up to the first bad byte, and that byte's offset.
fn decode_web(encoding: &'static encoding_rs::Encoding, bytes: &[u8]) -> (String, usize) {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
    let mut text = String::with_capacity(room.unwrap_or_default());
    match decoder.decode_to_string_without_replacement(bytes, &mut text, true) {
        (DecoderResult::Malformed(bad, after), read) => {
            (text, read.saturating_sub(usize::from(bad) + usize::from(after)))
        }
        (_, read) => (text, read),
    }
}

fn decode_utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> (String, usize) {
    let units = bytes.as_chunks().0.iter();
    let text: String = units.map_while(|bytes| char::from_u32(unit(*bytes))).collect();
    let read = text.chars().count() * 4;
    (text, read)
}
