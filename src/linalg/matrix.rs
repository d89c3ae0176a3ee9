//! A dense matrix, stored by rows.

/// A matrix of plain elements. Either side may be zero.
#[derive(Clone, Debug, PartialEq)]
pub struct Matrix<E> {
    height: usize,
    width: usize,
    entries: Vec<E>,
}

impl<E: Clone> Matrix<E> {
    pub fn filled(height: usize, width: usize, entry: E) -> Matrix<E> {
        Matrix {
            height,
            width,
            entries: vec![entry; height * width],
        }
    }

    /// A matrix with no rows yet.
    pub fn empty(width: usize) -> Matrix<E> {
        Matrix {
            height: 0,
            width,
            entries: Vec::new(),
        }
    }

    pub fn from_row(row: Vec<E>) -> Matrix<E> {
        Matrix {
            height: 1,
            width: row.len(),
            entries: row,
        }
    }

    pub fn from_rows<R: AsRef<[E]>>(width: usize, rows: impl IntoIterator<Item = R>) -> Matrix<E> {
        let mut matrix = Matrix::empty(width);
        rows.into_iter().for_each(|row| matrix.push(row.as_ref()));
        matrix
    }

    pub fn from_fn(
        height: usize,
        width: usize,
        mut entry: impl FnMut(usize, usize) -> E,
    ) -> Matrix<E> {
        let mut entries = Vec::with_capacity(height * width);
        (0..height).for_each(|i| entries.extend((0..width).map(|j| entry(i, j))));
        Matrix {
            height,
            width,
            entries,
        }
    }

    pub fn height(&self) -> usize {
        self.height
    }

    pub fn width(&self) -> usize {
        self.width
    }

    #[inline]
    pub fn row(&self, index: usize) -> &[E] {
        &self.entries[index * self.width..][..self.width]
    }

    #[inline]
    pub fn row_mut(&mut self, index: usize) -> &mut [E] {
        &mut self.entries[index * self.width..][..self.width]
    }

    pub fn rows(&self) -> impl DoubleEndedIterator<Item = &[E]> + ExactSizeIterator + Clone {
        (0..self.height).map(|index| self.row(index))
    }

    pub fn entries(&self) -> &[E] {
        &self.entries
    }

    pub fn entries_mut(&mut self) -> &mut [E] {
        &mut self.entries
    }

    pub fn into_entries(self) -> Vec<E> {
        self.entries
    }

    pub fn push(&mut self, row: &[E]) {
        assert_eq!(row.len(), self.width, "rows must have the same length");
        self.entries.extend_from_slice(row);
        self.height += 1;
    }

    pub fn append(&mut self, mut other: Matrix<E>) {
        assert_eq!(other.width, self.width, "rows must have the same length");
        self.entries.append(&mut other.entries);
        self.height += other.height;
    }

    /// Removes the rows from `index` on, and returns them.
    pub fn split_off(&mut self, index: usize) -> Matrix<E> {
        let height = std::mem::replace(&mut self.height, index) - index;
        Matrix {
            height,
            width: self.width,
            entries: self.entries.split_off(index * self.width),
        }
    }

    pub fn select_rows(&self, rows: &[usize]) -> Matrix<E> {
        Matrix::from_rows(self.width, rows.iter().map(|&index| self.row(index)))
    }

    pub fn select_columns(&self, columns: &[usize]) -> Matrix<E> {
        let mut entries = Vec::with_capacity(self.height * columns.len());
        self.rows()
            .for_each(|row| entries.extend(columns.iter().map(|&column| row[column].clone())));
        Matrix {
            height: self.height,
            width: columns.len(),
            entries,
        }
    }

    pub fn transposed(&self) -> Matrix<E> {
        /// Rows read together, so that each cache line written is filled at once.
        const STRIP: usize = 16;
        let mut entries = self.entries.clone();
        for first in (0..self.height).step_by(STRIP) {
            for j in 0..self.width {
                for i in first..self.height.min(first + STRIP) {
                    entries[j * self.height + i] = self.entries[i * self.width + j].clone();
                }
            }
        }
        Matrix {
            height: self.width,
            width: self.height,
            entries,
        }
    }
}
