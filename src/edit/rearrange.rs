//! The edits for a container whose children are not the same, or not in the same order.

use super::{
    apply::apply, blocks, brackets, change::Change, children::Children, comments, extents::Extent,
    insertion::Writer, text::Text,
};
use crate::{
    diagnostic::{Action, Edit, Span},
    document::{Child, Format},
};

/// `inner` are the changes inside the children. If those move, one change takes all of them in.
/// Absent if the notation does not allow it.
pub fn changes<'t>(
    text: Text<'t>,
    writer: &mut Writer<'t>,
    children: &Children<'t, '_>,
    mut inner: Vec<Change>,
) -> Option<Vec<Change>> {
    let extents = text.extents(children.container);
    let mut own = removals_and_additions(text, writer, children, &extents)?;
    if !children.inserted.is_empty() {
        let edits = insertions(text, writer, children, &extents)?;
        own.push(Change { span: children.container.span(), action: Action::Several, edits });
    }
    if !children.is_moved() {
        inner.extend(own);
        return Some(inner);
    }
    let mut edits = moves(text, children, &extents, &inner)?;
    edits.extend(own.into_iter().flat_map(|change| change.edits));
    // A comma that is added goes before the comment that moves to the same place.
    edits.sort_by_key(|edit| edit.text != ",");
    Some(vec![Change { span: children.container.span(), action: Action::Sort, edits }])
}

fn removals_and_additions<'t>(
    text: Text<'t>,
    writer: &mut Writer<'t>,
    children: &Children<'t, '_>,
    extents: &[Extent],
) -> Option<Vec<Change>> {
    let container = children.container;
    let mut is_kept = vec![false; extents.len()];
    for &(index, _) in &children.kept {
        is_kept[index] = true;
    }
    let last_kept = is_kept.iter().rposition(|is_kept| *is_kept);
    let is_block = text.is_block(container);
    let mut changes = Vec::new();
    let is_emptied_block = is_block && text.format == Format::Yaml && last_kept.is_none();
    for (index, child) in
        children.old.iter().enumerate().filter(|(index, _)| !is_kept[*index] && !is_emptied_block)
    {
        let takes_comments = writer.carried.contains(&child.head().span());
        let mut edits = if is_block {
            blocks::remove(text, extents, index, &is_kept, takes_comments)
        } else {
            brackets::remove(text, extents, index, last_kept, takes_comments)
        };
        if child.key.is_none() {
            comments::keep_inner(text, child.value, &extents[index], &mut edits);
        }
        changes.push(Change { span: child.span(), action: Action::Remove, edits });
    }
    if children.added.is_empty() && !is_emptied_block {
        return Some(changes);
    }

    let manner = writer.manner(container, extents);
    let added: Vec<_> =
        children.added.iter().map(|child| writer.child(*child, &manner)).collect::<Option<_>>()?;
    let edits = if is_emptied_block {
        let takes_comments =
            children.old.iter().all(|child| writer.carried.contains(&child.head().span()));
        vec![blocks::replace_all(text, container, extents, &added, &manner, takes_comments)?]
    } else if is_block {
        let appended = blocks::append(text, container, extents, &added, &manner)?;
        vec![blocks::clear_of(changes.iter().flat_map(|change| &change.edits), appended, text)]
    } else {
        brackets::append(text, container.span(), extents, last_kept, &added, &manner)
    };
    let action = match children.added[..] {
        [] => Action::Remove,
        [Child { key: Some(key), value }] => {
            Action::Add { key: key.text().to_owned(), value: value.shown() }
        }
        _ => Action::Several,
    };
    changes.push(Change { span: container.span(), action, edits });
    Some(changes)
}

/// Puts each inserted item before the place of the next one that stays, and before its comments.
fn insertions<'t>(
    text: Text<'t>,
    writer: &mut Writer<'t>,
    children: &Children<'t, '_>,
    extents: &[Extent],
) -> Option<Vec<Edit>> {
    let mut places: Vec<usize> = children.kept.iter().map(|(index, _)| *index).collect();
    places.sort_unstable();
    let manner = writer.manner(children.container, extents);
    let comma = if manner.is_block { "" } else { "," };
    let mut edits = Vec::new();
    for run in children.inserted.chunk_by(|a, b| a.0 == b.0) {
        let place = &extents[places[run[0].0]];
        let lead = text.starts_line(place.start).then(|| text.indentation(place.start));
        let own = manner.indentation.as_deref().filter(|_| lead.is_some() || manner.is_block);
        // A comment need not be indented as its item is.
        let is_aligned = lead.is_none() || own.is_none() || lead == own;
        let mut written = String::new();
        for (_, item) in run {
            let body = writer.child(*item, &manner)?.body;
            match own {
                Some(own) if is_aligned => written.extend([&body, comma, text.newline(), own]),
                Some(own) => written.extend([own, &body, comma, text.newline()]),
                None => written.extend([&body, comma, manner.space]),
            }
        }
        let at = if is_aligned { place.start } else { text.line_start(place.start) };
        edits.push(Edit::replace(at..at, written));
    }
    Some(edits)
}

/// Gives each place that stays the text of the child that belongs there, with its comments and
/// its `inner` changes. TOML's tables can change places only with each other.
fn moves(
    text: Text<'_>,
    children: &Children<'_, '_>,
    extents: &[Extent],
    inner: &[Change],
) -> Option<Vec<Edit>> {
    let is_block = text.is_block(children.container);
    let mut inner: Vec<&Edit> = inner.iter().flat_map(|change| &change.edits).collect();
    inner.sort_by_key(|edit| edit.span);
    let has_tails = children.kept.iter().all(|(index, _)| extents[*index].tail.is_some());
    let mut edits = Vec::new();
    for has_header in [false, true] {
        let is_in_group =
            |index: &usize| (is_block && blocks::has_header(text, &extents[*index])) == has_header;
        let wanted: Vec<usize> =
            children.kept.iter().map(|(index, _)| *index).filter(is_in_group).collect();
        let mut places = wanted.clone();
        places.sort_unstable();
        for (place, source) in places.into_iter().zip(wanted) {
            let (place, source) = (&extents[place], &extents[source]);
            let is_whole =
                has_tails || text.comments_of(source).1.is_empty() || place.own == source.own;
            let end = |extent: &Extent| comments::end_with_comments(text, extent, is_block);
            let body = Span::new(source.start, end(source));
            let first = inner.partition_point(|edit| edit.span.start < body.start);
            let own = inner[first..].iter().take_while(|edit| edit.span.start <= body.end).copied();
            let mut moved = apply(text.text, body, own).filter(|_| is_whole)?;
            let mut start = place.start;
            // A comment need not be indented as its child is.
            let first =
                if source.start < source.own.start { source.start } else { place.own.start };
            if text.starts_line(place.start)
                && text.starts_line(source.start)
                && text.indentation(first) != text.indentation(start)
            {
                start = text.line_start(start);
                moved.insert_str(0, text.indentation(first));
            }
            edits.push(Edit::replace(start..end(place), moved));
            if has_tails && !is_block {
                edits.push(Edit::replace(place.tail.clone()?, &text.text[source.tail.clone()?]));
            }
        }
    }
    edits.retain(|edit| edit.text != text.text[edit.span.range()]);
    Some(edits)
}
