//! Groups the rows of a matrix that lie on the same list of columns, so that the kernel can apply them together.
//!
//! A bundle of pivot rows is due at the first pivot column in any of its tails, and only rows that lead before that
//! column join it. A bundle that touches the leading column of another is therefore due earlier, and that is their order.

use super::matrix::{Grouping, Multiple, Problem};
use crate::kernel::{BUNDLE_ROWS, Bundle, MonicRow};
use rustc_hash::FxHashMap;

/// A bundle that may still take rows.
struct Open {
    due: u32,
    size: usize,
}

impl Grouping {
    /// The columns before `pivots` must be cleared in order. With none, the rows are only grouped.
    pub fn new(problem: Problem<u32>, rows: &[Multiple], pivots: usize) -> Grouping {
        let mut bundles: Vec<Open> = Vec::new();
        // Rows on one list end in the same place, and that place finds their latest bundle.
        let mut latest: FxHashMap<usize, usize> = FxHashMap::default();
        let mut members = Vec::with_capacity(rows.len());
        for (row, place) in rows.iter().zip(0..) {
            let columns = problem.row(row).columns;
            let index = latest.entry(row.tail + columns.len()).or_insert(usize::MAX);
            let is_closed = |open: &Open| open.due <= row.lead || open.size == BUNDLE_ROWS;
            if bundles.get(*index).is_none_or(is_closed) {
                *index = bundles.len();
                bundles.push(Open {
                    due: u32::MAX,
                    size: 0,
                });
            }
            let open = &mut bundles[*index];
            open.size += 1;
            if pivots > 0
                && let Some(&first) = columns.iter().find(|&&column| (column as usize) < pivots)
            {
                open.due = open.due.min(first);
            }
            members.push((*index, row.tail, place));
        }
        members.sort_unstable_by_key(|&(index, tail, _)| (bundles[index].due, index, tail));
        Grouping {
            sizes: members
                .chunk_by(|(a, ..), (b, ..)| a == b)
                .map(|bundle| bundle.len() as u32)
                .collect(),
            rows: members.into_iter().map(|(.., place)| place).collect(),
        }
    }

    /// The rows with their entries, in the order of the bundles.
    pub fn arrange<'a>(&self, problem: Problem<'a, u32>, rows: &[Multiple]) -> Vec<MonicRow<'a>> {
        let monic = |&place: &u32| MonicRow {
            lead: rows[place as usize].lead,
            tail: problem.row(&rows[place as usize]).entries,
        };
        self.rows.iter().map(monic).collect()
    }

    /// The bundles, on what [`Grouping::arrange`] gave.
    pub fn bundles<'a>(
        &self,
        problem: Problem<'a, u32>,
        rows: &[Multiple],
        arranged: &'a [MonicRow<'a>],
    ) -> Vec<Bundle<'a>> {
        let bundle = |start: &mut usize, &size: &u32| {
            let first = std::mem::replace(start, *start + size as usize);
            Some(Bundle {
                columns: problem.row(&rows[self.rows[first] as usize]).columns,
                rows: &arranged[first..*start],
            })
        };
        self.sizes.iter().scan(0, bundle).collect()
    }
}
