//! A panic does not end the run, so that one fault hides no others. For each place that panics, the
//! shortest input goes to `faults/PLACE`, and what was said of it to `faults/PLACE.txt`.

use std::{cell::Cell, fs, panic, path::Path};

thread_local! {
    /// The place and the message of the latest panic.
    static LATEST: Cell<(String, String)> = Cell::default();
}

/// Replaces the hook of `libfuzzer_sys`, which aborts.
pub fn catch_panics() {
    panic::set_hook(Box::new(|panic| {
        let place = panic.location().map(|place| {
            let file = Path::new(place.file()).file_stem().unwrap_or_default();
            format!("{}-{}", file.display(), place.line())
        });
        LATEST.set((place.unwrap_or_default(), panic.to_string()));
    }));
}

pub fn record(text: &str, target: fn(&str)) {
    if panic::catch_unwind(|| target(text)).is_ok() {
        return;
    }
    let (place, message) = LATEST.take();
    let path = Path::new("faults").join(place);
    if fs::metadata(&path).is_ok_and(|known| known.len() <= text.len() as u64) {
        return;
    }
    fs::create_dir_all("faults").unwrap();
    fs::write(&path, text).unwrap();
    fs::write(path.with_extension("txt"), format!("input: {text:?}\n{message}\n")).unwrap();
}
