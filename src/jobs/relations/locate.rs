//! Reads a file once more, for the lines and excerpts of a few of its values.

use ahash::AHashMap;

use super::gather::{self, Spot};
use crate::{
    analysis::Chunk,
    diagnostic::{Code, Diagnostic, Finding},
    document::pointer::Paths,
    workspace::{Input, Workspace},
};

/// For each spot, a diagnostic that has only its place.
pub fn locate(workspace: &Workspace, input: &Input, spots: &[Spot]) -> Vec<(Spot, Diagnostic)> {
    if spots.is_empty() {
        return Vec::new();
    }
    let mut by_document = AHashMap::<_, Vec<Spot>>::new();
    for spot in spots {
        by_document.entry((spot.first_line, spot.document)).or_default().push(*spot);
    }
    let work = |chunk: Chunk<'_>| {
        let (locator, mut located) = (chunk.locator(), Vec::new());
        gather::each_record(workspace, input, &chunk, |number, record| {
            let (Ok(root), Some(spots)) = (record, by_document.get(&(chunk.first_line, number)))
            else {
                return;
            };
            let paths = Paths::new(root);
            for &spot in spots {
                let Some(node) = root.descendant(spot.node) else { continue };
                let place = Finding::new(Code::DuplicateId, node.span(), "")
                    .pointer(paths.pointer_to(node));
                located.push((spot, locator.locate(place)));
            }
        });
        located
    };
    let mut located = Vec::new();
    gather::read(workspace, input, work, |part| located.extend(part.unwrap_or_default()));
    if input.is_opaque() {
        for (_, place) in &mut located {
            place.mark = None;
        }
    }
    located
}
