//! Output that is held back until it is known to be whole, on disk if it grows large.

use std::io::{self, BufReader, BufWriter, Read, Seek, Write};

use tempfile::SpooledTempFile;

use super::temporary::outlive_size_limit;

const HELD_BYTES: usize = 4 << 20;

pub struct Spool {
    file: BufWriter<SpooledTempFile>,
    failure: Option<io::Error>,
}

impl Default for Spool {
    fn default() -> Self {
        outlive_size_limit();
        Self {
            file: BufWriter::with_capacity(1 << 16, SpooledTempFile::new(HELD_BYTES)),
            failure: None,
        }
    }
}

impl Spool {
    /// A failure waits until the spool is read.
    pub fn push(&mut self, bytes: &[u8]) {
        self.failure = self.failure.take().or_else(|| self.file.write_all(bytes).err());
    }

    pub fn into_reader(self) -> io::Result<impl Read> {
        let mut file = self.failure.map_or(Ok(self.file), Err)?.into_inner()?;
        file.rewind()?;
        Ok(BufReader::with_capacity(1 << 16, file))
    }
}
