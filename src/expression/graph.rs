//! Scalar expressions as one graph, in which equal parts are stored once.

use indexmap::IndexSet;

use super::operation::{Binary, Unary, select};
use super::symbol::Symbol;

/// A node of a graph. Its operands always come before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Id(u32);

impl Id {
    pub const ZERO: Self = Self(0);
    pub const ONE: Self = Self(1);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// The bits of the number.
    Constant(u64),
    Symbol(Symbol),
    Unary(Unary, Id),
    Binary(Binary, Id, Id),
    Select(Id, Id, Id),
}

impl Node {
    pub fn operands(self) -> impl Iterator<Item = Id> {
        let (all, count) = match self {
            Self::Constant(_) | Self::Symbol(_) => ([Id::ZERO; 3], 0),
            Self::Unary(_, a) => ([a; 3], 1),
            Self::Binary(_, a, b) => ([a, b, b], 2),
            Self::Select(condition, yes, no) => ([condition, yes, no], 3),
        };
        all.into_iter().take(count)
    }
}

#[derive(Clone)]
pub struct Graph {
    nodes: IndexSet<Node, rustc_hash::FxBuildHasher>,
    /// What each `Symbol::Named` is called.
    pub names: IndexSet<String>,
}

impl Default for Graph {
    fn default() -> Self {
        let nodes = [0.0f64, 1.0].map(|value| Node::Constant(value.to_bits()));
        Self { nodes: nodes.into_iter().collect(), names: IndexSet::new() }
    }
}

impl Graph {
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn node(&self, id: Id) -> Node {
        self.nodes[id.index()]
    }

    fn insert(&mut self, node: Node) -> Id {
        Id(self.nodes.insert_full(node).0 as u32)
    }

    pub fn constant(&mut self, value: f64) -> Id {
        self.insert(Node::Constant(value.to_bits()))
    }

    pub fn symbol(&mut self, symbol: Symbol) -> Id {
        self.insert(Node::Symbol(symbol))
    }

    pub fn named(&mut self, name: &str) -> Id {
        let index = self.names.insert_full(name.to_owned()).0;
        self.symbol(Symbol::Named(index))
    }

    pub fn as_constant(&self, id: Id) -> Option<f64> {
        if let Node::Constant(bits) = self.node(id) { Some(f64::from_bits(bits)) } else { None }
    }

    pub fn as_symbol(&self, id: Id) -> Option<Symbol> {
        if let Node::Symbol(symbol) = self.node(id) { Some(symbol) } else { None }
    }

    pub fn is_zero(&self, id: Id) -> bool {
        self.as_constant(id) == Some(0.0)
    }

    pub fn unary(&mut self, operation: Unary, a: Id) -> Id {
        match (operation, self.node(a)) {
            (_, Node::Constant(bits)) => self.constant(operation.apply(f64::from_bits(bits))),
            (Unary::Negate, Node::Unary(Unary::Negate, inner)) => inner,
            _ => self.insert(Node::Unary(operation, a)),
        }
    }

    /// Folds only what is true of every number, so `0 * a` is still NaN where `a` is.
    pub fn binary(&mut self, operation: Binary, a: Id, b: Id) -> Id {
        use Binary::*;
        match (operation, self.as_constant(a), self.as_constant(b)) {
            (_, Some(a), Some(b)) => self.constant(operation.apply(a, b)),
            (Add, Some(0.0), _) | (Multiply, Some(1.0), _) => b,
            (Add | Subtract, _, Some(0.0)) | (Multiply | Divide | Power, _, Some(1.0)) => a,
            (Add | Multiply, ..) => self.insert(Node::Binary(operation, a.min(b), a.max(b))),
            _ => self.insert(Node::Binary(operation, a, b)),
        }
    }

    pub fn select(&mut self, condition: Id, yes: Id, no: Id) -> Id {
        match self.as_constant(condition) {
            Some(value) if value.is_nan() => condition,
            Some(value) if value != 0.0 => yes,
            Some(_) => no,
            None => self.insert(Node::Select(condition, yes, no)),
        }
    }

    pub fn add(&mut self, a: Id, b: Id) -> Id {
        self.binary(Binary::Add, a, b)
    }

    pub fn negate(&mut self, a: Id) -> Id {
        if self.is_zero(a) { Id::ZERO } else { self.unary(Unary::Negate, a) }
    }

    pub fn subtract(&mut self, a: Id, b: Id) -> Id {
        if self.is_zero(a) { self.negate(b) } else { self.binary(Binary::Subtract, a, b) }
    }

    /// A product in which zero means absent, as in a sparse tensor.
    pub fn multiply(&mut self, a: Id, b: Id) -> Id {
        if self.is_zero(a) || self.is_zero(b) { Id::ZERO } else { self.binary(Binary::Multiply, a, b) }
    }

    /// A quotient in which a zero numerator means absent.
    pub fn divide(&mut self, a: Id, b: Id) -> Id {
        if self.is_zero(a) { Id::ZERO } else { self.binary(Binary::Divide, a, b) }
    }

    pub fn scale(&mut self, factor: f64, a: Id) -> Id {
        let factor = self.constant(factor);
        self.multiply(factor, a)
    }

    /// A choice that is absent if both its branches are.
    pub fn choose(&mut self, condition: Id, yes: Id, no: Id) -> Id {
        if self.is_zero(yes) && self.is_zero(no) { Id::ZERO } else { self.select(condition, yes, no) }
    }

