//! A file that stays in memory for the whole run: a schema, a model or a config.

use std::sync::{Arc, OnceLock};

use super::{Document, Format, Node, encoding::Decoder};
use crate::diagnostic::{Diagnostic, Failure, Finding, Locator, Span};

pub struct Source {
    pub name: String,
    pub document: Document<'static>,
    locator: OnceLock<Locator<'static>>,
}

impl Source {
    pub fn parse(name: &str, bytes: &[u8], format: Format) -> Result<Arc<Self>, Failure> {
        let decoder = Decoder::detect(bytes, None);
        let text = decoder
            .decode(&bytes[decoder.mark..])
            .map_err(|bad| Locator::new(name, &bad.text).locate(*bad.finding))?;
        let document = super::read(&text, format)
            .map_err(|finding| Locator::new(name, &*text).locate(*finding))?
            .into_owned();
        Ok(Arc::new(Self { name: name.to_owned(), document, locator: OnceLock::new() }))
    }

    pub fn of(name: &str, document: &Document<'_>) -> Arc<Self> {
        Arc::new(Self {
            name: name.to_owned(),
            document: document.clone().into_owned(),
            locator: OnceLock::new(),
        })
    }

    pub fn root(&self) -> Node<'_> {
        self.document.root()
    }

    pub fn locator(&self) -> &Locator<'static> {
        self.locator
            .get_or_init(|| Locator::new(self.name.clone(), self.document.source().to_owned()))
    }

    /// The findings, located and in order, if there are any.
    pub fn fail_on(&self, mut findings: Vec<Finding>) -> Result<(), Failure> {
        findings.sort_by_key(|finding| finding.span);
        let reasons: Vec<_> = findings.into_iter().map(|f| self.locator().locate(f)).collect();
        if reasons.is_empty() { Ok(()) } else { Err(Failure(reasons)) }
    }
}

/// A span of a [`Source`].
#[derive(Clone)]
pub struct Place {
    pub source: Arc<Source>,
    pub span: Span,
}

impl Place {
    /// Puts a finding here, whatever its own span.
    pub fn locate(&self, finding: Finding) -> Diagnostic {
        self.source.locator().locate(Finding { span: self.span, ..finding })
    }
}

/// `path:line:column`, which terminals and editors follow.
impl std::fmt::Display for Place {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let position = self.source.locator().position(self.span.start as usize);
        write!(out, "{}:{}:{}", self.source.name, position.line, position.column)
    }
}
