//! Makes the brackets of a text pair up. Their number tells what is missing, and the indentation
//! where. If they pair up as written, the indentation counts for nothing.

use super::{
    error::{Cause, SyntaxError},
    tokens::{Bracket, Token, TokenKind},
};
use crate::{
    diagnostic::{Edit, Span},
    document::MAX_DEPTH,
};

/// Each search for a lost opener may go back over the whole text.
const MAX_SEARCHES: usize = 32;

/// Tokens in which each opener has its closer, and what it took.
pub struct Paired {
    pub tokens: Vec<Token>,
    pub errors: Vec<SyntaxError>,
}

/// A container whose closer is still to come.
#[derive(Clone, Copy)]
struct Open {
    bracket: Bracket,
    token: Token,
    /// The opener's place among the paired tokens.
    index: usize,
    /// Whether a closer stands on its line or right under its line's start.
    has_own_closer: bool,
    /// Whether its content starts on a new line, further in.
    is_block: bool,
    /// Whether a child of its kind closes within a line, perhaps with this container's closer.
    has_inline_twin: bool,
}

struct Pairer<'p> {
    text: &'p str,
    comments: &'p [Span],
    written: &'p [Token],
    line_ending: &'static str,
    /// For each kind of bracket, its openers less its closers.
    missing: [isize; 2],
    stack: Vec<Open>,
    tokens: Vec<Token>,
    errors: Vec<SyntaxError>,
    searches: usize,
    is_indentation_regular: bool,
}

pub fn pair(written: Vec<Token>, text: &str, comments: &[Span]) -> Paired {
    let survey = Survey::of(&written);
    if survey.is_balanced {
        return Paired { tokens: written, errors: Vec::new() };
    }
    let uses = |space| written.iter().any(|token| text[token.margin.range()].starts_with(space));
    let mut pairer = Pairer {
        text,
        comments,
        written: &written,
        line_ending: line_ending(&written, text),
        missing: survey.missing,
        stack: Vec::new(),
        tokens: Vec::with_capacity(written.len()),
        errors: Vec::new(),
        searches: 0,
        is_indentation_regular: !(uses(' ') && uses('\t')),
    };
    let mut index = 0;
    while let Some(&token) = written.get(index) {
        pairer.close_by_indentation(token);
        match token.kind {
            TokenKind::Open(bracket) => pairer.open(bracket, index, survey.has_own_closer[index]),
            TokenKind::Close(bracket) => index += pairer.close(bracket, index),
            _ => pairer.tokens.push(token),
        }
        index += 1;
        if pairer.stack.len() > MAX_DEPTH {
            break;
        }
    }
    pairer.finish()
}

/// How the brackets pair up as they are written.
struct Survey {
    is_balanced: bool,
    missing: [isize; 2],
    /// By the index of the opener.
    has_own_closer: Vec<bool>,
}

impl Survey {
    fn of(tokens: &[Token]) -> Self {
        let has_own_closer = vec![false; tokens.len()];
        let mut survey = Self { is_balanced: true, missing: [0; 2], has_own_closer };
        let mut stack = Vec::new();
        for (index, &token) in tokens.iter().enumerate() {
            if let TokenKind::Open(bracket) = token.kind {
                survey.missing[bracket as usize] += 1;
                stack.push(index);
            }
            let TokenKind::Close(bracket) = token.kind else { continue };
            survey.missing[bracket as usize] -= 1;
            match stack.pop() {
                Some(open) if tokens[open].kind == TokenKind::Open(bracket) => {
                    survey.has_own_closer[open] = token.margin == tokens[open].margin
                        || (token.starts_line && token.indent() == tokens[open].indent());
                }
                _ => survey.is_balanced = false,
            }
        }
        survey.is_balanced &= stack.is_empty();
        survey
    }
}

fn line_ending(tokens: &[Token], text: &str) -> &'static str {
    let later_line = tokens.iter().skip(1).find(|token| token.starts_line);
    let before = &text[..later_line.map_or(0, |token| token.margin.start as usize)];
    ["\r\n", "\r"].into_iter().find(|ending| before.ends_with(ending)).unwrap_or("\n")
}

fn insert(at: u32, text: String) -> Edit {
    Edit::replace(Span { start: at, end: at }, text)
}

