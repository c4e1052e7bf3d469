//! One set of constraints, u = C û + g, between all the nodal values u and the unknowns û that are solved for.
//!
//! A given value has an empty row of C. A node that slides has a column for each direction in which it may move.
//! Values that are tied together share their columns.

use std::collections::BTreeMap;

use crate::engine::mesh::DisjointSets;

/// An entry of C.
#[derive(Clone, Copy)]
pub struct Link {
    pub unknown: usize,
    pub weight: f64,
}

/// What is asked of the values, each known by its place in u.
#[derive(Clone, Default)]
pub struct Restrictions {
    pub given: Vec<usize>,
    pub sliding: Vec<Sliding>,
    pub tied: Vec<[usize; 2]>,
}

/// The components of a vector at one node, and the orthonormal directions that it must lie in.
#[derive(Clone)]
pub struct Sliding {
    pub components: Vec<usize>,
    pub directions: Vec<Vec<f64>>,
}

pub struct Constraints {
    starts: Vec<usize>,
    links: Vec<Link>,
    /// For each unknown, the first value that depends on it.
    pub owners: Vec<usize>,
}

impl Restrictions {
    /// Each of the `count` values that is tied to a given one or, failing that, to a sliding one, after that one.
    pub fn followers(&self, count: usize) -> Vec<[usize; 2]> {
        let mut sets = DisjointSets::new(count);
        for &[a, b] in &self.tied {
            sets.join(a, b);
        }
        let restricted = self.sliding.iter().flat_map(|own| &own.components).chain(&self.given);
        let leaders: BTreeMap<usize, usize> = restricted.map(|&value| (sets.root(value), value)).collect();
        self.tied.iter().flatten().filter_map(|&value| Some([*leaders.get(&sets.root(value))?, value])).collect()
    }

    /// Those on some of the values, which are counted from the first of them.
    pub fn within(&self, values: std::ops::Range<usize>) -> Self {
        let own = |value: &usize| values.contains(value).then(|| value - values.start);
        let sliding = |whole: &Sliding| {
            Some(Sliding { components: whole.components.iter().map(own).collect::<Option<_>>()?, ..whole.clone() })
        };
        Self {
            given: self.given.iter().filter_map(own).collect(),
            sliding: self.sliding.iter().filter_map(sliding).collect(),
            tied: self.tied.iter().filter_map(|[a, b]| Some([own(a)?, own(b)?])).collect(),
        }
    }

    pub fn slide(&mut self, components: Vec<usize>, directions: Vec<Vec<f64>>) {
        self.sliding.push(Sliding { components, directions });
    }
}

impl Constraints {
    /// The unknowns are numbered as `order` meets the `count` values.
    pub fn new(count: usize, order: impl Iterator<Item = usize>, restrictions: &Restrictions) -> Self {
        let mut sets = DisjointSets::new(count);
        for &[a, b] in &restrictions.tied {
            sets.join(a, b);
        }
        // Each set of tied values has one representative. If any of them is prescribed, that one is chosen.
        let mut is_settled = vec![false; count];
        for &value in &restrictions.given {
            is_settled[sets.root(value)] = true;
        }
        let mut sliding: BTreeMap<usize, &Sliding> = BTreeMap::new();
        for own in &restrictions.sliding {
            sliding.extend(own.components.iter().map(|&value| (sets.root(value), own)));
        }
        let mut entries: Vec<(usize, Link)> = Vec::with_capacity(count);
        let mut owners = Vec::new();
        for value in order {
            let root = sets.root(value);
            if std::mem::replace(&mut is_settled[root], true) {
                continue;
            }
            let Some(Sliding { components, directions }) = sliding.get(&root) else {
                entries.push((root, Link { unknown: owners.len(), weight: 1.0 }));
                owners.push(value);
                continue;
            };
            for direction in directions {
                for (&component, &weight) in components.iter().zip(direction).filter(|(_, weight)| **weight != 0.0) {
                    entries.push((sets.root(component), Link { unknown: owners.len(), weight }));
                }
                owners.push(value);
            }
            for &component in components {
                is_settled[sets.root(component)] = true;
            }
        }
        Self::from_entries(count, entries, &mut sets, owners)
    }

    fn from_entries(
        count: usize,
        mut entries: Vec<(usize, Link)>,
        sets: &mut DisjointSets,
        owners: Vec<usize>,
    ) -> Self {
        entries.sort_by_key(|&(value, _)| value);
        let mut own = Self { starts: vec![0], links: Vec::with_capacity(entries.len()), owners };
        let mut rest = entries.into_iter().peekable();
        for value in 0..count {
            let root = sets.root(value);
            if root < value {
                own.links.extend_from_within(own.starts[root]..own.starts[root + 1]);
            }
            while let Some((_, link)) = rest.next_if(|&(owner, _)| owner == value) {
                own.links.push(link);
            }
            own.starts.push(own.links.len());
        }
        own
    }

    pub fn unknowns(&self) -> usize {
        self.owners.len()
    }

    /// A row of C.
    #[inline]
    pub fn links(&self, value: usize) -> &[Link] {
        &self.links[self.starts[value]..self.starts[value + 1]]
    }

    /// The transpose of C, times `values`.
    pub fn restrict(&self, values: &[f64]) -> Vec<f64> {
        self.gather(values, |weight| weight)
    }

    /// The same for sizes, which must not cancel.
    pub fn restrict_sizes(&self, sizes: &[f64]) -> Vec<f64> {
        self.gather(sizes, f64::abs)
    }

    fn gather(&self, values: &[f64], weight_of: impl Fn(f64) -> f64) -> Vec<f64> {
        let mut unknowns = vec![0.0; self.unknowns()];
        for (index, value) in values.iter().enumerate() {
            for link in self.links(index) {
                unknowns[link.unknown] += weight_of(link.weight) * value;
            }
        }
        unknowns
    }

    /// C times `unknowns`.
    pub fn expand(&self, unknowns: &[f64]) -> Vec<f64> {
        let value = |index: usize| self.links(index).iter().map(|link| link.weight * unknowns[link.unknown]).sum();
        (0..self.starts.len() - 1).map(value).collect()
    }

    /// The nearest values that C can give. The given ones become zero.
    pub fn project(&self, values: &[f64]) -> Vec<f64> {
        let mut unknowns = self.restrict(values);
        let mut squares = vec![0.0; self.unknowns()];
        for link in &self.links {
            squares[link.unknown] += link.weight * link.weight;
        }
        for (unknown, square) in unknowns.iter_mut().zip(squares) {
            *unknown /= square;
        }
        self.expand(&unknowns)
    }
}
