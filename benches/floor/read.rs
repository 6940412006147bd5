//! Only walks a folder of folders and reads each file, on every core: the floor for `check`.

use std::{fs, io::Read, thread};

fn main() {
    let root = std::env::args().nth(1).expect("a folder");
    let folders: Vec<_> = fs::read_dir(root).unwrap().map(|entry| entry.unwrap().path()).collect();
    let threads = thread::available_parallelism().unwrap().get();
    thread::scope(|scope| {
        for share in folders.chunks(folders.len().div_ceil(threads)) {
            scope.spawn(move || {
                let mut buffer = vec![0; 1 << 16];
                for entry in share.iter().flat_map(|folder| fs::read_dir(folder).unwrap()) {
                    assert!(
                        fs::File::open(entry.unwrap().path()).unwrap().read(&mut buffer).unwrap()
                            > 0
                    );
                }
            });
        }
    });
}
