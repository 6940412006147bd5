//! Blocks of bytes that wait in one nameless temporary file, and are read back in any order.

use std::{
    fs::File,
    io::{self, Read, Seek, SeekFrom, Write},
    sync::{Arc, Mutex, PoisonError},
};

use super::outlive_size_limit;

/// The file is made for the first block, and shared by all clones.
#[derive(Clone, Default)]
pub struct Shelf(Arc<Mutex<Option<File>>>);

/// Bytes on a shelf.
#[derive(Clone)]
pub struct Block {
    shelf: Shelf,
    offset: u64,
    length: usize,
}

impl Shelf {
    pub fn put(&self, bytes: &[u8]) -> io::Result<Block> {
        outlive_size_limit();
        let offset = self.with_file(|file| {
            let offset = file.seek(SeekFrom::End(0))?;
            file.write_all(bytes).map(|()| offset)
        })?;
        Ok(Block { shelf: self.clone(), offset, length: bytes.len() })
    }

    fn with_file<T>(&self, work: impl FnOnce(&mut File) -> io::Result<T>) -> io::Result<T> {
        match &mut *self.0.lock().unwrap_or_else(PoisonError::into_inner) {
            Some(file) => work(file),
            absent => work(absent.insert(tempfile::tempfile()?)),
        }
    }
}

impl Block {
    pub fn shelf(&self) -> &Shelf {
        &self.shelf
    }

    pub fn read(&self) -> io::Result<Vec<u8>> {
        let mut bytes = vec![0; self.length];
        self.shelf.with_file(|file| {
            file.seek(SeekFrom::Start(self.offset))?;
            file.read_exact(&mut bytes)
        })?;
        Ok(bytes)
    }
}
