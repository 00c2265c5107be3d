//! The literals of all clauses, in one block of memory.

use crate::Atom;

/// What stands before a clause's literals, in the shape of one.
#[derive(Clone, Copy)]
struct Header {
    clause: u32,
    length: u32,
    /// Where the last search for a literal to watch ended, and the next begins (Gent 2013).
    cursor: u32,
}

impl Header {
    #[inline]
    fn read(word: Atom) -> Self {
        Self { clause: word.side, length: word.value as u32, cursor: (word.value >> 32) as u32 }
    }

    #[inline]
    fn word(self) -> Atom {
        Atom::bound(self.clause, i64::from(self.cursor) << 32 | i64::from(self.length))
    }
}

const REMOVED: u32 = u32::MAX;

/// A clause has a number, which lasts, and a start, which changes when gaps are closed.
#[derive(Debug, Default)]
pub(super) struct Arena {
    words: Vec<Atom>,
    starts: Vec<u32>,
    free: Vec<u32>,
    /// The words of removed clauses.
    waste: usize,
}

impl Arena {
    /// Returns the clause's number and start.
    pub(super) fn add(&mut self, literals: &[Atom]) -> (u32, u32) {
        let (start, length) = (self.words.len() as u32, literals.len() as u32);
        let clause = self.free.pop().unwrap_or(self.starts.len() as u32);
        self.starts.resize(self.starts.len().max(clause as usize + 1), REMOVED);
        self.starts[clause as usize] = start;
        self.words.push(Header { clause, length, cursor: 2 }.word());
        self.words.extend_from_slice(literals);
        (clause, start)
    }

    pub(super) fn remove(&mut self, clause: u32) {
        self.waste += 1 + self.literals(clause).len();
        self.starts[clause as usize] = REMOVED;
        self.free.push(clause);
    }

    /// None if there is no such clause.
    #[inline]
    pub(super) fn literals(&self, clause: u32) -> &[Atom] {
        let start = self.starts.get(clause as usize).map_or(REMOVED, |&start| start) as usize;
        let header = self.words.get(start).map(|&word| Header::read(word));
        header.map_or(&[], |header| &self.words[start + 1..][..header.length as usize])
    }

    #[inline]
    pub(super) fn clause_at(&self, start: u32) -> u32 {
        Header::read(self.words[start as usize]).clause
    }

    /// Makes the `watched` one of the first two literals the second, and returns the first.
    #[inline]
    pub(super) fn other(&mut self, start: u32, watched: Atom) -> Atom {
        let pair = &mut self.words[start as usize + 1..][..2];
        if pair[0] == watched {
            pair.swap(0, 1);
        }
        pair[0]
    }

    /// Swaps the second literal for a later one that `is_open`, and returns that.
    #[inline]
    pub(super) fn rewatch(&mut self, start: u32, is_open: impl Fn(Atom) -> bool) -> Option<Atom> {
        let (word, rest) = self.words[start as usize..].split_first_mut()?;
        let header = Header::read(*word);
        let (literals, cursor) = (&mut rest[..header.length as usize], header.cursor as usize);
        let find = |from: usize, to: usize| {
            Some(from + literals[from..to].iter().position(|&literal| is_open(literal))?)
        };
        let place = find(cursor, literals.len()).or_else(|| find(2, cursor))?;
        *word = Header { cursor: place as u32, ..header }.word();
        literals.swap(1, place);
        Some(literals[1])
    }

    /// Whether the gaps pay for a pass over the words, and over so many `lists` of watches.
    pub(super) fn is_wasteful(&self, lists: usize) -> bool {
        3 * self.waste > self.words.len() + lists
    }

    /// Closes the gaps. Before anything moves, `relocate` gets the new start for each old one.
    pub(super) fn compact(&mut self, relocate: impl FnOnce(&dyn Fn(u32) -> u32)) {
        let (mut moves, mut from, mut to) = (Vec::new(), 0, 0);
        while let Some(header) = self.words.get(from).map(|&word| Header::read(word)) {
            let end = from + 1 + header.length as usize;
            if self.starts[header.clause as usize] as usize == from {
                self.starts[header.clause as usize] = to as u32;
                moves.extend((from != to).then_some((from..end, to)));
                to += end - from;
            }
            from = end;
        }
        relocate(&|start| self.starts[self.clause_at(start) as usize]);
        moves.into_iter().for_each(|(from, to)| self.words.copy_within(from, to));
        self.words.truncate(to);
        self.waste = 0;
    }
}