    pub fn sum(&mut self, terms: impl IntoIterator<Item = Id>) -> Id {
        terms.into_iter().fold(Id::ZERO, |sum, term| self.add(sum, term))
    }

    pub fn sum_of_products(&mut self, pairs: impl IntoIterator<Item = (Id, Id)>) -> Id {
        let mut sum = Id::ZERO;
        for (a, b) in pairs {
            let product = self.multiply(a, b);
            sum = self.add(sum, product);
        }
        sum
    }

    /// The nodes that the roots are made of, each after its operands.
    pub fn reachable(&self, roots: &[Id]) -> Vec<Id> {
        let mut found: IndexSet<Id, rustc_hash::FxBuildHasher> = roots.iter().copied().collect();
        let mut next = 0;
        while let Some(&id) = found.get_index(next) {
            found.extend(self.node(id).operands());
            next += 1;
        }
        let mut found: Vec<Id> = found.into_iter().collect();
        found.sort_unstable();
        found
    }

    pub fn symbols(&self, roots: &[Id]) -> Vec<Symbol> {
        self.reachable(roots).into_iter().filter_map(|id| self.as_symbol(id)).collect()
    }

    pub fn reads(&self, roots: &[Id], is_meant: impl Fn(Symbol) -> bool) -> bool {
        self.symbols(roots).into_iter().any(is_meant)
    }

    /// Gives every node under the roots an image, from the images of its operands, and returns those of the roots.
    pub fn transform(&mut self, roots: &[Id], mut image_of: impl FnMut(&mut Self, Id, &Images) -> Id) -> Vec<Id> {
        let mut images = Images::default();
        for id in self.reachable(roots) {
            let image = image_of(self, id, &images);
            images.0.insert(id, image);
        }
        roots.iter().map(|&root| images[root]).collect()
    }

    /// The same operation on the images of its operands. Zeros are taken as absent.
    pub fn rebuild(&mut self, id: Id, images: &Images) -> Id {
        match self.node(id) {
            Node::Constant(_) | Node::Symbol(_) => id,
            Node::Unary(Unary::Negate, a) => self.negate(images[a]),
            Node::Unary(operation, a) => self.unary(operation, images[a]),
            Node::Binary(Binary::Multiply, a, b) => self.multiply(images[a], images[b]),
            Node::Binary(Binary::Divide, a, b) => self.divide(images[a], images[b]),
            Node::Binary(Binary::Subtract, a, b) => self.subtract(images[a], images[b]),
            Node::Binary(operation, a, b) => self.binary(operation, images[a], images[b]),
            Node::Select(condition, yes, no) => self.choose(images[condition], images[yes], images[no]),
        }
    }

    /// The same operation on the images of its operands. A zero is a number like any other.
    pub fn rebuild_exactly(&mut self, node: Node, images: &Images) -> Id {
        match node {
            Node::Constant(_) | Node::Symbol(_) => self.insert(node),
            Node::Unary(operation, a) => self.unary(operation, images[a]),
            Node::Binary(operation, a, b) => self.binary(operation, images[a], images[b]),
            Node::Select(condition, yes, no) => self.select(images[condition], images[yes], images[no]),
        }
    }

    /// As `substitute`, for a value that a user will see: `0 * a` stays NaN where `a` is.
    pub fn substitute_exactly(&mut self, roots: &[Id], mut replace: impl FnMut(&mut Self, Symbol) -> Id) -> Vec<Id> {
        self.transform(roots, |graph, id, images| match graph.node(id) {
            Node::Symbol(symbol) => replace(graph, symbol),
            node => graph.rebuild_exactly(node, images),
        })
    }

    /// The roots with each symbol replaced by what `replace` makes of it. A zero factor removes its product.
    pub fn substitute(&mut self, roots: &[Id], mut replace: impl FnMut(&mut Self, Symbol) -> Id) -> Vec<Id> {
        self.transform(roots, |graph, id, images| match graph.as_symbol(id) {
            Some(symbol) => replace(graph, symbol),
            None => graph.rebuild(id, images),
        })
    }

    /// Copies expressions of another graph into this one, unchanged.
    pub fn import(&mut self, other: &Self, roots: &[Id]) -> Vec<Id> {
        let mut images = Images::default();
        for id in other.reachable(roots) {
            let image = match other.node(id) {
                Node::Symbol(Symbol::Named(index)) => self.named(&other.names[index]),
                node => self.rebuild_exactly(node, &images),
            };
            images.0.insert(id, image);
        }
        roots.iter().map(|&root| images[root]).collect()
    }

    /// The value of every node, in order. `values` has room for them all.
    #[inline]
    pub fn evaluate(&self, values: &mut [f64], mut input: impl FnMut(usize, Symbol) -> f64) {
        for (index, node) in self.nodes.iter().enumerate() {
            values[index] = match *node {
                Node::Constant(bits) => f64::from_bits(bits),
                Node::Symbol(symbol) => input(index, symbol),
                Node::Unary(operation, a) => operation.apply(values[a.index()]),
                Node::Binary(operation, a, b) => operation.apply(values[a.index()], values[b.index()]),
                Node::Select(condition, yes, no) => {
                    select(values[condition.index()], values[yes.index()], values[no.index()])
                }
            };
        }
    }
}

/// What a transformation has made of the nodes so far.
#[derive(Default)]
pub struct Images(rustc_hash::FxHashMap<Id, Id>);

impl std::ops::Index<Id> for Images {
    type Output = Id;

    fn index(&self, id: Id) -> &Id {
        &self.0[&id]
    }
}
