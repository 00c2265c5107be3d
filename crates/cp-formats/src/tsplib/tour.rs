//! TSPLIB's files of type `TOUR`.

use itertools::Itertools;

use super::Tsplib;
use super::entries::Entries;
use crate::Error;
use crate::lines::integer;

impl Tsplib {
    /// Reads a tour file for this problem, such as `berlin52.opt.tour`. The nodes are as the file numbers
    /// them, from 1, and it is not checked that they form a tour.
    ///
    /// # Errors
    /// If the text is not a file of one tour, or its `DIMENSION` is not that of this problem.
    pub fn read_tour(&self, text: &str) -> Result<Vec<i64>, Error> {
        let entries = Entries::split(text)?;
        let section = entries.required("TOUR_SECTION")?;
        if let Some(dimension) = entries.by_key.get("DIMENSION") {
            let nodes = integer(&dimension.word()).map_err(|cause| dimension.value.error(cause))?;
            if nodes != self.nodes as i64 {
                let cause =
                    format!("the tour is for {nodes} nodes, and the problem has {}", self.nodes);
                return Err(dimension.value.error(cause));
            }
        }
        let mut words = section.words();
        let tour = words.by_ref().take_while(|&(_, word)| word != "-1");
        let tour = tour
            .map(|(line, word)| integer(word).map_err(|cause| line.error(cause)))
            .try_collect()?;
        match words.find(|&(_, word)| word != "-1") {
            Some((line, _)) => Err(line.error("a second tour starts here; give one at a time")),
            None => Ok(tour),
        }
    }
}
