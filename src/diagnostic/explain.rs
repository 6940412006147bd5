//! What each code means. The text is that of the manual's page.

use super::Code;

const PAGE: &str = include_str!("../../docs/diagnostics.md");

impl Code {
    /// The code's section, without its heading.
    pub fn explanation(self) -> &'static str {
        let mut sections = PAGE.split("\n### ").filter_map(|section| section.split_once('\n'));
        let own = sections
            .find(|(heading, _)| heading.trim() == self.name())
            .map_or("", |(_, text)| text);
        own.split("\n## ").next().unwrap_or_default().trim()
    }

    /// The explanation's first sentence.
    pub fn summary(self) -> String {
        let paragraph = self
            .explanation()
            .lines()
            .take_while(|line| !line.is_empty())
            .collect::<Vec<_>>()
            .join(" ");
        paragraph.split_inclusive(". ").next().unwrap_or_default().trim().to_owned()
    }
}
