//! Sets of columns as slices of words. They are not `FixedBitSet`s because the rows of a matrix
//! share one buffer, and the usual width of one word is known to the compiler.

use std::ops::{Index, IndexMut};

/// The number of words in a set.
pub(crate) trait Width: Copy + 'static {
    fn words(self) -> usize;
}

#[derive(Clone, Copy)]
pub(crate) struct OneWord;

impl Width for OneWord {
    #[inline]
    fn words(self) -> usize {
        1
    }
}

impl Width for usize {
    #[inline]
    fn words(self) -> usize {
        self
    }
}

/// Equally wide sets.
pub(crate) struct Sets<W> {
    width: W,
    words: Vec<u64>,
}

impl<W: Width> Sets<W> {
    pub(crate) fn new(count: usize, width: W) -> Self {
        Self { width, words: vec![0; count * width.words()] }
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
        self.words.fill(0);
    }

    /// Adds the members of set `from` to set `to`.
    #[inline]
    pub(crate) fn unite(&mut self, to: usize, from: usize) {
        let width = self.width.words();
        for word in 0..width {
            self.words[to * width + word] |= self.words[from * width + word];
        }
    }
}

impl<W: Width> Index<usize> for Sets<W> {
    type Output = [u64];

    #[inline]
    fn index(&self, set: usize) -> &[u64] {
        &self.words[set * self.width.words()..][..self.width.words()]
    }
}

impl<W: Width> IndexMut<usize> for Sets<W> {
    #[inline]
    fn index_mut(&mut self, set: usize) -> &mut [u64] {
        &mut self.words[set * self.width.words()..][..self.width.words()]
    }
}

#[inline]
pub(crate) fn insert(set: &mut [u64], member: usize) {
    set[member / 64] |= 1 << (member % 64);
}

#[inline]
pub(crate) fn contains(set: &[u64], member: usize) -> bool {
    set[member / 64] >> (member % 64) & 1 == 1
}

/// The members that `bits` holds as word number `word` of a set.
#[inline]
pub(crate) fn members(word: usize, mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (bits != 0).then(|| bits.trailing_zeros() as usize)?;
        bits &= bits - 1;
        Some(64 * word + bit)
    })
}

/// The least member of the set with these words.
#[inline]
pub(crate) fn first(words: impl Iterator<Item = u64>) -> Option<usize> {
    words.enumerate().find_map(|(word, bits)| members(word, bits).next())
}
