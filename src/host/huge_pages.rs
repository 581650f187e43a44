//! Memory that takes a page fault for every 2 MB and not for every 4 KB, which is most of the time of a large read.
//!
//! Mapping the file itself would be quicker still, but would crash the program if the file shrank meanwhile.

use std::ops::{Deref, DerefMut, Range};

use memmap2::{Advice, MmapMut};

const HUGE_PAGE: usize = 2 << 20;

pub(crate) enum Buffer {
    Plain(Vec<u8>),
    Huge(MmapMut, Range<usize>),
}

impl Buffer {
    /// `None` if the size is too small to gain, or the system has no such pages.
    pub fn zeroed(size: usize) -> Option<Self> {
        // Only whole aligned pages can be huge, and the spare ends are never touched.
        let memory =
            (size >= HUGE_PAGE).then(|| MmapMut::map_anon(size + 2 * HUGE_PAGE).ok())??;
        memory.advise(Advice::HugePage).ok()?;
        let start = memory.as_ptr().addr().wrapping_neg() % HUGE_PAGE;
        Some(Self::Huge(memory, start..start + size))
    }
}

impl Deref for Buffer {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        match self {
            Self::Plain(bytes) => bytes,
            Self::Huge(memory, range) => &memory[range.clone()],
        }
    }
}

impl DerefMut for Buffer {
    fn deref_mut(&mut self) -> &mut [u8] {
        match self {
            Self::Plain(bytes) => bytes,
            Self::Huge(memory, range) => &mut memory[range.clone()],
        }
    }
}

#[cfg(test)]
mod tests {
    use super::HUGE_PAGE;
    use crate::host::files::read_large;

    #[test]
    fn a_file_is_read_whole_on_either_side_of_a_huge_page() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("font");
        for size in [0, HUGE_PAGE - 1, HUGE_PAGE, 2 * HUGE_PAGE + 1] {
            let bytes: Vec<u8> = (0..size).map(|at| (at % 251) as u8).collect();
            std::fs::write(&path, &bytes).unwrap();
            assert!(*read_large(&path).unwrap() == *bytes, "{size}");
        }
    }
}
