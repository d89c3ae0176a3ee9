//! Groups the rows of a matrix that lie on the same list of columns, so that the kernel can apply them together.
//!
//! A block of pivot rows is due at the first pivot column in any of its tails, and only rows that lead before that
//! column join it. A block that touches the leading column of another is therefore due earlier, and that is their order.

use super::symbolic::{Multiple, Problem};
use crate::kernel::{BLOCK_ROWS, Block};
use rustc_hash::FxHashMap;

/// Places in a list of rows, block after block, and the size of each block.
#[derive(Clone, Default)]
pub struct Grouping {
    rows: Vec<u32>,
    sizes: Vec<u32>,
}

impl Grouping {
    /// The columns before `pivots` must be cleared in order. With none, the rows are only grouped.
    pub fn new(problem: Problem<u32>, rows: &[Multiple], pivots: usize) -> Grouping {
        // The column at which each block is due, and its size. The open block of a list is found by the list's end.
        let (mut blocks, mut open): (Vec<(u32, u32)>, FxHashMap<usize, usize>) = Default::default();
        let mut members = Vec::with_capacity(rows.len());
        for (row, place) in rows.iter().zip(0..) {
            let columns = problem.row(row).1;
            let first = (pivots > 0).then(|| {
                columns
                    .iter()
                    .copied()
                    .find(|&column| (column as usize) < pivots)
            });
            let block = open.entry(row.tail + columns.len()).or_insert(usize::MAX);
            if blocks
                .get(*block)
                .is_none_or(|&(due, size)| due <= row.lead || size as usize == BLOCK_ROWS)
            {
                *block = blocks.len();
                blocks.push((u32::MAX, 0));
            }
            let (due, size) = &mut blocks[*block];
            (*due, *size) = (
                first.flatten().map_or(*due, |first| first.min(*due)),
                *size + 1,
            );
            members.push((*block, row.tail, place));
        }
        members.sort_unstable_by_key(|&(block, tail, _)| (blocks[block].0, block, tail));
        let sizes = members
            .chunk_by(|a, b| a.0 == b.0)
            .map(|block| block.len() as u32)
            .collect();
        Grouping {
            rows: members.into_iter().map(|member| member.2).collect(),
            sizes,
        }
    }

    /// The leading column and the tail of each row, in the order of the blocks.
    pub fn tails<'a>(&self, problem: Problem<'a, u32>, rows: &[Multiple]) -> Vec<(u32, &'a [u32])> {
        self.rows
            .iter()
            .map(|&place| &rows[place as usize])
            .map(|row| (row.lead, problem.row(row).2))
            .collect()
    }

    /// The blocks, on what [`Grouping::tails`] gave.
    pub fn blocks<'a>(
        &self,
        problem: Problem<'a, u32>,
        rows: &[Multiple],
        tails: &'a [(u32, &'a [u32])],
    ) -> Vec<Block<'a>> {
        let block = |start: &mut usize, &size: &u32| {
            let first = std::mem::replace(start, *start + size as usize);
            Some(Block {
                columns: problem.row(&rows[self.rows[first] as usize]).1,
                rows: &tails[first..*start],
            })
        };
        self.sizes.iter().scan(0, block).collect()
    }
}
