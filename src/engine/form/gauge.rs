//! An expression at some sites. Where several cells meet, each gives the whole expression, and their mean is taken.
//!
//! The mean of each factor would not do: between two materials the flux is continuous, though neither the conductivity
//! nor the gradient is.

use super::rows::is_of_a_cell;
use super::{Inputs, Rows, Sites, Spaces};
use crate::engine::space::NodalMeans;
use crate::expression::{Derivative, Expression, Graph, Id, Source, Symbol, Varying};

/// A cell's data are those at this share of the way from a point on its edge to its centre.
const JUST_INSIDE: f64 = 1e-6;

pub struct Gauge {
    pub expression: Expression,
    /// The measures that it reads, in the order of `Inputs::named`.
    pub names: Vec<String>,
    rows: Rows,
    /// The symbols that do not need the cells.
    plain: Vec<Symbol>,
    /// What is averaged over the cells: the whole expression or, of a condition, each side of each comparison.
    parts: Vec<Part>,
    /// The expression in terms of its parts.
    whole: Formula,
}

struct Part {
    at_site: Formula,
    /// Where its data may jump: the part with each cell's own data, and a number that tells the materials apart.
    in_cell: Option<[Formula; 2]>,
}

/// An expression, and where each of its variables is found.
struct Formula {
    expression: Expression,
    operands: Vec<Operand>,
}

#[derive(Clone, Copy)]
enum Operand {
    /// A plain symbol's column or, after those, a part's.
    Column(usize),
    /// One of the values that a cell gives.
    OfCell(usize),
    Measure(usize),
}

/// A point just inside the cell.
pub(super) fn just_inside(graph: &mut Graph, spaces: &Spaces) -> [Id; 3] {
    [0, 1, 2].map(|axis| {
        if axis >= spaces.mesh().dimension() {
            return Id::ZERO;
        }
        let [here, centre] = [false, true].map(|at_centre| {
            let source = Source::Position(axis);
            graph.symbol(Symbol::Varying(Varying { source, derivative: Derivative::NONE, at_centre }))
        });
        let way = graph.subtract(centre, here);
        let step = graph.scale(JUST_INSIDE, way);
        graph.add(here, step)
    })
}

impl Formula {
    /// `room` has a place for each operand.
    fn at(&self, row: usize, (columns, of_cell): (&[Vec<f64>], &[f64]), inputs: &Inputs, room: &mut Vec<f64>) -> f64 {
        room.clear();
        room.extend(self.operands.iter().map(|&operand| match operand {
            Operand::Column(column) => columns[column][row],
            Operand::OfCell(index) => of_cell[index],
            Operand::Measure(index) => inputs.named[index],
        }));
        self.expression.evaluate(room)
    }
}

