//! Numbers, vectors and tensors as lists of scalar nodes, and the algebra on them.

use super::derivative::Poles;
use super::graph::{Graph, Id};
use super::operation::Unary;

/// The highest rank that can arise: the gradient of a tensor.
pub const HIGHEST_RANK: usize = 3;

#[derive(Clone, Debug, PartialEq)]
pub struct Tensor {
    /// The length of each index. A number has none.
    pub shape: Vec<usize>,
    /// The last index runs fastest. In a body of revolution, a 2 by 2 tensor may have a fifth: its hoop component.
    pub entries: Vec<Id>,
    /// Whether it holds a test function, in which it is then linear.
    pub is_tested: bool,
}

impl Tensor {
    pub fn scalar(id: Id) -> Self {
        Self { shape: Vec::new(), entries: vec![id], is_tested: false }
    }

    pub fn vector(entries: Vec<Id>) -> Self {
        Self { shape: vec![entries.len()], entries, is_tested: false }
    }

    pub fn square(size: usize, mut entry: impl FnMut(usize, usize) -> Id) -> Self {
        let entries = (0..size * size).map(|index| entry(index / size, index % size)).collect();
        Self { shape: vec![size; 2], entries, is_tested: false }
    }

    pub fn rank(&self) -> usize {
        self.shape.len()
    }

    pub fn hoop(&self) -> Option<Id> {
        self.entries.get(self.in_plane().len()).copied()
    }

    fn in_plane(&self) -> &[Id] {
        &self.entries[..self.shape.iter().product()]
    }

    pub fn with_hoop(mut self, hoop: Option<Id>) -> Self {
        self.entries.extend(hoop);
        self
    }

    /// Its kind, for messages.
    pub fn described(&self) -> String {
        match self.shape[..] {
            [] => "a number".to_owned(),
            [length] => format!("a vector of {length}"),
            _ => format!("a {} tensor", self.shape.iter().map(usize::to_string).collect::<Vec<_>>().join(" by ")),
        }
    }

    pub fn is_zero(&self, graph: &Graph) -> bool {
        self.entries.iter().all(|&entry| graph.is_zero(entry))
    }

    pub fn with_entries(&self, entries: Vec<Id>) -> Self {
        Self { entries, ..self.clone() }
    }

    pub fn map(&self, change: impl FnMut(Id) -> Id) -> Self {
        self.with_entries(self.entries.iter().copied().map(change).collect())
    }

    /// Entry by entry. A number stands for a tensor full of it.
    pub fn zip(&self, other: &Self, mut combine: impl FnMut(Id, Id) -> Id) -> Self {
        let larger = if self.rank() >= other.rank() { self } else { other };
        let entry = |own: &Self, index: usize| {
            own.entries.get(if own.rank() == 0 { 0 } else { index }).copied().unwrap_or(Id::ZERO)
        };
        let count = self.entries.len().max(other.entries.len());
        Self {
            shape: larger.shape.clone(),
            entries: (0..count).map(|index| combine(entry(self, index), entry(other, index))).collect(),
            is_tested: self.is_tested || other.is_tested,
        }
    }

    /// The part whose first index is `index`.
    pub fn row(&self, index: usize) -> Self {
        let length = self.in_plane().len() / self.shape[0];
        let entries = self.entries[index * length..][..length].to_vec();
        Self { shape: self.shape[1..].to_vec(), entries, is_tested: self.is_tested }
    }

    pub fn transposed(&self) -> Self {
        let (rows, columns) = (self.shape[0], self.shape[1]);
        let entries = (0..rows * columns).map(|index| self.entries[index % rows * columns + index / rows]).collect();
        Self { shape: vec![columns, rows], entries, is_tested: self.is_tested }.with_hoop(self.hoop())
    }
}

impl Graph {
    /// Sums over the last `count` indices of `a` and the first `count` of `b`, which have the same lengths.
    pub fn contract(&mut self, a: &Tensor, b: &Tensor, count: usize) -> Tensor {
        let shared: usize = b.shape[..count].iter().product();
        let columns = b.in_plane().len() / shared;
        let mut entries = Vec::new();
        for row in a.in_plane().chunks(shared) {
            for column in 0..columns {
                let pairs = row.iter().enumerate().map(|(k, &entry)| (entry, b.entries[k * columns + column]));
                entries.push(self.sum_of_products(pairs));
            }
        }
        if let Some((own, other)) = a.hoop().zip(b.hoop()) {
            let hoop = self.multiply(own, other);
            if count == 2 {
                entries[0] = self.add(entries[0], hoop);
            } else {
                entries.push(hoop);
            }
        }
        let shape = [&a.shape[..a.rank() - count], &b.shape[count..]].concat();
        Tensor { shape, entries, is_tested: a.is_tested || b.is_tested }
    }

    /// Sums over the last two indices, which have the same length.
    pub fn trace(&mut self, a: &Tensor) -> Tensor {
        let size = a.shape[a.rank() - 1];
        let entries = a
            .in_plane()
            .chunks(size * size)
            .map(|block| self.sum(block.iter().step_by(size + 1).copied().chain(a.hoop())));
        Tensor { shape: a.shape[..a.rank() - 2].to_vec(), entries: entries.collect(), is_tested: a.is_tested }
    }

    pub fn norm(&mut self, entries: &[Id]) -> Id {
        if let [only] = *entries {
            return self.unary(Unary::Abs, only);
        }
        let square = self.sum_of_products(entries.iter().map(|&entry| (entry, entry)));
        self.unary(Unary::Sqrt, square)
    }

    /// Of a square tensor A, the vector with entries A_yz - A_zy and so on or, in the plane, the number A_xy - A_yx.
    pub fn axial(&mut self, a: &Tensor) -> Tensor {
        let size = a.shape[0];
        let mut skew = |i: usize, j: usize| self.subtract(a.entries[i * size + j], a.entries[j * size + i]);
        let axial = if size == 2 {
            Tensor::scalar(skew(0, 1))
        } else {
            Tensor::vector(vec![skew(1, 2), skew(2, 0), skew(0, 1)])
        };
        Tensor { is_tested: a.is_tested, ..axial }
    }

    /// The new, last, index is that of the derivative.
    pub fn gradient(&mut self, a: &Tensor, dimension: usize, poles: Poles) -> Tensor {
        let partials: Vec<Vec<Id>> = (0..dimension).map(|axis| self.partial(a.in_plane(), axis, poles)).collect();
        let entries =
            (0..a.in_plane().len()).flat_map(|entry| partials.iter().map(move |along| along[entry])).collect();
        Tensor { shape: [&a.shape[..], &[dimension]].concat(), entries, is_tested: a.is_tested }
    }
}
