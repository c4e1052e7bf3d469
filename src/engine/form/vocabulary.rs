//! A fixed set of names, for the expressions that the engine writes itself.

use indexmap::IndexMap;

use crate::engine::mesh::Mesh;
use crate::expression::{Graph, Id, Mistake, Names, Role, Setting, Source, Symbol, Tensor, Tree, cell_word, lower};

pub struct Vocabulary {
    pub graph: Graph,
    setting: Setting,
    words: IndexMap<String, Tensor>,
}

/// The value of a scalar field or, with `is_vector`, of the vector whose components are these fields.
pub fn field_tensor(graph: &mut Graph, fields: std::ops::Range<usize>, is_vector: bool) -> Tensor {
    let entries: Vec<Id> = fields.map(|field| graph.symbol(Symbol::of(Source::Field(Role::Value, field)))).collect();
    if is_vector { Tensor::vector(entries) } else { Tensor::scalar(entries[0]) }
}

impl Mesh {
    /// For expressions that are evaluated in its cells.
    pub fn setting(&self, is_transient: bool, tested_fields: usize) -> Setting {
        let corners = self.shapes().iter().map(|shape| shape.corners().len()).max().unwrap_or(0);
        Setting {
            dimension: self.dimension(),
            corners,
            is_transient,
            tested_fields,
            is_axisymmetric: self.symmetry.is_axisymmetric,
            has_simplices: self.shapes().iter().any(|shape| shape.is_simplex()),
        }
    }
}

impl Vocabulary {
    pub fn new(graph: Graph, setting: Setting) -> Self {
        Self { graph, setting, words: IndexMap::new() }
    }

    pub fn define(&mut self, name: &str, value: Tensor) {
        self.words.insert(name.to_owned(), value);
    }

    pub fn define_field(&mut self, name: &str, fields: std::ops::Range<usize>, is_vector: bool) {
        let value = field_tensor(&mut self.graph, fields, is_vector);
        self.define(name, value);
    }

    /// The entries of one of the engine's own expressions, which its tests show to be sound.
    pub fn entries(&mut self, text: &str) -> Vec<Id> {
        let lowered = Tree::parse(text).and_then(|tree| lower(&tree, self));
        lowered.unwrap_or_else(|mistake| panic!("`{text}`: {}", mistake.problem)).entries
    }
}

impl Names for Vocabulary {
    type Error = Mistake;

    fn graph(&mut self) -> &mut Graph {
        &mut self.graph
    }

    fn setting(&self) -> Setting {
        self.setting
    }

    fn resolve(&mut self, name: &str, at: usize) -> Result<Tensor, Mistake> {
        if let Some(axis) = ["x", "y", "z"].iter().position(|known| *known == name) {
            return Ok(Tensor::scalar(self.graph.symbol(Symbol::of(Source::Position(axis)))));
        }
        let known = self.words.get(name).cloned().or_else(|| cell_word(name, &mut self.graph, self.setting));
        known.ok_or_else(|| Mistake::new(at, format!("unknown name `{name}`"), "define it"))
    }
}