impl Gauge {
    pub fn new(expression: Expression, sites: Sites, spaces: &Spaces) -> Self {
        let mut graph = Graph::default();
        let root = expression.copy_into(&mut graph);
        let names: Vec<String> = graph.names.iter().cloned().collect();
        let symbols: Vec<Symbol> =
            graph.symbols(&[root]).into_iter().filter(|symbol| !matches!(symbol, Symbol::Named(_))).collect();
        let (sampled, plain): (Vec<Symbol>, Vec<Symbol>) =
            symbols.iter().partition(|&&symbol| sites.need_cells(symbol, spaces));

        // Every operand that is not the expression's own gets a name, so that it is a symbol too.
        let mut operands: Vec<(Id, Operand)> = Vec::new();
        operands.extend(names.iter().zip(0..).map(|(name, index)| (graph.named(name), Operand::Measure(index))));
        operands.extend(plain.iter().zip(0..).map(|(&symbol, index)| (graph.symbol(symbol), Operand::Column(index))));
        operands.extend(sampled.iter().zip(0..).map(|(&symbol, index)| (graph.symbol(symbol), Operand::OfCell(index))));
        let inside = [0, 1, 2].map(|axis| graph.named(&format!("\0inside {axis}")));
        operands.extend(inside.into_iter().zip((sampled.len()..).map(Operand::OfCell)));
        let mut parts = graph.compared_parts(root);
        parts.retain(|&part| graph.reads(&[part], |symbol| sampled.contains(&symbol)));
        let means: Vec<Id> = (0..parts.len()).map(|part| graph.named(&format!("\0mean {part}"))).collect();
        operands.extend(means.iter().copied().zip((plain.len()..).map(Operand::Column)));

        let whole = graph.transform(&[root], |graph, id, images| match parts.iter().position(|&part| part == id) {
            Some(part) => means[part],
            None if graph.is_condition(id) => graph.rebuild(id, images),
            None => id,
        })[0];
        let in_cells = |&part: &Id| {
            let may_disagree = graph.reads(&[part], |symbol| is_of_a_cell(symbol, spaces));
            may_disagree.then(|| graph.with_sides_at(part, inside)).flatten()
        };
        let in_cells: Vec<Option<[Id; 2]>> = parts.iter().map(in_cells).collect();
        let formula = |root: Id| {
            let name_of = |symbol: Symbol| match symbol {
                Symbol::Named(index) => graph.names[index].clone(),
                _ => format!("\0{symbol:?}"),
            };
            let expression = Expression::new(&graph, root, Vec::new(), name_of);
            let operand = |name: &String| {
                let is_meant = |(id, _): &&(Id, Operand)| graph.as_symbol(*id).map(name_of).as_ref() == Some(name);
                operands.iter().find(is_meant).map(|&(_, operand)| operand)
            };
            Formula { operands: expression.variables().iter().filter_map(operand).collect(), expression }
        };
        let looks_inside = in_cells.iter().any(Option::is_some);
        let part = |(&part, in_cell): (&Id, Option<[Id; 2]>)| Part {
            at_site: formula(part),
            in_cell: in_cell.map(|roots| roots.map(formula)),
        };
        Self {
            rows: Rows::looking_inside(sites, spaces, symbols, looks_inside),
            parts: parts.iter().zip(in_cells).map(part).collect(),
            whole: formula(whole),
            expression,
            names,
            plain,
        }
    }

    pub fn sites(&self) -> &Sites {
        &self.rows.sites
    }

    /// See `Rows::joins`.
    pub fn joins(&self) -> Vec<bool> {
        self.rows.joins()
    }

    pub fn values(&self, inputs: &Inputs) -> Vec<f64> {
        let mut columns: Vec<Vec<f64>> =
            self.plain.iter().map(|&symbol| self.rows.plain_column(symbol, inputs)).collect();
        for part in &self.parts {
            columns.push(self.means(part, &columns, inputs));
        }
        let mut room = Vec::new();
        (0..self.rows.count).map(|row| self.whole.at(row, (&columns, &[]), inputs, &mut room)).collect()
    }

    /// The cells' own data count only where they differ. Elsewhere the point itself decides, so that `x >= 1` holds on
    /// the side x = 1, though it holds inside no cell.
    fn means(&self, part: &Part, columns: &[Vec<f64>], inputs: &Inputs) -> Vec<f64> {
        let count = self.rows.count;
        let own_count = if part.in_cell.is_some() { count } else { 0 };
        let (mut at_sites, mut in_cells) = (NodalMeans::new(count), NodalMeans::new(own_count));
        let mut first_material = vec![None; own_count];
        // A fine path has a row for each of the two cells that meet at a point.
        let mut is_interface = vec![matches!(self.rows.sites, Sites::FinePath(_)); own_count];
        let mut room = Vec::new();
        self.rows.for_each_cell(inputs, |row, of_cell| {
            let mut value_of = |formula: &Formula| formula.at(row, (columns, of_cell), inputs, &mut room);
            at_sites.add(row, value_of(&part.at_site));
            if let Some([own, material]) = &part.in_cell {
                in_cells.add(row, value_of(own));
                let material = value_of(material);
                is_interface[row] |= *first_material[row].get_or_insert(material) != material;
            }
        });
        let mut means = at_sites.finish();
        for (row, own) in in_cells.finish().into_iter().enumerate().filter(|(row, _)| is_interface[*row]) {
            means[row] = own;
        }
        means
    }
}