impl Pairer<'_> {
    fn missing(&self, bracket: Bracket) -> isize {
        self.missing[bracket as usize]
    }

    fn note(&mut self, cause: Cause, span: Span, edits: Vec<Edit>, is_sure: bool) {
        self.errors.push(SyntaxError {
            cause,
            span,
            edits: if is_sure { edits } else { Vec::new() },
        });
    }

    fn open(&mut self, bracket: Bracket, index: usize, has_own_closer: bool) {
        let token = self.written[index];
        let next = self.written.get(index + 1);
        self.stack.push(Open {
            bracket,
            token,
            index: self.tokens.len(),
            has_own_closer,
            is_block: next.is_some_and(|next| next.starts_line && next.indent() > token.indent()),
            has_inline_twin: false,
        });
        self.tokens.push(token);
    }

    /// Closes the containers that `next` stands too far left to be in.
    fn close_by_indentation(&mut self, next: Token) {
        while let Some(&open) = self.stack.last() {
            let (indent, own) = (next.indent(), open.token.indent());
            let is_outside = match next.kind {
                TokenKind::Close(_) => indent < own,
                TokenKind::Comma => indent < own || (indent == own && open.is_block),
                // A text without indentation shows nothing.
                _ => indent <= own && indent > self.stack[0].token.indent(),
            };
            let is_lost = !open.has_own_closer && self.missing(open.bracket) > 0;
            if !(next.starts_line && is_outside && is_lost) {
                return;
            }
            self.supply_closer(open, Some(next));
        }
    }

    /// Ends the innermost container before `next`, or at the end of the text.
    fn supply_closer(&mut self, open: Open, next: Option<Token>) {
        self.stack.pop();
        self.missing[open.bracket as usize] -= 1;
        let mut closer = open.bracket.closer().to_string();
        let mut last = self.tokens.last().copied().unwrap_or(open.token);
        let mut at = last.span.end;
        let mut edits = Vec::new();
        // The comma at the end of the last line belongs after the closer.
        let moves_comma =
            last.kind == TokenKind::Comma && next.is_some_and(|next| !next.is_closer());
        if moves_comma {
            self.tokens.pop();
            edits.push(Edit::delete(last.span));
            closer.push(',');
        }
        let shares_line = next.filter(|next| {
            let is_punctuation = next.is_closer() || next.kind == TokenKind::Comma;
            is_punctuation && next.starts_line && next.indent() == open.token.indent()
        });
        if let Some(next) = shares_line {
            at = next.span.start;
        } else if open.is_block {
            at = self.past_comments(at);
            closer =
                format!("{}{}{closer}", self.line_ending, &self.text[open.token.margin.range()]);
        }
        edits.push(insert(at, closer));
        last = last.supplied(TokenKind::Close(open.bracket), at);
        self.tokens.push(last);
        if moves_comma {
            self.tokens.push(last.supplied(TokenKind::Comma, at));
        }
        let is_sure = open.is_block || !open.has_inline_twin;
        match next {
            Some(next) => {
                let cause = Cause::LostCloser { bracket: open.bracket, opener: open.token.span };
                let is_shown = open.is_block || next.starts_line;
                self.note(cause, last.span, edits, is_sure && is_shown);
            }
            None => self.note(Cause::EarlyEnd(open.bracket), last.span, edits, is_sure),
        }
    }

    /// The end of the comments that follow an offset on its line.
    fn past_comments(&self, mut at: u32) -> u32 {
        for comment in &self.comments[self.comments.partition_point(|span| span.start < at)..] {
            let mut gap = self.text[at as usize..comment.start as usize].bytes();
            if !gap.all(|byte| matches!(byte, b' ' | b'\t')) {
                break;
            }
            at = comment.end;
        }
        at
    }

    /// Takes a closer, and gives the number of tokens after it that are dropped with it.
    fn close(&mut self, bracket: Bracket, index: usize) -> usize {
        let token = self.written[index];
        let is_surplus = self.missing(bracket) < 0;
        while let Some(&open) = self.stack.last() {
            if open.bracket == bracket {
                if is_surplus && self.goes_on_after(open, index) {
                    break;
                }
                self.accept_closer(open, token);
                return 0;
            }
            match (self.missing(open.bracket) > 0, is_surplus) {
                (true, false) => self.supply_closer(open, Some(token)),
                (false, true) => break,
                _ => {
                    self.correct_pair(open, bracket, token);
                    return 0;
                }
            }
        }
        self.missing[bracket as usize] += 1;
        match self.start_of_block_before(token) {
            Some(first) if self.supply_opener(bracket, first, token) => 0,
            // With lines further in above it, a whole line such as `"key": {` may be lost.
            block => self.drop_closer(bracket, index, block.is_none()),
        }
    }

    /// Whether the indentation says that the closer at `index` is not that of `open`.
    fn goes_on_after(&self, open: Open, index: usize) -> bool {
        let (token, own) = (self.written[index], open.token.indent());
        if open.has_own_closer {
            return false;
        }
        if token.starts_line {
            return token.indent() > own;
        }
        let mut following = self.written[index + 1..].iter().take(2);
        let Some(next) = following.find(|next| next.kind != TokenKind::Comma) else { return false };
        let is_inside = next.indent() > own || (next.indent() == own && next.kind == token.kind);
        open.is_block && next.starts_line && is_inside
    }

    fn accept_closer(&mut self, open: Open, closer: Token) {
        self.stack.pop();
        self.tokens.push(closer);
        if closer.starts_line {
            self.is_indentation_regular &= closer.indent() == open.token.indent();
        } else if let Some(parent) = self.stack.last_mut() {
            parent.has_inline_twin |= parent.bracket == open.bracket;
        }
    }

    /// Of two brackets that differ, the content tells which is right.
    fn correct_pair(&mut self, open: Open, closing: Bracket, mut closer: Token) {
        self.missing[open.bracket as usize] -= 1;
        self.missing[closing as usize] += 1;
        let content = &self.tokens[open.index + 1..];
        let wanted = match content {
            [] => open.bracket,
            [_, second, ..] if second.kind == TokenKind::Colon => Bracket::Curly,
            _ => Bracket::Square,
        };
        let is_sure = !content.is_empty()
            && self.written.last().is_some_and(|last| last.margin != self.written[0].margin);
        let opener = open.token.span;
        if wanted == open.bracket {
            closer.kind = TokenKind::Close(wanted);
            let edits = vec![Edit::replace(closer.span, wanted.closer())];
            self.note(Cause::WrongCloser { wanted, opener }, closer.span, edits, is_sure);
        } else {
            self.tokens[open.index].kind = TokenKind::Open(wanted);
            let edits = vec![Edit::replace(opener, wanted.opener())];
            self.note(Cause::WrongOpener { wanted, closer: closer.span }, opener, edits, is_sure);
        }
        self.accept_closer(open, closer);
    }

    /// The first token of the lines above a closer that stand further in, and in no container yet.
    fn start_of_block_before(&mut self, closer: Token) -> Option<usize> {
        if !closer.starts_line {
            return None;
        }
        self.searches += 1;
        if self.searches > MAX_SEARCHES {
            self.is_indentation_regular = false;
            return None;
        }
        let floor = self.stack.last().map_or(0, |open| open.index + 1);
        let (mut first, mut depth) = (None, 0);
        for (index, token) in self.tokens.iter().enumerate().skip(floor).rev() {
            if token.indent() <= closer.indent() {
                break;
            }
            depth += i32::from(token.is_closer());
            depth -= i32::from(matches!(token.kind, TokenKind::Open(_)));
            if token.starts_line {
                first = (depth == 0).then_some(index);
            }
        }
        first
    }

    /// Opens a container before the token at `first`, if a value can start there.
    fn supply_opener(&mut self, bracket: Bracket, first: usize, closer: Token) -> bool {
        let (content, opener) = (self.tokens[first], bracket.opener());
        let parent = self.stack.last();
        let edit = match self.tokens[..first].last() {
            Some(before) if before.kind == TokenKind::Colon => {
                insert(before.span.end, format!(" {opener}"))
            }
            Some(_) if parent.is_none_or(|open| open.bracket == Bracket::Curly) => return false,
            Some(before) if parent.is_some_and(|open| open.token.indent() == closer.indent()) => {
                let space = if before.kind == TokenKind::Comma { " " } else { "" };
                insert(before.span.end, format!("{space}{opener}"))
            }
            _ => {
                let margin = &self.text[closer.margin.range()];
                insert(content.margin.start, format!("{margin}{opener}{}", self.line_ending))
            }
        };
        let supplied = closer.supplied(TokenKind::Open(bracket), edit.span.start);
        self.tokens.insert(first, supplied);
        self.tokens.push(closer);
        self.note(
            Cause::LostOpener { bracket, closer: closer.span },
            supplied.span,
            vec![edit],
            true,
        );
        true
    }

    /// Gives 1 if the comma after the closer goes with it.
    fn drop_closer(&mut self, bracket: Bracket, index: usize, is_sure: bool) -> usize {
        let token = self.written[index];
        let before = index.checked_sub(1).map(|index| self.written[index]);
        let after = self.written.get(index + 1);
        let mut removed = token.span;
        let follows_comma = self.tokens.last().is_some_and(|last| last.kind == TokenKind::Comma);
        let comma = after.filter(|after| follows_comma && after.kind == TokenKind::Comma);
        if let Some(before) = before
            && self.text[before.span.end as usize..removed.start as usize].trim_ascii().is_empty()
        {
            removed.start = before.span.end;
        }
        let mut edits = vec![Edit::delete(removed)];
        edits.extend(comma.map(|comma| Edit::delete(comma.span)));
        let open = self.stack.last();
        let is_shown = token.margin != open.map_or(self.written[0], |open| open.token).margin;
        let cause = Cause::SurplusCloser { bracket, open: open.map(|open| open.token.span) };
        self.note(cause, token.span, edits, is_sure && is_shown);
        usize::from(comma.is_some())
    }

    fn finish(mut self) -> Paired {
        // Closing a text that was cut off would hide the loss.
        let is_whole = match (self.stack.as_slice(), self.written.last()) {
            ([open], Some(&last)) if last.is_closer() => open.is_block || last.starts_line,
            ([open], Some(last)) => {
                let ends_line = self.text[last.span.end as usize..].contains(['\n', '\r']);
                open.is_block && last.is_scalar() && ends_line
            }
            (open, _) => open.is_empty(),
        };
        while let Some(&open) = self.stack.last() {
            self.supply_closer(open, None);
        }
        if !is_whole || !self.is_indentation_regular {
            self.errors.iter_mut().for_each(|error| error.edits.clear());
        }
        Paired { tokens: self.tokens, errors: self.errors }
    }
}
